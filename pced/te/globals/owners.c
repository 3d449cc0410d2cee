#include "pced/te/globals/owners.h"

#include <inttypes.h>
#include <libyang/libyang.h>
#include <string.h>

#include "base/log.h"
#include "pced/daemon.h"
#include "pced/te/request/path.h"

static const struct yang_data *
find(const struct datastore_view *view, enum te_global_kind kind, const char *name)
{
	return datastore_find(view, &te_global_owners[kind], &name);
}

struct te_globals
te_globals_of(const struct daemon *daemon, const struct datastore_view *candidate)
{
	struct te_globals globals = daemon->te_globals;

	globals.find = find;
	globals.view = candidate;
	return globals;
}

static enum te_global_kind
kind_of(const struct datastore_change *change)
{
	return (enum te_global_kind)(change->owner - te_global_owners);
}

static bool
names_a(const struct lysc_node *leaf, enum te_global_kind kind)
{
	static const char *const names[] = { "name", "names", "named-path-constraint" };

	return strcmp(leaf->name, names[kind]) == 0 &&
	       (kind != TE_ADMIN_GROUP || strcmp(leaf->parent->name, "affinity-name") == 0);
}

static const struct yang_data *
find_use(const struct yang_data *data, enum te_global_kind kind, const char *name)
{
	const struct yang_data *use = NULL;

	if (data->text)
		return strcmp(data->text, name) == 0 && names_a(data->schema, kind) ? data : NULL;
	for (const struct yang_data *child = data->first_child; child && !use; child = child->next)
		use = find_use(child, kind, name);
	return use;
}

static bool
vet_deletion(const struct te_globals *globals, enum te_global_kind kind, const char *name,
	     struct yang_report *report)
{
	const struct yang_data *entry, *use;

	if (kind == TE_CONSTRAINT ? te_global_constraint(globals, name) != NULL
				  : te_global_number(globals, kind, name).is_stated)
		return true;
	for (const struct datastore_owner *const *owner = datastore_owners; *owner; owner++) {
		if (strncmp((*owner)->path, "/ietf-te:te/", strlen("/ietf-te:te/")) != 0)
			continue;
		for (uint64_t cursor = 0; (entry = datastore_next(globals->view, *owner, &cursor));)
			if ((use = find_use(entry, kind, name)))
				return yang_refuse(
					report, YANG_FAULT_DANGLING, use,
					"the %s \"%s\" is in use here; change this first",
					te_global_list(kind), name);
	}
	return true;
}

/* Until the topology files are read, nobody knows which names they define. */
static bool
vet_constraint(const struct te_globals *globals, const struct yang_data *entry,
	       struct yang_report *report)
{
	struct arena arena = { 0 };
	struct te_reader reader = { .arena = &arena };
	struct te_path path;
	bool ok;

	te_read_constraint(&reader, globals, entry, &path);
	ok = te_reader_finish(&reader, entry) ||
	     (reader.fault == TE_UNDEFINED && !*globals->snapshot) ||
	     te_reader_report(&reader, report);
	arena_free(&arena);
	return ok;
}

static bool
vet(struct daemon *daemon, const struct datastore_view *candidate,
    const struct datastore_change *change, struct yang_report *report)
{
	struct te_globals globals = te_globals_of(daemon, candidate);
	enum te_global_kind kind = kind_of(change);
	const struct yang_data *number;

	if (!change->after)
		return vet_deletion(&globals, kind, yang_text(change->before, "name"), report);
	if (kind == TE_CONSTRAINT)
		return vet_constraint(&globals, change->after, report);
	number = yang_find(change->after, te_global_leaf(kind));
	if (!number)
		return yang_refuse(report, YANG_FAULT_MISSING, change->after,
				   "the name needs a \"%s\"", te_global_leaf(kind));
	return kind != TE_ADMIN_GROUP || number->number <= TED_LAST_ADMIN_GROUP ||
	       yang_fail(report, number, "the last bit position is %d", TED_LAST_ADMIN_GROUP);
}

static void
tell(const struct te_globals *globals, enum te_global_kind kind, const char *name)
{
	if (globals->changed)
		globals->changed(globals->argument, kind, name);
}

static void
apply(struct daemon *daemon, const struct datastore_change *change)
{
	struct te_globals *globals = &daemon->te_globals;

	*globals = te_globals_of(daemon, datastore_running(daemon->datastore));
	globals->has_stale_costs |=
		yang_find(change->before, "cost") || yang_find(change->after, "cost");
	tell(globals, kind_of(change),
	     yang_text(change->after ? change->after : change->before, "name"));
}

/* *tariff is NULL if no SRLG has a cost.  False without memory. */
static bool
make_tariff(const struct datastore_view *view, struct ted_tariff **tariff)
{
	VEC(struct ted_srlg_cost) costs = { 0 };
	const struct yang_data *entry, *cost;
	uint64_t cursor = 0;
	bool ok = true;

	while (ok && (entry = datastore_next(view, &te_global_owners[TE_SRLG], &cursor)))
		if ((cost = yang_find(entry, "cost")))
			ok = vec_push(&costs, (struct ted_srlg_cost){
						      (uint32_t)yang_find(entry, "value")->number,
						      (uint32_t)cost->number });
	*tariff = NULL;
	if (ok && costs.count)
		ok = (*tariff = ted_tariff_new(costs.items, costs.count)) != NULL;
	vec_free(&costs);
	return ok;
}

static void
settle_costs(struct daemon *daemon)
{
	struct te_globals *globals = &daemon->te_globals;
	struct ted_tariff *tariff;

	if (!globals->has_stale_costs)
		return;
	if (!make_tariff(globals->view, &tariff)) {
		log_error("out of memory: SRLGs keep their former costs until the next edit");
		return;
	}
	globals->has_stale_costs = false;
	ted_tariff_release(daemon->ledger.tariff);
	daemon->ledger.tariff = tariff;
	tell(globals, TE_SRLG, NULL);
}

const struct datastore_owner te_global_owners[TE_GLOBAL_KINDS] = {
	[TE_ADMIN_GROUP] = { TE_ADMIN_GROUP_PATH, vet, apply, NULL },
	[TE_SRLG] = { TE_SRLG_PATH, vet, apply, settle_costs },
	[TE_CONSTRAINT] = { TE_CONSTRAINT_PATH, vet, apply, NULL },
};

static void
apply_enable(struct daemon *daemon, const struct datastore_change *change)
{
	struct te_globals *globals = &daemon->te_globals;

	globals->is_disabled = change->after && strcmp(change->after->text, "false") == 0;
	tell(globals, TE_CONSTRAINT, NULL);
}

const struct datastore_owner te_enable_owner = { "/ietf-te:te/enable", .apply = apply_enable };

static void
digest(struct writer *out, struct ted_name_list names)
{
	wr_printf(out, "%" PRIu32 "\n", names.count);
	for (uint32_t i = 0; i < names.count; i++)
		wr_printf(out, "%zu %s %" PRIu32 " %s\n", strlen(names.items[i].name),
			  names.items[i].name, names.items[i].value,
			  names.items[i].json ? names.items[i].json : "");
}

/* Most reloads change no name, and then no tunnel need be read again. */
void
te_globals_follow_topology(struct daemon *daemon)
{
	const struct ted_globals *names = &daemon->ledger.snapshot->graph->globals;
	struct te_globals *globals = &daemon->te_globals;
	struct writer now = { 0 }, before = globals->filed_digest;
	struct warnings warnings = { 0 };

	if (names->admin_groups.count || names->srlgs.count || names->constraints.count) {
		digest(&now, names->admin_groups);
		digest(&now, names->srlgs);
		digest(&now, names->constraints);
	}
	globals->filed_digest = now;
	if (now.failed || before.failed || now.length != before.length ||
	    (now.length && memcmp(now.bytes, before.bytes, now.length) != 0)) {
		te_globals_read_files(globals, daemon->schema, &warnings);
		vec_each(line, &warnings.lines)
			log_warning("%s", *line);
		warnings_free(&warnings);
		tell(globals, TE_CONSTRAINT, NULL);
	}
	wr_free(&before);
}
