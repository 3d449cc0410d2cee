/* An intent's specification: what is refused, and how it becomes a demand. */
#include <string.h>

#include "pced/daemon.h"
#include "pced/lsp/intent/life.h"

#define FIRST_LABEL 16 /* those below are reserved (RFC 3032 section 2.1) */
#define LAST_LABEL 0xfffff

static const uint8_t setup_types[] = { [PATH_RSVP_TE] = PCEP_SETUP_RSVP_TE,
				       [PATH_SR_MPLS] = PCEP_SETUP_SR,
				       [PATH_SRV6] = PCEP_SETUP_SRV6 };

static bool
check_name(const char *name, struct error *error)
{
	if (!name[0] || strlen(name) > INTENT_MAX_NAME)
		return error_set(error, "a name must have 1 to %d characters", INTENT_MAX_NAME);
	/* RFC 8231 section 7.3.2 */
	for (const char *c = name; *c; c++)
		if (*c < ' ' || *c > '~')
			return error_set(error, "a name must be printable ASCII");
	return true;
}

static bool
is_named(const struct path_end *end)
{
	return end->name || !addr_is_unspecified(&end->addr);
}

static bool
check_policy(const struct intent_spec *spec, struct error *error)
{
	enum path_setup setup = spec->request.setup;
	struct ted_fact label = spec->binding_label;

	if (setup == PATH_RSVP_TE &&
	    (spec->preference.is_stated || spec->policy_name || spec->candidate_name))
		return error_set(error,
				 "only a segment-routed LSP is a candidate path of a policy");
	if (spec->preference.is_stated && !spec->color.is_stated)
		return error_set(error, "a preference needs a colour");
	if (spec->color.value > UINT32_MAX || spec->preference.value > UINT32_MAX)
		return error_set(error, "a colour and a preference have 32 bits");
	if (setup != PATH_RSVP_TE && spec->color.is_stated && !spec->color.value)
		return error_set(error, "colour 0 is reserved");
	if ((spec->policy_name || spec->candidate_name) && !spec->color.is_stated)
		return error_set(error, "the name of a policy or candidate path needs a colour");
	if ((spec->policy_name && !check_name(spec->policy_name, error)) ||
	    (spec->candidate_name && !check_name(spec->candidate_name, error)))
		return error_locate(error, "its policy");
	if (spec->asks_for_binding && (label.is_stated || spec->binding_sid.family != ADDR_NONE))
		return error_set(error, "its binding SID is either stated or left to the router");
	if (label.is_stated &&
	    (setup == PATH_SRV6 || label.value < FIRST_LABEL || label.value > LAST_LABEL))
		return error_set(error, "a binding label is from %d to %d, and not for SRv6",
				 FIRST_LABEL, LAST_LABEL);
	if (spec->binding_sid.family != ADDR_NONE &&
	    (setup != PATH_SRV6 || spec->binding_sid.family != ADDR_IPV6))
		return error_set(error, "a binding SID is an IPv6 address, and only for SRv6");
	return true;
}

static bool
check_groups(const struct intent_spec *spec, struct error *error)
{
	const struct membership *all = spec->memberships;
	struct pcep_fault fault;

	if (spec->membership_count > DEMAND_MAX_GROUPS)
		return error_set(error, "it may be in %d groups at most", DEMAND_MAX_GROUPS);
	for (size_t i = 0; i < spec->membership_count; i++) {
		if (!membership_check(&all[i], &fault))
			return error_set(error, "%s", fault.text);
		for (size_t j = 0; j < i; j++)
			if (pcep_same_group(&all[i].group, &all[j].group))
				return error_set(error, "it is in group %u twice", all[i].group.id);
	}
	return memberships_check(all, spec->membership_count, setup_types[spec->request.setup],
				 &fault) ||
	       error_set(error, "%s", fault.text);
}

static bool
check_request(const struct lsps *lsps, const struct intent_spec *spec, struct error *error)
{
	const struct path_request *request = &spec->request;
	uint8_t te_class = request->priority;

	if (!is_named(&request->source) || !is_named(&request->destination))
		return error_set(error, "it needs a source and a destination");
	if (request->priority >= TED_PRIORITIES)
		return error_set(error, "a priority is from 0 to %d", TED_PRIORITIES - 1);
	/* RFC 3209 section 4.7.1 */
	if (spec->hold_priority > request->priority)
		return error_set(error,
				 "its hold priority, %u, is worse than its setup priority, %u",
				 spec->hold_priority, request->priority);
	if (!lsp_settings_find_class(&lsps->settings, spec->class_type, &te_class))
		return error_set(error, "class type %u with setup priority %u is no TE class",
				 spec->class_type, request->priority);
	if (!pcep_auto_bandwidth_check(&spec->auto_bandwidth, error))
		return error_locate(error, "auto-bandwidth");
	if (request->bandwidth > LEDGER_MAX_BANDWIDTH)
		return error_set(error, "its bandwidth is above %s",
				 bandwidth_text(LEDGER_MAX_BANDWIDTH).s);
	if (request->is_bidirectional)
		return error_set(error, "a bidirectional LSP is two, in a bidirectional group");
	return true;
}

bool
intent_check(const struct lsps *lsps, const char *name, const struct intent_spec *spec,
	     struct error *error)
{
	return check_name(name, error) &&
	       ((check_request(lsps, spec, error) && check_policy(spec, error) &&
		 check_groups(spec, error)) ||
		error_locate(error, "tunnel %s", name));
}

struct copier {
	struct arena *arena;
	bool has_failed;
};

static void *
copy_array(struct copier *copier, const void *items, size_t count, size_t size)
{
	void *copy = count ? arena_copy(copier->arena, items, count, size) : NULL;

	copier->has_failed |= count && !copy;
	return copy;
}

static void
copy_text(struct copier *copier, const char **text)
{
	if (*text)
		*text = copy_array(copier, *text, strlen(*text) + 1, 1);
}

static void
copy_numbers(struct copier *copier, struct ted_numbers *numbers)
{
	numbers->items = copy_array(copier, numbers->items, numbers->count, sizeof(uint32_t));
}

/* For arrays of structs that begin with a place. */
static const void *
copy_places(struct copier *copier, const void *items, size_t count, size_t size)
{
	char *copy = copy_array(copier, items, count, size);

	for (size_t i = 0; copy && i < count; i++) {
		struct path_place *place = (struct path_place *)(void *)(copy + i * size);

		copy_text(copier, &place->name);
		copy_text(copier, &place->port);
	}
	return copy;
}

/* Makes a request point to copies in the arena. */
static bool
own_request(struct path_request *r, struct arena *arena)
{
	struct copier c = { arena, false };

	copy_text(&c, &r->source.name);
	copy_text(&c, &r->destination.name);
	copy_text(&c, &r->network);
	copy_numbers(&c, &r->exclude_any);
	copy_numbers(&c, &r->include_any);
	copy_numbers(&c, &r->include_all);
	r->srlg_costs = copy_array(&c, r->srlg_costs, r->srlg_cost_count, sizeof(*r->srlg_costs));
	r->ceilings = copy_array(&c, r->ceilings, r->ceiling_count, sizeof(*r->ceilings));
	r->exclusions = copy_places(&c, r->exclusions, r->exclusion_count, sizeof(*r->exclusions));
	r->includes = copy_places(&c, r->includes, r->include_count, sizeof(*r->includes));
	r->wishes = copy_places(&c, r->wishes, r->wish_count, sizeof(*r->wishes));
	return !c.has_failed;
}

static bool
own_memberships(const struct membership **memberships, size_t count, struct arena *arena)
{
	struct copier c = { arena, false };
	struct membership *all = copy_array(&c, *memberships, count, sizeof(*all));

	for (size_t i = 0; all && i < count; i++) {
		struct pcep_bytes *id = &all[i].group.extended_id;

		id->bytes = copy_array(&c, id->bytes, id->length, 1);
	}
	*memberships = all;
	return !c.has_failed;
}

static bool
own_spec(struct intent_spec *spec, struct arena *arena)
{
	struct copier c = { arena, false };

	copy_text(&c, &spec->note.tunnel);
	copy_text(&c, &spec->note.path);
	copy_text(&c, &spec->policy_name);
	copy_text(&c, &spec->candidate_name);
	return !c.has_failed && own_request(&spec->request, arena) &&
	       own_memberships(&spec->memberships, spec->membership_count, arena);
}

/* It travels as a float, and the router's report must not book more than was found room for. */
static uint64_t
signalled_bandwidth(const struct intent_spec *spec)
{
	return MAX(spec->request.bandwidth, demand_bandwidth((float)spec->request.bandwidth));
}

bool
intent_set_spec(struct intent *intent, const struct intent_spec *spec)
{
	struct intent_spec copy = *spec;
	struct arena arena = { 0 };

	if (!own_spec(&copy, &arena)) {
		arena_free(&arena);
		return false;
	}
	arena_free(&intent->arena);
	intent->arena = arena;
	intent->spec = copy;
	intent->traits = (struct lsp_traits){
		.setup_type = setup_types[copy.request.setup],
		.class_type = copy.class_type,
		.setup_priority = copy.request.priority,
		.hold_priority = MIN(copy.hold_priority, copy.request.priority),
	};
	traits_take_request(&intent->traits, &copy.request);
	intent->traits.bandwidth = signalled_bandwidth(&copy);
	return true;
}

struct demand *
intent_demand(const struct intent *intent, const struct peer *peer)
{
	struct demand *demand = calloc(1, sizeof(*demand));

	if (!demand)
		return NULL;
	demand->references = 1;
	demand->hold_priority = intent->traits.hold_priority;
	demand->class_type = intent->traits.class_type;
	demand->request = intent->spec.request;
	demand->request.bandwidth = intent->traits.bandwidth;
	demand->request.needs_route = true;
	peer_limit_request(peer, &demand->request);
	if (!lsp_settings_find_class(&intent->lsps->settings, intent->spec.class_type,
				     &demand->request.priority))
		demand->unsupported = "its class type and setup priority are no TE class";
	demand->memberships = intent->spec.memberships;
	demand->membership_count = intent->spec.membership_count;
	if (own_request(&demand->request, &demand->arena) &&
	    own_memberships(&demand->memberships, demand->membership_count, &demand->arena))
		return demand;
	demand_release(demand);
	return NULL;
}

static bool
texts_equal(const char *a, const char *b)
{
	return a && b ? strcmp(a, b) == 0 : a == b;
}

static bool
ends_equal(const struct path_end *a, const struct path_end *b)
{
	return texts_equal(a->name, b->name) && (a->name || addr_equal(&a->addr, &b->addr));
}

static bool
facts_equal(struct ted_fact a, struct ted_fact b)
{
	return a.is_stated == b.is_stated && (!a.is_stated || a.value == b.value);
}

bool
intent_specs_share_lsp(const struct intent_spec *a, const struct intent_spec *b)
{
	return ends_equal(&a->request.source, &b->request.source) &&
	       ends_equal(&a->request.destination, &b->request.destination) &&
	       texts_equal(a->request.network, b->request.network) &&
	       a->request.setup == b->request.setup && facts_equal(a->color, b->color) &&
	       intent_is_remote(a) == intent_is_remote(b);
}

static bool
have_same_memberships(const struct intent_spec *a, const struct intent_spec *b)
{
	bool are_same = a->membership_count == b->membership_count;

	for (size_t i = 0; are_same && i < a->membership_count; i++)
		are_same = memberships_equal(&a->memberships[i], &b->memberships[i]);
	return are_same;
}

static bool
have_same_policy(const struct intent_spec *a, const struct intent_spec *b)
{
	return facts_equal(a->preference, b->preference) &&
	       texts_equal(a->policy_name, b->policy_name) &&
	       texts_equal(a->candidate_name, b->candidate_name) &&
	       facts_equal(a->binding_label, b->binding_label) &&
	       addr_equal(&a->binding_sid, &b->binding_sid) &&
	       a->asks_for_binding == b->asks_for_binding;
}

static bool
groups_equal(struct ted_numbers a, struct ted_numbers b)
{
	return a.count == b.count && (a.count == 0 || a.items[0] == b.items[0]);
}

static bool
have_same_sids(const struct path_request *a, const struct path_request *b)
{
	return a->algorithm.is_set == b->algorithm.is_set &&
	       a->algorithm.number == b->algorithm.number &&
	       a->algorithm.is_preferred == b->algorithm.is_preferred &&
	       a->compresses_sids == b->compresses_sids;
}

bool
intent_specs_signal_alike(const struct intent_spec *a, const struct intent_spec *b)
{
	const struct path_request *x = &a->request, *y = &b->request;

	return x->bandwidth == y->bandwidth && x->priority == y->priority &&
	       a->hold_priority == b->hold_priority && a->class_type == b->class_type &&
	       pcep_auto_bandwidth_equal(&a->auto_bandwidth, &b->auto_bandwidth) &&
	       x->prefers_protection == y->prefers_protection &&
	       x->enforces_protection == y->enforces_protection &&
	       groups_equal(x->exclude_any, y->exclude_any) &&
	       groups_equal(x->include_any, y->include_any) &&
	       groups_equal(x->include_all, y->include_all) && have_same_policy(a, b) &&
	       have_same_memberships(a, b) && have_same_sids(x, y);
}
