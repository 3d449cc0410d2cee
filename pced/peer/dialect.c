#include "pced/peer/dialect.h"

#include <string.h>

static const struct dialect standard = { .name = "standard", .order = PCEP_ID_FIRST };

/* FRR's pathd, as of 8.4. */
static const struct dialect frr = {
	.name = "frr",
	/* It stops reading for good after a PCErr that starts with an RP or SRP, */
	.order = PCEP_REASON_FIRST,
	/* or after a message that arrives in two parts. */
	.needs_pacing = true,
	/* It uses the first nine segments of a longer list. */
	.max_segments = 9,
	.fails_on_ipv6_paths = true,
	/* It takes any METRIC for its own constraint, and stops reading at a class it lacks. */
	.fails_on_unasked_objects = true,
	/* In the end it delegates the LSP, without the objective function that was refused. */
	.waits_after_error = true,
	.asks_only_once = true,
	.ignores_returned_delegation = true,
	.hides_empty_path = true,
	/* A PCInitiate without END-POINTS crashes it. */
	.cannot_adopt = true,
	.policy_form = PCEP_POLICY_CISCO,
	.ignores_preference = true,
	.longest_name = 63,
};

/* These three follow manuals and other PCEs' sources; none has met the real router. */
static const struct dialect ios_xr = {
	.name = "ios-xr",
	.order = PCEP_ID_FIRST,
	.policy_form = PCEP_POLICY_CISCO,
	.omits_policy_capability = true,
	.has_plain_sr_lsps = true,
};

static const struct dialect junos = {
	.name = "junos",
	.order = PCEP_ID_FIRST,
	.routes_empty_path = true,
	.fails_on_delay_in_updates = true,
	.policy_form = PCEP_POLICY_JUNOS,
	.omits_policy_capability = true,
	.has_plain_sr_lsps = true,
};

/* Its two sets of attributes cannot be mistaken, and are told apart for every router. */
static const struct dialect nokia = {
	.name = "nokia",
	.order = PCEP_ID_FIRST,
	.has_plain_sr_lsps = true,
};

const struct dialect *
dialect_named(const char *name)
{
	static const struct dialect *const all[] = { &standard, &frr, &ios_xr, &junos, &nokia };

	for (size_t i = 0; i < COUNT_OF(all); i++)
		if (strcmp(name, all[i]->name) == 0)
			return all[i];
	return NULL;
}

/*
 * An Open names no vendor.  FRR's is stateful, lists SR alone, and says nothing else.  Older IOS XR
 * and Junos list association types of their own.
 */
const struct dialect *
dialect_detect(const struct pcep_capabilities *open)
{
	bool is_frr = open->is_stateful && open->lists_setup_types &&
		      open->setup_types == PCEP_BIT(PCEP_SETUP_SR) && !open->has_other_tlvs;

	if (open->lists_junos_association)
		return &junos;
	if (pcep_set_has(open->association_types, PCEP_ASSOCIATION_CISCO_POLICY))
		return &ios_xr;
	return is_frr ? &frr : &standard;
}

bool
dialect_takes_paths_to(const struct dialect *dialect, const struct addr *destination)
{
	return !dialect->fails_on_ipv6_paths || destination->family != ADDR_IPV6;
}

bool
dialect_can_tear_down(const struct dialect *dialect)
{
	return !dialect->hides_empty_path && !dialect->routes_empty_path;
}

/* RFC 9862 section 5.1.  Routers built to its drafts list the type, and have no TLV 71. */
enum pcep_policy_form
dialect_policy_form(const struct dialect *dialect, const struct pcep_capabilities *open)
{
	bool lists_own = open->lists_junos_association ||
			 pcep_set_has(open->association_types, PCEP_ASSOCIATION_CISCO_POLICY);

	if (pcep_set_has(open->association_types, PCEP_ASSOCIATION_SR_POLICY) &&
	    (open->has_policy_capability || (dialect->omits_policy_capability && !lists_own)))
		return PCEP_POLICY_STANDARD;
	return dialect->policy_form;
}
