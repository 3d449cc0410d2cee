/* Route objects: what to pass, what to avoid, and the ends of a tunnel segment. */
#include <stdio.h>
#include <string.h>

#include "pced/te/request/parts.h"

#define ALWAYS "explicit-route-objects/route-object-exclude-always"
#define IN_ORDER "explicit-route-objects/route-object-include-exclude"

enum usage {
	INCLUDE,
	EXCLUDE,
	EXCLUDE_SRLGS,
};

/* A zone, as in "fe80::1%eth0", is the router's own. */
void
te_read_address(struct te_reader *reader, const struct yang_data *leaf, struct addr *addr)
{
	struct addr_text bare;

	snprintf(bare.s, sizeof(bare.s), "%.*s", (int)strcspn(leaf->text, "%"), leaf->text);
	if (!addr_parse(bare.s, addr))
		te_refuse(reader, TE_INVALID, leaf, "\"%s\" is not an address", bare.s);
}

static void
read_host(struct te_reader *reader, const struct yang_data *leaf, struct path_place *place)
{
	struct addr addr = { 0 };

	te_read_address(reader, leaf, &addr);
	place->prefix = prefix_of_host(&addr);
	place->name = NULL;
}

/* Where a hop has both names of something, the TE one counts. */
static void
read_node(struct te_reader *reader, const struct yang_data *hop, struct path_place *place)
{
	const struct yang_data *address = te_take(reader, hop, "node-id");

	place->name = te_copy(reader, te_text(reader, hop, "node-id-uri"));
	if (address)
		read_host(reader, address, place);
}

/* Without a direction it is either, since people name a link by its far end as often. */
static void
read_link(struct te_reader *reader, const struct yang_data *hop, struct path_place *place)
{
	static const struct te_meaning directions[] = {
		{ "outgoing", PATH_OUTGOING },
		{ "incoming", PATH_INCOMING },
		{ 0 },
	};
	const struct yang_data *id = te_take(reader, hop, "link-tp-id");
	const char *port = te_text(reader, hop, "link-tp-id-uri");
	unsigned way = PATH_EITHER_WAY;

	te_choose(reader, hop, "direction", directions, &way);
	*place = (struct path_place){ .kind = PATH_LINK, .way = (enum path_way)way };
	read_node(reader, hop, place);
	if (!id) {
		place->port = te_copy(reader, port);
	} else if (!id->is_number) {
		read_host(reader, id, place);
	} else if (place->name || place->prefix.length) {
		place->is_unnumbered = true;
		place->number = (uint32_t)id->number;
	} else {
		te_refuse(reader, TE_INVALID, id,
			  "a number names an interface only with its node; use "
			  "\"unnumbered-link-hop\"");
	}
}

bool
te_read_hop(struct te_reader *reader, const struct yang_data *entry, struct path_include *hop)
{
	const struct yang_data *node = yang_find(entry, "numbered-node-hop");
	const struct yang_data *link = yang_find(entry, "numbered-link-hop");
	struct ted_fact srlg = te_number(reader, entry, "srlg/srlg");
	const char *type;

	link = link ? link : yang_find(entry, "unnumbered-link-hop");
	type = te_text(reader, node ? node : link, "hop-type");
	*hop = (struct path_include){ .is_loose = type && strcmp(type, "loose") == 0 };
	if (node)
		read_node(reader, node, &hop->place);
	else if (link)
		read_link(reader, link, &hop->place);
	else if (srlg.is_stated)
		hop->place =
			(struct path_place){ .kind = PATH_SRLG, .number = (uint32_t)srlg.value };
	else if (!yang_find(entry, "label-hop/te-label/generic") &&
		 !yang_find(entry, "as-number-hop/as-number"))
		te_refuse(reader, TE_INVALID, entry, "the entry names no hop");
	return node || link || srlg.is_stated;
}

void
te_avoid(struct translation *t, enum te_list list, struct path_exclusion exclusion)
{
	if (!vec_push(&t->lists[list].exclusions, exclusion))
		te_no_memory(t->reader);
}

void
te_wish(struct translation *t, enum te_list list, struct path_wish wish)
{
	if (!vec_push(&t->lists[list].wishes, wish))
		te_no_memory(t->reader);
}

void
te_read_avoided(struct translation *t, enum te_list list, const struct yang_data *first)
{
	struct path_include hop;

	for (const struct yang_data *entry = first; entry; entry = yang_next_entry(entry))
		if (te_read_hop(t->reader, te_note(t->reader, entry), &hop))
			te_avoid(t, list, (struct path_exclusion){ .place = hop.place });
}

static void
read_always(struct translation *t)
{
	const struct yang_data *own = yang_find(t->layers[TE_OWN], ALWAYS);

	te_read_avoided(t, TE_AVOIDED_BY_NAME, yang_find(t->layers[TE_NAMED], ALWAYS));
	te_read_avoided(t, TE_AVOIDED_ALWAYS, own ? own : yang_find(t->layers[TE_PRIMARY], ALWAYS));
	if (own || !t->opposes_primary)
		return;
	vec_each(exclusion, &t->lists[TE_AVOIDED_ALWAYS].exclusions) {
		enum path_way *way = &exclusion->place.way;

		if (*way != PATH_EITHER_WAY)
			*way = *way == PATH_OUTGOING ? PATH_INCOMING : PATH_OUTGOING;
	}
}

/* An exclusion holds on the way to the next hop to include, as an EXRS does (RFC 4874). */
static void
read_in_order(struct translation *t, const struct yang_data *layer)
{
	static const struct te_meaning usages[] = {
		{ TE_TYPE("route-include-object"), INCLUDE },
		{ TE_TYPE("route-exclude-object"), EXCLUDE },
		{ TE_TYPE("route-exclude-srlg"), EXCLUDE_SRLGS },
		{ 0 },
	};

	te_each(entry, t->reader, layer, IN_ORDER) {
		uint32_t leg = (uint32_t)t->includes.count + 1;
		unsigned usage = INCLUDE;
		struct path_include hop;

		te_choose(t->reader, entry, "explicit-route-usage", usages, &usage);
		if (!te_read_hop(t->reader, entry, &hop))
			continue;
		if (usage == EXCLUDE_SRLGS && hop.place.kind != PATH_SRLG)
			hop.place.kind = PATH_SRLGS_OF_LINK;
		if (usage != INCLUDE)
			te_avoid(t, TE_ALONG_ROUTE,
				 (struct path_exclusion){ .place = hop.place, .leg = leg });
		else if (hop.place.kind == PATH_SRLG)
			te_wish(t, TE_ALONG_ROUTE,
				(struct path_wish){ hop.place, PATH_MUST_PASS, 1 });
		else if (!vec_push(&t->includes, hop))
			te_no_memory(t->reader);
	}
}

static struct path_end
node_of(const struct path_include *hop)
{
	return (struct path_end){ hop->place.prefix.addr, hop->place.name };
}

static void
drop_first_hop(struct translation *t)
{
	memmove(t->includes.items, t->includes.items + 1,
		--t->includes.count * sizeof(*t->includes.items));
	vec_each(exclusion, &t->lists[TE_ALONG_ROUTE].exclusions)
		exclusion->leg -= exclusion->leg > 1;
}

static void
take_ends_from_hops(struct translation *t, struct path_end *source, struct path_end *destination)
{
	const struct path_include *last;

	if (t->includes.count && !te_end_is_given(source)) {
		*source = node_of(t->includes.items);
		drop_first_hop(t);
	}
	if (t->includes.count && !te_end_is_given(destination)) {
		last = &t->includes.items[t->includes.count - 1];
		*destination = node_of(last);
		t->includes.count -= last->place.kind == PATH_LINK;
	}
}

/* Rules 3 and 4 of draft-ietf-teas-yang-te-29 section 5.1.1. */
static void
take_ends_from_primary(struct translation *t)
{
	struct path_request *request = &t->path->request;
	struct translation primary = { .reader = t->reader };

	read_in_order(&primary, t->layers[TE_PRIMARY]);
	if (t->opposes_primary)
		take_ends_from_hops(&primary, &request->destination, &request->source);
	else
		take_ends_from_hops(&primary, &request->source, &request->destination);
	vec_free(&primary.includes);
	vec_free(&primary.lists[TE_ALONG_ROUTE].exclusions);
	vec_free(&primary.lists[TE_ALONG_ROUTE].wishes);
}

void
te_read_routes(struct translation *t)
{
	struct te_path *path = t->path;
	const struct yang_data *layer =
		t->layers[yang_find(t->layers[TE_OWN], IN_ORDER) ? TE_OWN : TE_NAMED];

	read_always(t);
	read_in_order(t, layer);
	path->has_hops = yang_find(layer, IN_ORDER) != NULL;
	path->starts_elsewhere |= !te_end_is_given(&path->request.source);
	path->ends_elsewhere |= !te_end_is_given(&path->request.destination);
	if (t->includes.count)
		take_ends_from_hops(t, &path->request.source, &path->request.destination);
	else if (path->starts_elsewhere || path->ends_elsewhere)
		take_ends_from_primary(t);
	vec_each(exclusion, &t->lists[TE_ALONG_ROUTE].exclusions)
		exclusion->leg = t->includes.count
					 ? MIN(exclusion->leg, (uint32_t)t->includes.count + 1)
					 : 0;
}
