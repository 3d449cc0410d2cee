/* The groups that a path is in: those that are configured, and those that pced makes up. */
#include <inttypes.h>
#include <string.h>

#include "pced/te/tunnel/plan.h"

#define PLAIN "association-objects/association-object"
#define EXTENDED "association-objects/association-object-extended"

uint64_t
plan_hash(const char *text, uint8_t salt)
{
	uint64_t hash = UINT64_C(14695981039346656037) ^ salt;

	do
		hash = (hash ^ (uint8_t)*text) * UINT64_C(1099511628211);
	while (*text++);
	return hash;
}

struct membership *
spec_membership(struct path_spec *spec, enum pcep_association_type type)
{
	for (size_t i = 0; i < spec->intent.membership_count; i++)
		if (spec->memberships[i].group.type == type)
			return &spec->memberships[i];
	return NULL;
}

/* After a failure, the last place is given out again. */
static struct membership *
join(struct te_reader *reader, struct path_spec *spec, const struct yang_data *culprit,
     struct pcep_group_id group)
{
	if (spec->intent.membership_count < DEMAND_MAX_GROUPS)
		spec->intent.membership_count++;
	else
		te_refuse(
			reader, TE_UNSUPPORTED, culprit,
			"a path may be in %d groups, with those of its protection and its reverse",
			DEMAND_MAX_GROUPS);
	spec->memberships[spec->intent.membership_count - 1] =
		(struct membership){ .group = group };
	return &spec->memberships[spec->intent.membership_count - 1];
}

/* The id varies too, for routers that ignore the extended one. */
struct membership *
spec_join_own(struct te_reader *reader, struct path_spec *spec, const char *tunnel,
	      enum pcep_association_type type, uint8_t serial)
{
	uint64_t hash = plan_hash(tunnel, serial);
	uint8_t *bytes = te_new(reader, sizeof(hash), 1);
	struct pcep_group_id group = {
		.type = (uint16_t)type,
		.id = (uint16_t)(ASSOCIATION_FIRST_OWN_ID +
				 hash % (PCEP_ALL_ASSOCIATIONS - ASSOCIATION_FIRST_OWN_ID)),
		.extended_id = { bytes, bytes ? sizeof(hash) : 0 },
	};

	for (size_t i = 0; i < group.extended_id.length; i++)
		bytes[i] = (uint8_t)(hash >> 8 * i);
	return join(reader, spec, NULL, group);
}

/* A yang:hex-string, as "0a:0b". */
static struct pcep_bytes
read_extended_id(struct te_reader *reader, const struct yang_data *entry)
{
	const char *text = te_text(reader, entry, "extended-id");
	size_t length = text ? (strlen(text) + 1) / 3 : 0;
	uint8_t *bytes = length ? te_new(reader, length, 1) : NULL;

	for (size_t i = 0; bytes && i < length; i++)
		bytes[i] = (uint8_t)strtoul(text + 3 * i, NULL, 16);
	return (struct pcep_bytes){ bytes, bytes ? length : 0 };
}

static struct pcep_group_id
read_group(struct te_reader *reader, const struct yang_data *entry)
{
	static const struct te_meaning types[] = {
		{ TE_TYPE("association-type-recovery"), PCEP_ASSOCIATION_PROTECTION },
		{ TE_TYPE("association-type-diversity"), PCEP_ASSOCIATION_DISJOINT },
		{ TE_TYPE("association-type-single-sided-bidir"), PCEP_ASSOCIATION_SINGLE_SIDED },
		{ TE_TYPE("association-type-double-sided-bidir"), PCEP_ASSOCIATION_DOUBLE_SIDED },
		{ 0 },
	};
	struct ted_fact id = te_number(reader, entry, "id"),
			global = te_number(reader, entry, "global-source");
	const char *source = te_text(reader, entry, "source/id");
	struct pcep_group_id group = { .id = (uint16_t)id.value,
				       .has_global_source = global.is_stated,
				       .global_source = (uint32_t)global.value,
				       .extended_id = read_extended_id(reader, entry) };
	unsigned type = 0;

	te_take(reader, entry, "source/type");
	if (!te_choose(reader, entry, "type", types, &type) || !id.is_stated)
		te_refuse(reader, TE_INVALID, entry, "an association needs a type and an id");
	if (source && !addr_parse(source, &group.source))
		te_refuse(reader, TE_UNSUPPORTED, yang_find(entry, "source/id"),
			  "PCEP names the source of an association by an address");
	group.type = (uint16_t)type;
	return group;
}

/*
 * Of the tunnel's groups, the way back is only in a bidirectional one: in a disjoint group it would
 * be kept apart from the way there.
 */
static void
read_entry(struct te_reader *reader, const struct plan *plan, const struct tunnel_path *path,
	   const struct yang_data *entry, struct path_spec *spec)
{
	struct membership stated = { .group = read_group(reader, entry) };
	unsigned kinds = spec->stated.disjointness ? spec->stated.disjointness : PCEP_DISJOINT_LINK;
	bool is_of_tunnel = entry->parent->parent == plan->data;

	if (stated.group.type == PCEP_ASSOCIATION_SINGLE_SIDED && !plan->is_bidirectional)
		te_refuse(reader, TE_INVALID, entry,
			  "a single-sided association needs a bidirectional tunnel");
	if (is_of_tunnel && path_is_reverse(path) && !membership_is_bidirectional(&stated))
		return;
	if (stated.group.type == PCEP_ASSOCIATION_DISJOINT)
		stated.disjointness.flags = kinds | PCEP_DISJOINT_STRICT;
	*join(reader, spec, entry, stated.group) = stated;
}

static void
read_lists(struct te_reader *reader, const struct plan *plan, const struct tunnel_path *path,
	   const struct yang_data *holder, struct path_spec *spec)
{
	spec->intent.membership_count = 0;
	te_each(entry, reader, holder, PLAIN)
		read_entry(reader, plan, path, entry, spec);
	te_each(entry, reader, holder, EXTENDED)
		read_entry(reader, plan, path, entry, spec);
}

/* The tunnel's are read in any case, to be judged. */
void
spec_read_associations(struct te_reader *reader, const struct plan *plan,
		       const struct tunnel_path *path, struct path_spec *spec)
{
	read_lists(reader, plan, path, plan->data, spec);
	if (yang_find(path->data, PLAIN) || yang_find(path->data, EXTENDED))
		read_lists(reader, plan, path, path->data, spec);
}

void
plan_add_seats(struct te_reader *reader, struct plan *plan, const struct path_spec *spec)
{
	struct writer name = { 0 };

	for (size_t i = 0; i < spec->intent.membership_count; i++) {
		const struct pcep_group_id *group = &spec->memberships[i].group;
		struct seat seat = { .diversity = spec->memberships[i].disjointness.flags &
						  ~(unsigned)PCEP_DISJOINT_STRICT };

		if (group->type != PCEP_ASSOCIATION_DISJOINT)
			continue;
		wr_rewind(&name, 0);
		wr_printf(&name, "%u %s %d %" PRIu32 " ", group->id, addr_text(&group->source).s,
			  group->has_global_source, group->global_source);
		for (size_t j = 0; j < group->extended_id.length; j++)
			wr_printf(&name, "%02x", group->extended_id.bytes[j]);
		seat.group = plan_hash(wr_text(&name), 0);
		if (name.failed || !vec_push(&plan->seats, seat))
			te_no_memory(reader);
	}
	wr_free(&name);
}
