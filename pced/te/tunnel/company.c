#include "pced/te/tunnel/company.h"

#include <string.h>

#include "pced/te/tunnel/tunnel.h"

struct circle {
	uint64_t group;
	struct list seats;
};

static struct circle *
circle_for(struct table *circles, uint64_t group)
{
	struct circle *circle = table_get(circles, &group, sizeof(group));

	if (circle || !(circle = malloc(sizeof(*circle))))
		return circle;
	circle->group = group;
	list_init(&circle->seats);
	if (table_put(circles, &circle->group, sizeof(group), circle))
		return circle;
	free(circle);
	return NULL;
}

bool
company_join(struct tunnel *tunnel)
{
	vec_each(seat, &tunnel->plan.seats) {
		seat->tunnel = tunnel;
		seat->circle = circle_for(&tunnel->tunnels->circles, seat->group);
		if (!seat->circle) {
			company_leave(tunnel);
			return false;
		}
		list_append(&seat->circle->seats, &seat->entry);
	}
	company_alert(tunnel);
	return true;
}

void
company_leave(struct tunnel *tunnel)
{
	company_alert(tunnel);
	vec_each(seat, &tunnel->plan.seats) {
		list_remove(&seat->entry);
		if (seat->circle && list_is_empty(&seat->circle->seats)) {
			table_remove(&tunnel->tunnels->circles, &seat->group, sizeof(seat->group));
			free(seat->circle);
		}
		seat->circle = NULL;
	}
}

static size_t
position_of(const struct company *company, const struct tunnel *tunnel)
{
	size_t at = 0;

	while (at < company->count && company->members[at] != tunnel)
		at++;
	return at;
}

static void
invite(struct company *company, const struct circle *circle)
{
	list_each(entry, &circle->seats) {
		struct tunnel *tunnel = CONTAINER_OF(entry, struct seat, entry)->tunnel;

		if (position_of(company, tunnel) < company->count)
			continue;
		company->is_too_large = company->count == COMPANY_MAX;
		if (company->is_too_large)
			return;
		company->members[company->count++] = tunnel;
	}
}

static int
by_name(const void *a, const void *b)
{
	const struct tunnel *const *x = a, *const *y = b;

	return strcmp((*x)->name, (*y)->name);
}

void
company_gather(struct tunnel *tunnel, struct company *company)
{
	company->members[0] = tunnel;
	company->count = 1;
	company->is_too_large = false;
	for (size_t i = 0; i < company->count; i++)
		vec_each(seat, &company->members[i]->plan.seats)
			if (seat->circle && !company->is_too_large)
				invite(company, seat->circle);
	qsort(company->members, company->count, sizeof(struct tunnel *), by_name);
}

void
company_alert(struct tunnel *tunnel)
{
	struct company company;

	company_gather(tunnel, &company);
	for (size_t i = 0; i < company.count; i++) {
		if (company.members[i] == tunnel)
			continue;
		survey_forget(company.members[i]);
		tunnel_mark_due(company.members[i]);
	}
}

uint64_t
company_mask(const struct company *company, const struct seat *seat)
{
	uint64_t mask = 0;

	list_each(entry, &seat->circle->seats)
		mask |= UINT64_C(1)
			<< position_of(company, CONTAINER_OF(entry, struct seat, entry)->tunnel);
	return mask;
}
