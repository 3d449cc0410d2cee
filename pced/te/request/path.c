#include "pced/te/request/path.h"

#include <libyang/libyang.h>
#include <string.h>

#include "algo/set/set.h"
#include "pced/te/request/parts.h"

static void
record_use(struct translation *t, enum te_global_kind kind, const char *name)
{
	struct te_use *use = te_new(t->reader, 1, sizeof(*use));
	const char *copy = te_copy(t->reader, name);

	if (use && copy) {
		*use = (struct te_use){ kind, copy, t->path->uses };
		t->path->uses = use;
	}
}

static void
refuse_undefined(struct translation *t, enum te_global_kind kind, const struct yang_data *leaf)
{
	te_refuse(t->reader, TE_UNDEFINED, leaf, "te/globals has no %s \"%s\"; define it first",
		  te_global_list(kind), leaf->text);
}

struct ted_fact
te_resolve(struct translation *t, enum te_global_kind kind, const struct yang_data *leaf)
{
	struct ted_fact number = te_global_number(t->globals, kind, leaf->text);

	record_use(t, kind, leaf->text);
	if (!number.is_stated)
		refuse_undefined(t, kind, leaf);
	return number;
}

static const struct yang_data *
find_named_constraint(struct translation *t)
{
	const struct yang_data *own =
		te_take(t->reader, t->layers[TE_OWN], "named-path-constraint");
	const struct yang_data *leaf =
		own ? own : te_take(t->reader, t->layers[TE_PRIMARY], "named-path-constraint");
	const struct yang_data *constraint;

	if (!leaf)
		return NULL;
	record_use(t, TE_CONSTRAINT, leaf->text);
	constraint = te_global_constraint(t->globals, leaf->text);
	if (!constraint)
		refuse_undefined(t, TE_CONSTRAINT, leaf);
	return constraint;
}

struct ted_fact
te_read_disjointness(struct te_reader *reader, const struct yang_data *data)
{
	const char *bits = te_text(reader, data, "disjointness");

	if (!bits)
		return (struct ted_fact){ 0 };
	return TED_STATED((strstr(bits, "link") ? PATH_LINK_DIVERSE : 0U) |
			  (strstr(bits, "node") ? PATH_NODE_DIVERSE : 0U) |
			  (strstr(bits, "srlg") ? PATH_SRLG_DIVERSE : 0U));
}

static void
read_layer(struct translation *t, const struct yang_data *layer)
{
	struct ted_fact disjointness = te_read_disjointness(t->reader, layer);

	if (disjointness.is_stated)
		t->path->disjointness = (unsigned)disjointness.value;
	te_read_scope(t, layer);
	te_read_reservation(t, layer);
	te_read_segments(t, layer);
	te_read_bounds(t, layer);
	te_read_affinities(t, layer);
	te_read_srlgs(t, layer);
	te_read_objective(t, layer);
}

/* The items of both arrays, in the reader's arena.  Without memory there are none. */
static const void *
joined(struct te_reader *reader, const void *items, size_t *count, const void *more,
       size_t more_count, size_t size)
{
	char *all;

	if (more_count == 0)
		return items;
	all = te_new(reader, *count + more_count, size);
	if (all && *count)
		memcpy(all, items, *count * size);
	if (all)
		memcpy(all + *count * size, more, more_count * size);
	*count = all ? *count + more_count : 0;
	return all;
}

#define APPEND(reader, array, length, vec) \
	((array) = joined(reader, array, &(length), (vec)->items, (vec)->count, sizeof(*(array))))

/* Moves the lists into the request. */
static void
settle_places(struct translation *t, const struct yang_data *culprit)
{
	struct path_request *request = &t->path->request;

	for (struct te_places *list = t->lists; list < t->lists + TE_LISTS; list++) {
		APPEND(t->reader, request->exclusions, request->exclusion_count, &list->exclusions);
		APPEND(t->reader, request->wishes, request->wish_count, &list->wishes);
		vec_free(&list->exclusions);
		vec_free(&list->wishes);
	}
	APPEND(t->reader, request->includes, request->include_count, &t->includes);
	vec_free(&t->includes);
	if (request->wish_count > PATH_MAX_WISHES)
		te_refuse(t->reader, TE_UNSUPPORTED, culprit,
			  "the SRLGs to include and the objects to optimise may be %d in all",
			  PATH_MAX_WISHES);
	if (request->include_count > PATH_MAX_INCLUDES)
		te_refuse(t->reader, TE_UNSUPPORTED, culprit, "a path may include %d hops",
			  PATH_MAX_INCLUDES);
}

static void
settle_ceilings(struct translation *t)
{
	struct path_request *request = &t->path->request;
	struct path_ceiling ceilings[TED_GAUGES];
	size_t count = 0;

	for (unsigned gauge = 0; gauge < TED_GAUGES; gauge++)
		if (t->ceilings[gauge])
			ceilings[count++] = (struct path_ceiling){ gauge, t->ceilings[gauge] };
	request->ceilings = joined(t->reader, NULL, &request->ceiling_count, ceilings, count,
				   sizeof(*ceilings));
}

/* RFC 3209 section 4.7.1: otherwise two LSPs could pre-empt each other for ever. */
static void
check_priorities(struct translation *t, const struct yang_data *culprit)
{
	const struct te_path *path = t->path;

	if (path->hold_priority.is_stated && path->hold_priority.value > path->request.priority)
		te_refuse(t->reader, TE_INVALID, culprit,
			  "the hold-priority, %u, must be at least as strong as the "
			  "setup-priority, %u",
			  (unsigned)path->hold_priority.value, path->request.priority);
}

static void
translate(struct translation *t)
{
	const struct yang_data *strongest = NULL;

	*t->path = (struct te_path){
		.request = { .priority = TED_PRIORITIES - 1, .least_protection = TED_UNPROTECTED },
		.is_packet = true,
	};
	if (!t->layers[TE_NAMED])
		t->layers[TE_NAMED] = find_named_constraint(t);
	for (enum te_layer layer = 0; layer < TE_LAYERS; layer++)
		if (t->layers[layer]) {
			strongest = t->layers[layer];
			read_layer(t, strongest);
		}
	te_read_routes(t);
	settle_places(t, strongest);
	settle_ceilings(t);
	te_settle_segments(t, strongest);
	if (t->reader->fault == TE_SOUND)
		check_priorities(t, strongest);
}

static bool
leads_back(const struct yang_data *primary)
{
	return strcmp(primary->schema->name, "primary-reverse-path") == 0 ||
	       yang_find(primary, "tunnel-reference/primary-reverse-path");
}

void
te_read_path(struct te_reader *reader, const struct te_globals *globals, struct te_layers layers,
	     struct te_path *path)
{
	struct translation t = {
		.reader = reader,
		.globals = globals,
		.path = path,
		.layers = { [TE_TUNNEL] = layers.tunnel,
			    [TE_PRIMARY] = layers.primary,
			    [TE_OWN] = layers.path },
		.is_reverse = layers.is_reverse,
		.opposes_primary =
			layers.primary && leads_back(layers.primary) != layers.is_reverse,
	};

	translate(&t);
}

void
te_read_constraint(struct te_reader *reader, const struct te_globals *globals,
		   const struct yang_data *constraint, struct te_path *path)
{
	struct translation t = { reader, globals, path, .layers[TE_NAMED] = constraint };

	translate(&t);
}

void
te_read_shared_exclusions(struct te_reader *reader, const struct te_globals *globals,
			  const struct yang_data *set, struct te_path *path)
{
	struct translation t = { .reader = reader, .globals = globals, .path = path };

	te_read_srlgs(&t, set);
	te_read_avoided(&t, TE_AVOIDED_ALWAYS, yang_find(set, "exclude-objects/excludes"));
	settle_places(&t, set);
}

bool
te_end_is_given(const struct path_end *end)
{
	return end->name || end->addr.family != ADDR_NONE;
}

const char *
te_role_name(enum te_role role)
{
	static const char *const names[TE_ROLES] = { "primary-path", "secondary-path",
						     "primary-reverse-path",
						     "secondary-reverse-path" };

	return names[role];
}
