/* The terms that name groups, nodes, links and SRLGs, and what those are in a topology. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "algo/terms/setters.h"

#define SRLG_STEM "srlg:"

static const char *
await_topology(struct path_terms *terms, const struct path_term *term, enum path_pending_kind kind,
	       size_t index, const char *text)
{
	return vec_push(&terms->pending, (struct path_pending){ kind, index, term->name, text })
		       ? NULL
		       : TERM_NO_MEMORY;
}

static bool
is_hex_mask(const char *text)
{
	return strncasecmp(text, "0x", 2) == 0 && text[2] &&
	       text[2 + strspn(text + 2, "0123456789abcdefABCDEF")] == '\0';
}

/* A repeated mask adds to the earlier one. */
const char *
term_groups(struct path_terms *terms, const struct path_term *term, const char *text)
{
	struct ted_numbers *mask = path_terms_mask(terms, term->which);
	size_t digits = is_hex_mask(text) ? strlen(text) - 2 : 0;
	uint32_t count = MAX(mask->count, (uint32_t)(digits / 8 + 1)), *words;
	uint64_t low = 0;

	if (!digits && !number_parse(text, UINT32_MAX, &low))
		return await_topology(terms, term, PATH_PENDING_GROUPS, term->which, text);
	words = arena_alloc(&terms->arena, count, sizeof(*words));
	if (!words)
		return TERM_NO_MEMORY;
	words[0] = (uint32_t)low;
	for (size_t i = 0; i < digits; i++) {
		int digit = tolower((unsigned char)text[digits + 1 - i]);

		words[i / 8] |= (uint32_t)(isdigit(digit) ? digit - '0' : digit - 'a' + 10)
				<< 4 * (i % 8);
	}
	for (uint32_t i = 0; i < mask->count; i++)
		words[i] |= mask->items[i];
	*mask = (struct ted_numbers){ words, count };
	return NULL;
}

static struct path_place
any_place(const char *text)
{
	if (strncmp(text, SRLG_STEM, strlen(SRLG_STEM)) == 0)
		return (struct path_place){ .kind = PATH_SRLG, .name = text + strlen(SRLG_STEM) };
	return (struct path_place){ .kind = PATH_NODE_OR_LINK, .name = text };
}

const char *
term_exclusion(struct path_terms *terms, const struct path_term *term, const char *text)
{
	struct path_exclusion exclusion = {
		.place = any_place(text),
		.is_desired = term->which == TERM_DESIRED,
		.leg = term->which == TERM_ON_LEG ? (uint32_t)terms->includes.count + 1 : 0,
	};

	if (term->which < TERM_DESIRED)
		exclusion.place = (struct path_place){ .kind = (enum path_place_kind)term->which,
						       .name = text };
	if (!vec_push(&terms->exclusions, exclusion))
		return TERM_NO_MEMORY;
	return await_topology(terms, term, PATH_PENDING_EXCLUSION, terms->exclusions.count - 1,
			      text);
}

const char *
term_via(struct path_terms *terms, const struct path_term *term, const char *text)
{
	struct path_include hop = { { .kind = PATH_NODE_OR_LINK, .name = text }, term->which };

	if (terms->includes.count == PATH_MAX_INCLUDES)
		return "too many hops";
	if (!vec_push(&terms->includes, hop))
		return TERM_NO_MEMORY;
	return await_topology(terms, term, PATH_PENDING_INCLUDE, terms->includes.count - 1, text);
}

const char *
term_wish(struct path_terms *terms, const struct path_term *term, const char *text)
{
	struct path_wish wish = { any_place(text), (enum path_wish_kind)term->which,
				  terms->wish_weight };

	if (wish.kind == PATH_MUST_PASS)
		wish.place = (struct path_place){ .kind = PATH_SRLG, .name = text };
	if (terms->wishes.count == PATH_MAX_WISHES)
		return "--prefer, --avoid and --include-srlg take 63 places in all";
	if (!vec_push(&terms->wishes, wish))
		return TERM_NO_MEMORY;
	return await_topology(terms, term, PATH_PENDING_WISH, terms->wishes.count - 1, text);
}

const char *
term_wish_weight(struct path_terms *terms, const struct path_term *term, const char *text)
{
	uint64_t weight;

	(void)term;
	if (!number_parse(text, UINT8_MAX, &weight) || weight == 0)
		return "expected 1 to 255";
	terms->wish_weight = (uint8_t)weight;
	return NULL;
}

const char *
term_srlg_cost(struct path_terms *terms, const struct path_term *term, const char *text)
{
	const char *equals = strrchr(text, '=');
	uint64_t cost;

	if (!equals || !number_parse(equals + 1, UINT32_MAX, &cost))
		return "expected an SRLG, then = and a cost";
	if (!vec_push(&terms->srlg_costs, (struct path_srlg_cost){ 0, (uint32_t)cost }))
		return TERM_NO_MEMORY;
	return await_topology(terms, term, PATH_PENDING_SRLG_COST, terms->srlg_costs.count - 1,
			      text);
}

struct binding {
	struct path_terms *terms;
	const struct ted_graph *graph;
	const struct path_names *names;
	uint32_t network; /* TED_NONE if the ends are unknown */
};

static struct ted_fact
look_up(const struct binding *binding, bool is_srlg, const char *name)
{
	return binding->names->look_up(binding->names->argument, is_srlg, name);
}

static const char *
copy_up_to(struct arena *arena, const char *text, size_t length)
{
	char *copy = arena_alloc(arena, length + 1, 1);

	return copy ? memcpy(copy, text, length) : NULL;
}

static const char *
bind_groups(const struct binding *binding, struct ted_numbers *mask, const char *text)
{
	for (;; text += strcspn(text, ",") + 1) {
		const char *word = copy_up_to(&binding->terms->arena, text, strcspn(text, ","));
		struct ted_fact name =
			word ? look_up(binding, false, word) : (struct ted_fact){ 0 };
		uint32_t bit = (uint32_t)name.value;

		if (word && !name.is_stated)
			return "expected a mask, such as 5 or 0x80000001, or groups that "
			       "te/globals names";
		if (!word ||
		    !ted_set_bits(&binding->terms->arena, mask, (struct ted_numbers){ &bit, 1 }))
			return TERM_NO_MEMORY;
		if (!strchr(text, ','))
			return NULL;
	}
}

static const char *
bind_srlg(const struct binding *binding, const char *text, uint32_t *srlg)
{
	struct ted_fact name;
	uint64_t number;

	if (!text)
		return TERM_NO_MEMORY;
	name = look_up(binding, true, text);
	if (number_parse(text, UINT32_MAX, &number))
		*srlg = (uint32_t)number;
	else if (name.is_stated)
		*srlg = (uint32_t)name.value;
	else
		return "expected an SRLG's number, or one that te/globals names";
	return NULL;
}

/* Whether the prefix holds an address of the network; with PATH_LINK, one of an interface. */
static bool
holds_address(const struct binding *binding, const struct path_place *place)
{
	size_t count;
	const struct ted_address *addresses =
		ted_addresses_in(binding->graph, &place->prefix, &count);

	for (size_t i = 0; i < count; i++)
		if (binding->graph->nodes[addresses[i].node].network == binding->network &&
		    (place->kind != PATH_LINK || addresses[i].role == TED_ADDRESS_INTERFACE))
			return true;
	return false;
}

static const char *
bind_place(const struct binding *binding, struct path_place *place)
{
	static const char *const unknown[] = {
		[PATH_NODE] = "no node has that id, name or address",
		[PATH_LINK] = "no link has that id or interface address",
		[PATH_NODE_OR_LINK] = "no node or link has that id, name or address",
	};
	uint32_t node = TED_NONE;

	if (place->kind == PATH_SRLG)
		return bind_srlg(binding, place->name, &place->number);
	if (binding->network == TED_NONE)
		return NULL;
	if (place->kind != PATH_NODE &&
	    ted_link_by_id(binding->graph, binding->network, place->name) != TED_NONE)
		return NULL;
	if (prefix_parse(place->name, &place->prefix) && place->kind != PATH_NODE &&
	    holds_address(binding, place)) {
		place->name = NULL;
		return NULL;
	}
	if (place->kind != PATH_LINK)
		node = ted_node_by_text(binding->graph, binding->network, place->name);
	if (node == TED_AMBIGUOUS)
		return "more than one node has that id, name or address";
	return node == TED_NONE ? unknown[place->kind] : NULL;
}

static const char *
bind_pending(const struct binding *binding, const struct path_pending *pending)
{
	struct path_terms *terms = binding->terms;
	const char *text = pending->text;

	switch (pending->kind) {
	case PATH_PENDING_GROUPS:
		return bind_groups(binding, path_terms_mask(terms, pending->index), text);
	case PATH_PENDING_EXCLUSION:
		return bind_place(binding, &terms->exclusions.items[pending->index].place);
	case PATH_PENDING_WISH:
		return bind_place(binding, &terms->wishes.items[pending->index].place);
	case PATH_PENDING_INCLUDE:
		bind_place(binding, &terms->includes.items[pending->index].place);
		return NULL;
	default:
		return bind_srlg(
			binding,
			copy_up_to(&terms->arena, text, (size_t)(strrchr(text, '=') - text)),
			&terms->srlg_costs.items[pending->index].srlg);
	}
}

bool
path_terms_bind(struct path_terms *terms, const struct ted_graph *graph,
		const struct path_names *names, struct error *error)
{
	struct binding binding = { terms, graph, names, TED_NONE };
	struct path_ends ends;

	if (path_find_ends(graph, &terms->request, &ends, error) == PATH_OK)
		binding.network = graph->nodes[ends.source].network;
	vec_each(pending, &terms->pending) {
		const char *fault = bind_pending(&binding, pending);

		if (fault)
			return error_set(error, "--%s %s: %s", pending->term, pending->text, fault);
	}
	terms->pending.count = 0;
	return true;
}
