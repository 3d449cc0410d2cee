#include "pced/api/resources/roll.h"

#include "pced/peer/peer.h"

static int
compare_addresses(const void *a, const void *b)
{
	return addr_compare(a, b);
}

bool
roll_take(struct roll *roll, const struct daemon *daemon)
{
	const struct peer_rules *configured = &daemon->options->peers;

	if (roll->is_taken)
		return true;
	list_each(entry, &daemon->peers)
		if (!vec_push(&roll->addresses, CONTAINER_OF(entry, struct peer, entry)->addr))
			return false;
	for (size_t i = configured->first_host; i < configured->rules.count; i++)
		if (!vec_push(&roll->addresses, configured->rules.items[i].prefix.addr))
			return false;
	vec_sort(&roll->addresses, compare_addresses);
	roll->is_taken = true;
	return true;
}

const struct addr *
roll_next(struct roll *roll)
{
	const struct addr *items = roll->addresses.items;

	while (roll->next && roll->next < roll->addresses.count &&
	       addr_equal(&items[roll->next], &items[roll->next - 1]))
		roll->next++;
	return roll->next < roll->addresses.count ? &items[roll->next++] : NULL;
}

void
roll_free(struct roll *roll)
{
	vec_free(&roll->addresses);
}
