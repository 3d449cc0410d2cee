#include "interop/pcc/plan.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "interop/pcc/atlas.h"

void
plan_start(struct plan *plan, const struct ted_graph *graph)
{
	*plan = (struct plan){ .graph = graph, .defaults = spec_plain() };
}

void
plan_free(struct plan *plan)
{
	vec_free(&plan->lsps);
	table_free(&plan->names);
	arena_free(&plan->arena);
}

static bool
parse(struct plan *plan, const char *text, struct spec_draft *draft, struct error *error)
{
	char *words = arena_strdup(&plan->arena, text);

	return words ? spec_parse(words, draft, error) : error_no_memory(error);
}

bool
plan_set_defaults(struct plan *plan, const char *text, struct error *error)
{
	const struct spec_draft *defaults = &plan->defaults;

	if (!parse(plan, text, &plan->defaults, error))
		return false;
	if (defaults->from || defaults->to || defaults->spec.name)
		return error_set(error, "ends and names cannot have defaults; see --help");
	return true;
}

static bool
is_taken(const struct plan *plan, const char *name)
{
	return table_get(&plan->names, name, strlen(name)) != NULL;
}

static void
put_end(struct writer *name, const struct plan *plan, const struct addr *addr)
{
	const char *node = atlas_name(plan->graph, addr);

	wr_printf(name, "%s", node ? node : addr_text(addr).s);
}

/* "FROM-TO", and the LSP's place in the plan if that is taken.  NULL without memory. */
static const char *
make_name(struct plan *plan, const struct lsp_spec *spec)
{
	struct writer name = { 0 };
	const char *copy;

	put_end(&name, plan, &spec->from);
	wr_u8(&name, '-');
	put_end(&name, plan, &spec->to);
	while (!name.failed && is_taken(plan, wr_text(&name)))
		wr_printf(&name, "-%zu", plan->lsps.count + 1);
	copy = name.failed ? NULL : arena_strdup(&plan->arena, wr_text(&name));
	wr_free(&name);
	return copy;
}

static bool
add_spec(struct plan *plan, struct lsp_spec spec, struct error *error)
{
	if (!spec_check(&spec, error))
		return false;
	if (!spec.name)
		spec.name = make_name(plan, &spec);
	else if (is_taken(plan, spec.name))
		return error_set(error, "another LSP is called '%s'", spec.name);
	if (!spec.name || !table_put(&plan->names, spec.name, strlen(spec.name), plan) ||
	    !vec_push(&plan->lsps, spec))
		return error_no_memory(error);
	return true;
}

/* An end that is given as an address decides the family of one that is given by name. */
static enum addr_family
family_of(const struct spec_draft *draft)
{
	struct addr addr;

	if (addr_parse(draft->from, &addr) || addr_parse(draft->to, &addr))
		return addr.family;
	return draft->prefers_ipv6 ? ADDR_IPV6 : ADDR_IPV4;
}

bool
plan_add(struct plan *plan, const char *text, struct error *error)
{
	struct spec_draft draft = plan->defaults;
	struct lsp_spec *spec = &draft.spec;

	if (!parse(plan, text, &draft, error))
		return false;
	if (!draft.from || !draft.to)
		return error_set(error, "an LSP needs two ends; see --help");
	if (!atlas_resolve(plan->graph, draft.from, family_of(&draft), &spec->from, error) ||
	    !atlas_resolve(plan->graph, draft.to, family_of(&draft), &spec->to, error))
		return false;
	if (spec->from.family != spec->to.family)
		return error_set(error, "one end is IPv4 and the other IPv6");
	if (draft.prefers_ipv6 && spec->from.family != ADDR_IPV6)
		return error_set(error, "ipv6: the ends have only IPv4 addresses");
	return add_spec(plan, *spec, error);
}

bool
plan_add_file(struct plan *plan, const char *path, struct error *error)
{
	FILE *file = fopen(path, "r");
	size_t capacity = 0, number = 0;
	char *line = NULL;
	bool is_good = true;

	if (!file)
		return error_set(error, "%s: %s", path, strerror(errno));
	while (is_good && getline(&line, &capacity, file) >= 0) {
		const char *start = line + strspn(line, " \t\r\n");

		number++;
		if (*start && *start != '#' && !plan_add(plan, start, error))
			is_good = error_locate(error, "%s:%zu", path, number);
	}
	if (is_good && !feof(file))
		is_good = error_set(error, "%s: %s", path, strerror(errno));
	free(line);
	fclose(file);
	return is_good;
}

bool
plan_add_random(struct plan *plan, uint64_t count, uint64_t seed, struct error *error)
{
	enum addr_family family = plan->defaults.prefers_ipv6 ? ADDR_IPV6 : ADDR_IPV4;
	struct lsp_spec spec = plan->defaults.spec;
	struct atlas_lottery lottery;
	bool is_good = atlas_lottery_start(&lottery, plan->graph, family, seed, error);

	for (uint64_t i = 0; is_good && i < count; i++) {
		atlas_lottery_draw(&lottery, &spec.from, &spec.to);
		is_good = add_spec(plan, spec, error);
	}
	vec_free(&lottery.addresses);
	return is_good;
}
