/* An LSP's groups, its SR policy and its binding SIDs. */
#include "pced/api/resources/lsp_groups.h"

#include "pced/lsp/binding.h"
#include "pced/lsp/group/group.h"
#include "pced/lsp/intent/policy.h"

static void
put_kinds(struct yang_builder *b, struct yang_data *entry, const char *leaf, uint32_t flags)
{
	if (flags & PCEP_DISJOINT_LINK)
		yang_put(b, entry, leaf, "link");
	if (flags & PCEP_DISJOINT_NODE)
		yang_put(b, entry, leaf, "node");
	if (flags & PCEP_DISJOINT_SRLG)
		yang_put(b, entry, leaf, "srlg");
}

static void
describe_id(struct yang_builder *b, struct yang_data *entry, const struct pcep_group_id *id)
{
	struct writer text = { 0 };

	yang_put_number(b, entry, "id", id->id);
	if (id->source.family != ADDR_NONE)
		yang_put(b, entry, "source", addr_text(&id->source).s);
	if (id->has_global_source)
		yang_put_number(b, entry, "global-source", id->global_source);
	for (size_t i = 0; i < id->extended_id.length; i++)
		wr_printf(&text, i ? ":%02x" : "%02x", id->extended_id.bytes[i]);
	if (text.failed)
		yang_run_out(b);
	else if (text.length)
		yang_put(b, entry, "extended-id", wr_text(&text));
	wr_free(&text);
}

static void
describe_terms(struct yang_builder *b, struct yang_data *entry, const struct place *place)
{
	const struct membership *terms = &place->terms;
	uint32_t asked = membership_diversity(terms).flags;

	if (terms->group.type == PCEP_ASSOCIATION_DISJOINT) {
		put_kinds(b, entry, "disjointness", asked);
		yang_put_bool(b, entry, "strict", asked & PCEP_DISJOINT_STRICT);
		yang_put_bool(b, entry, "shortest-first", asked & PCEP_DISJOINT_SHORTEST_FIRST);
	} else if (terms->group.type == PCEP_ASSOCIATION_PROTECTION) {
		yang_put(b, entry, "role",
			 terms->protection.is_secondary    ? "secondary"
			 : terms->protection.is_protecting ? "protection"
							   : "working");
	} else {
		yang_put(b, entry, "role",
			 terms->bidirectional & PCEP_BIDIRECTIONAL_REVERSE ? "reverse" : "forward");
		yang_put_bool(b, entry, "co-routed", membership_is_co_routed(terms));
	}
	put_kinds(b, entry, "achieved", asked & place->achieved);
}

static void
describe_place(struct yang_builder *b, struct yang_data *entry, const struct place *place)
{
	group_judge(place->group);
	yang_put(b, entry, "type", group_type_name(place->group));
	describe_id(b, entry, &place->group->id);
	describe_terms(b, entry, place);
	yang_put_bool(b, entry, "admitted", place->is_admitted);
	yang_put(b, entry, "problem", place->is_admitted ? place->fault : place->refusal);
	group_each_place(other, place->group) {
		const struct lsp *lsp = other->member->lsp;
		struct yang_data *member =
			other == place ? NULL : yang_add(b, entry, "other-member");

		if (!member)
			continue;
		yang_put(b, member, "peer", addr_text(&lsp->peer->addr).s);
		yang_put(b, member, "name", lsp->name);
	}
}

static void
describe_policy(struct yang_builder *b, struct yang_data *entry, const struct lsp *lsp)
{
	static const char *const forms[] = { [PCEP_POLICY_NONE] = "none",
					     [PCEP_POLICY_STANDARD] = "standard",
					     [PCEP_POLICY_JUNOS] = "junos",
					     [PCEP_POLICY_CISCO] = "cisco" };
	struct arena arena = { 0 };
	struct pcep_policy policy;

	if (!lsp_policy(lsp, &arena, &policy)) {
		yang_run_out(b);
	} else if (policy.color) {
		struct yang_data *data = yang_add(b, entry, "policy");

		yang_put_number(b, data, "color", policy.color);
		if (policy.endpoint.family != ADDR_NONE)
			yang_put(b, data, "endpoint", addr_text(&policy.endpoint).s);
		yang_put(b, data, "name", policy.name);
		yang_put_number(b, data, "preference", policy.preference);
		yang_put(b, data, "candidate-name", policy.candidate_name);
		yang_put(b, data, "form", forms[policy.form]);
	}
	arena_free(&arena);
}

void
describe_groups(struct yang_builder *b, struct yang_data *entry, const struct lsp *lsp)
{
	const struct member *member = member_of_lsp(lsp);
	struct lsp_bindings bindings = lsp_bindings(lsp);

	describe_policy(b, entry, lsp);
	vec_each(binding, &bindings) {
		if (binding->srv6_sid.family == ADDR_NONE)
			yang_put_number(b, entry, "binding-label", binding->label);
		else
			yang_put(b, entry, "binding-sid", addr_text(&binding->srv6_sid).s);
	}
	if (member)
		member_each_place(place, member)
			describe_place(b, yang_add(b, entry, "group"), place);
}
