/* The normaliser's values: it builds the trees, and hands them to the consumers. */
#include "yang/check/keys.h"
#include "yang/check/normaliser.h"
#include "yang/check/older.h"

static bool
hold(struct normaliser *n, size_t size)
{
	n->held += size;
	return n->held <= YANG_ENTRY_LIMIT ||
	       yang_fail_here(n->report, n->report->within,
			      "one entry is larger than the limit of %zu GiB of memory",
			      YANG_ENTRY_LIMIT >> 30);
}

static struct yang_data *
new_data(struct normaliser *n, const struct lysc_node *schema, struct yang_data *parent,
	 struct arena *arena)
{
	struct yang_data *data = arena_alloc(arena, 1, sizeof(*data));

	if (!data || !hold(n, sizeof(*data))) {
		yang_no_memory(n->report);
		return NULL;
	}
	*data = (struct yang_data){ .schema = schema, .parent = parent, .line = n->report->line };
	n->progress.nodes++;
	return data;
}

/* A new child of the innermost object, next to the earlier entries of its list. */
static struct yang_data *
add_data(struct normaliser *n, struct yang_member *member)
{
	struct yang_data *data = new_data(n, member->schema, top(n)->data, top(n)->arena);

	if (data) {
		yang_link(data, member->latest);
		member->latest = data;
	}
	return data;
}

static void
push(struct normaliser *n, struct frame frame)
{
	n->frames[n->depth++] = frame;
	n->report->within = frame.data;
}

bool
normaliser_open_object(struct normaliser *n, struct yang_member *member, enum frame_kind kind)
{
	struct stream *stream = stream_of(n, member->schema);
	struct frame frame = {
		.kind = kind,
		.member = member,
		.arena = stream ? &stream->arena : top(n)->arena,
		.stream = stream,
		.serial = ++n->serial,
		.held_before = n->held,
	};

	/* What a consumer takes is not linked from its parent. */
	frame.data = stream ? new_data(n, member->schema, top(n)->data, frame.arena)
			    : add_data(n, member);
	if (!frame.data || !yang_member_expand(member, &n->arena))
		return yang_no_memory(n->report);
	n->has_subject |= member == n->subject;
	push(n, frame);
	return true;
}

static void
close_frame(struct normaliser *n)
{
	const struct frame *frame = &n->frames[--n->depth];

	n->report->within = n->depth ? top(n)->data : NULL;
	/* After a failure nothing is freed, since the message will need it. */
	if (n->report->failed || frame->kind == FRAME_ARRAY || frame->kind == FRAME_SURPLUS)
		return;
	yang_retired_settle(frame->data, frame->retired, frame->arena, n->report);
	if (yang_keys_check(frame->data, frame->arena, n->report) && frame->stream &&
	    frame->stream->consumer->take(n->reading->argument, frame->data, n->report) &&
	    !n->report->failed) {
		arena_reset(frame->arena);
		n->held = frame->held_before;
	}
}

static bool
is_in_array(struct normaliser *n)
{
	return n->depth && top(n)->kind == FRAME_ARRAY;
}

/* The member that the next value belongs to, or NULL if the value is to be passed over. */
static struct yang_member *
expected(struct normaliser *n)
{
	if (n->skipped_depth)
		return NULL;
	if (is_in_array(n))
		return n->report->failed ? NULL : top(n)->member;
	return n->named.member;
}

static bool
is_leaf(const struct yang_member *member)
{
	return member && member->schema && (member->schema->nodetype & LYD_NODE_TERM);
}

const struct lysc_node *
normaliser_expected_leaf(struct normaliser *n)
{
	const struct yang_member *member = expected(n);

	return is_leaf(member) ? member->schema : NULL;
}

bool
normaliser_is_skipping(const struct normaliser *n)
{
	return n->skipped_depth != 0;
}

struct normaliser_progress
normaliser_progress(const struct normaliser *n)
{
	return n->progress;
}

static bool
refuse_shape(struct normaliser *n, const struct yang_member *member, const char *found)
{
	const struct lysc_node *schema = member->schema;
	bool wants_array = !is_in_array(n) && n->encoding != YANG_XML;
	const char *wanted = "a single value";

	if (!schema)
		return yang_fail_here(n->report, NULL, "the document is %s, not an object", found);
	if (schema->nodetype == LYS_LIST && wants_array)
		wanted = "an array of objects";
	else if (schema->nodetype == LYS_LEAFLIST && wants_array)
		wanted = "an array of values";
	else if (schema->nodetype & (LYS_CONTAINER | LYS_LIST | LYS_ANYDATA))
		wanted = "an object";
	return yang_fail_here(n->report,
			      member == top(n)->member && !is_in_array(n)
				      ? top(n)->data
				      : new_data(n, schema, top(n)->data, top(n)->arena),
			      "expected %s, found %s", wanted, found);
}

/* JSON writes the one value of this type as [null]. */
static bool
is_empty_leaf(const struct lysc_node *schema)
{
	return schema->nodetype == LYS_LEAF && yang_type_of(schema)->basetype == LY_TYPE_EMPTY;
}

static void
note_missing_array(struct normaliser *n, const struct lysc_node *schema)
{
	if (n->encoding == YANG_XML || is_in_array(n))
		return;
	if ((schema->nodetype & (LYS_LIST | LYS_LEAFLIST)) ||
	    (n->encoding == YANG_JSON && is_empty_leaf(schema)))
		yang_repaired(n->report, YANG_REPAIR_NO_ARRAY, schema->name);
}

static bool
begin_object(struct normaliser *n, struct yang_member *member)
{
	if (!n->depth) {
		push(n, (struct frame){ .member = member,
					.data = &n->document,
					.arena = &n->arena,
					.serial = ++n->serial });
	} else if (n->named.is_surplus) {
		push(n, *top(n));
		top(n)->kind = FRAME_SURPLUS;
		n->named = (struct named){ 0 };
	} else if (is_leaf(member)) {
		return refuse_shape(n, member, "an object");
	} else if (is_in_array(n) && member->latest && member->schema->nodetype == LYS_CONTAINER) {
		return refuse_shape(n, member, "several");
	} else {
		note_missing_array(n, member->schema);
		return normaliser_open_object(n, member, FRAME_OBJECT);
	}
	return true;
}

static bool
begin_array(struct normaliser *n, struct yang_member *member)
{
	const struct lysc_node *schema = member->schema;

	if (!schema || is_in_array(n) || n->named.is_surplus ||
	    !((schema->nodetype & (LYS_LIST | LYS_LEAFLIST | LYS_CONTAINER)) ||
	      is_empty_leaf(schema)))
		return refuse_shape(n, member, "an array");
	if (schema->nodetype == LYS_CONTAINER)
		yang_repaired(n->report, YANG_REPAIR_ARRAY, schema->name);
	if (n->encoding == YANG_CBOR && is_empty_leaf(schema))
		yang_repaired(n->report, YANG_REPAIR_JSON_FORM, schema->name);
	push(n, (struct frame){ FRAME_ARRAY, member, top(n)->data, .arena = top(n)->arena });
	return true;
}

static bool
descend(struct normaliser *n, bool (*begin)(struct normaliser *, struct yang_member *))
{
	struct yang_member *member = expected(n);

	n->progress.values++;
	if (n->depth + n->skipped_depth >= YANG_DEPTH_LIMIT)
		return yang_abort(n->report, "the nesting is deeper than the limit of %d levels",
				  YANG_DEPTH_LIMIT);
	if (!member || !begin(n, member))
		n->skipped_depth++;
	return true;
}

bool
normalise_object(struct normaliser *n)
{
	return descend(n, begin_object);
}

bool
normalise_array(struct normaliser *n)
{
	return descend(n, begin_array);
}

/* A leaf that the document has beside its container; several may share the container. */
static struct yang_data *
add_moved_leaf(struct normaliser *n, struct yang_member *container,
	       const struct yang_member *member)
{
	struct yang_data *leaf;

	if (container->seen_in != top(n)->serial)
		normaliser_mark_seen(n, container);
	if (!container->latest && !add_data(n, container))
		return NULL;
	if (yang_child_of_schema(container->latest, member->schema)) {
		yang_fail_here(n->report, container->latest, "the member \"%s\" is repeated",
			       member->schema->name);
		return NULL;
	}
	leaf = new_data(n, member->schema, container->latest, top(n)->arena);
	if (leaf)
		yang_link(leaf, NULL);
	return leaf;
}

/* A single value for an object is right only where the object once was a leaf. */
static struct yang_data *
add_older_leaf(struct normaliser *n, struct yang_member *member, enum yang_syntax syntax)
{
	const char *name = syntax == YANG_NULL ? NULL : yang_older_leaf(member->schema);
	const struct yang_member *leaf = NULL;

	if (name && member->schema->nodetype == LYS_CONTAINER &&
	    yang_member_expand(member, &n->arena))
		leaf = yang_member_named(member, name);
	if (!is_leaf(leaf)) {
		refuse_shape(n, member, syntax == YANG_NULL ? "null" : "a single value");
		return NULL;
	}
	yang_repaired(n->report, YANG_REPAIR_OLDER, member->schema->name);
	return add_moved_leaf(n, member, leaf);
}

bool
normaliser_expect_older_leaf(struct normaliser *n)
{
	const struct frame *frame = top(n);
	const char *name = frame->data->first_child ? NULL : yang_older_leaf(frame->member->schema);
	struct yang_member *leaf = name ? yang_member_named(frame->member, name) : NULL;

	if (!is_leaf(leaf) || !normaliser_mark_seen(n, leaf))
		return false;
	yang_repaired(n->report, YANG_REPAIR_OLDER, frame->member->schema->name);
	n->named = (struct named){ .member = leaf };
	return true;
}

static struct yang_data *
add_leaf(struct normaliser *n, struct yang_member *member)
{
	if (n->named.retired) {
		struct yang_data *leaf = new_data(n, member->schema, top(n)->data, top(n)->arena);

		top(n)->retired[n->named.retired] = leaf;
		return leaf;
	}
	if (n->named.moved_into)
		return add_moved_leaf(n, n->named.moved_into, member);
	/* Only the array of an empty leaf can have a second value. */
	if (member->latest && member->schema->nodetype == LYS_LEAF) {
		refuse_shape(n, member, "several");
		return NULL;
	}
	note_missing_array(n, member->schema);
	return add_data(n, member);
}

void
normalise_scalar(struct normaliser *n, const struct yang_scalar *scalar)
{
	struct yang_member *member = expected(n);
	struct yang_data *leaf;

	n->progress.values++;
	if (!member)
		return;
	leaf = is_leaf(member) ? add_leaf(n, member) : add_older_leaf(n, member, scalar->syntax);
	if (leaf && hold(n, scalar->length))
		yang_value_store(leaf, scalar, n->encoding, top(n)->arena, n->report);
}

void
normalise_keep(struct normaliser *n, const struct writer *member)
{
	if (n->report->failed || !hold(n, sizeof(struct yang_kept) + member->length))
		return;
	if (member->failed ||
	    !yang_keep(top(n)->data, member->bytes, member->length, top(n)->arena))
		yang_no_memory(n->report);
}

bool
normalise_read_ahead(struct normaliser *n, size_t size)
{
	n->progress.values++;
	n->progress.nodes++;
	return hold(n, size);
}

void
normalise_end(struct normaliser *n)
{
	if (n->skipped_depth) {
		n->skipped_depth--;
		return;
	}
	n->named = (struct named){ 0 };
	while (top(n)->kind == FRAME_IMPLIED)
		close_frame(n);
	close_frame(n);
}
