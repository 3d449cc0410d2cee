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
	.has_cisco_policies = true,
	.ignores_preference = true,
	.longest_name = 63,
};

const struct dialect *
dialect_named(const char *name)
{
	static const struct dialect *const all[] = { &standard, &frr };

	for (size_t i = 0; i < COUNT_OF(all); i++)
		if (strcmp(name, all[i]->name) == 0)
			return all[i];
	return NULL;
}

/* An Open names no vendor.  FRR's is stateful, lists SR alone, and says nothing else. */
const struct dialect *
dialect_detect(const struct pcep_capabilities *open)
{
	bool is_frr = open->is_stateful && open->lists_setup_types &&
		      open->setup_types == PCEP_BIT(PCEP_SETUP_SR) && !open->has_other_tlvs;

	return is_frr ? &frr : &standard;
}

bool
dialect_takes_paths_to(const struct dialect *dialect, const struct addr *destination)
{
	return !dialect->fails_on_ipv6_paths || destination->family != ADDR_IPV6;
}
