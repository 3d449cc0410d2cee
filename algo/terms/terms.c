#include <string.h>

#include "algo/terms/setters.h"

const struct path_term path_term_table[] = {
	{ "metric", "NAME",
	  "minimise te (default), igp, hops, delay, delay-variation,\nloss or min-delay",
	  term_metric, 0 },
	{ "weight", "NAME=N", "or a sum of such metrics, each 1 to 255 times", term_weight, 0 },
	{ "srlg-cost", "SRLG=N", "add N for each link in that SRLG", term_srlg_cost, 0 },
	{ "objective", "NAME",
	  "before that, the best bottleneck: load, residual,\nutilisation or reserved-utilisation",
	  term_objective, 0 },
	{ "tie-break", "NAME",
	  "among equal paths: metrics in turn, and then\nmin-fill, max-fill or random",
	  term_tie_break, 0 },
	{ "seed", "N", "for a random tie-break", term_seed, 0 },
	{ "bandwidth", "RATE", "in bits per second: 10G, 400M, 64k", term_bandwidth, 0 },
	{ "priority", "N", "the setup priority, 0 (best) to 7 (default)", term_priority, 0 },
	{ "bidirectional", NULL, "the same links back must meet the constraints too", term_switch,
	  TERM_BIDIRECTIONAL },
	{ "max-te", "N", "a bound on the whole path, as are the next six", term_bound,
	  TED_METRIC_TE },
	{ "max-igp", "N", "", term_bound, TED_METRIC_IGP },
	{ "max-hops", "N", "", term_bound, TED_METRIC_HOPS },
	{ "max-delay", "TIME", "5ms, 800us", term_bound, TED_METRIC_DELAY },
	{ "max-delay-variation", "TIME", "", term_bound, TED_METRIC_JITTER },
	{ "max-min-delay", "TIME", "", term_bound, TED_METRIC_MIN_DELAY },
	{ "max-loss", "PERCENT", "0.01%", term_bound, TED_METRIC_LOSS },
	{ "max-utilisation", "PERCENT", "of each link", term_ceiling, TED_GAUGE_UTILISATION },
	{ "max-reserved-utilisation", "PERCENT", "", term_ceiling, TED_GAUGE_RESERVED_UTILISATION },
	{ "max-link", "NAME=VALUE", "a limit on each link's metric, or its max-delay", term_ceiling,
	  TED_GAUGES },
	{ "link-protection", "TYPE", "at least unprotected, shared, 1-for-1, 1-plus-1 or enhanced",
	  term_link_protection, 0 },
	{ "local-protection", "HOW", "required, preferred, avoided (default) or forbidden",
	  term_local_protection, 0 },
	{ "exclude-any", "GROUPS",
	  "avoid links in any of these administrative groups:\na mask (0x... may be any length), "
	  "or names with commas",
	  term_groups, 0 },
	{ "include-any", "GROUPS", "use only links in at least one of them", term_groups, 1 },
	{ "include-all", "GROUPS", "use only links in all of them", term_groups, 2 },
	{ "exclude-node", "NODE", "", term_exclusion, PATH_NODE },
	{ "exclude-link", "LINK", "a link id (one direction) or an interface address (both)",
	  term_exclusion, PATH_LINK },
	{ "exclude-srlg", "SRLG", "a number or a name", term_exclusion, PATH_SRLG },
	{ "include-srlg", "SRLG", "pass some link of it", term_wish, PATH_MUST_PASS },
	{ "via", "HOP", "pass this node, link or prefix, in the order given", term_via, true },
	{ "via-strict", "HOP", "the same, straight after the hop before", term_via, false },
	{ "exclude-on-leg", "PLACE",
	  "a node, link, prefix or srlg:SRLG, to avoid on the way\nto the next hop", term_exclusion,
	  TERM_ON_LEG },
	{ "exclude-if-possible", "PLACE", "gives way to those before it", term_exclusion,
	  TERM_DESIRED },
	{ "prefer", "PLACE", "pass as many of these as can be", term_wish, PATH_RATHER_PASS },
	{ "avoid", "PLACE", "and as few of these", term_wish, PATH_RATHER_AVOID },
	{ "wish-weight", "N", "of each --prefer and --avoid that follows; 1 by default",
	  term_wish_weight, 0 },
	{ "sr", NULL, "give an SR-MPLS label stack, not an RSVP-TE route", term_switch,
	  TERM_SR_MPLS },
	{ "srv6", NULL, "give a list of SRv6 SIDs", term_switch, TERM_SRV6 },
	{ "usid", NULL, "the same, with micro-SIDs packed", term_switch, TERM_MICRO_SIDS },
	{ "msd", "N", "at most N segments; this and the next four imply --sr", term_msd, 0 },
	{ "ignore-msd", NULL, "disregard the MSD that the topology states", term_switch,
	  TERM_IGNORE_MSD },
	{ "fewest-segments", NULL, "before the least cost", term_switch, TERM_FEWEST_SEGMENTS },
	{ "algorithm", "N", "only that SR algorithm, and by default its metric", term_algorithm,
	  false },
	{ "prefer-algorithm", "N", "the same, unless it gives no path", term_algorithm, true },
	{ 0 },
};

const struct path_term *
path_term_named(const char *name)
{
	for (const struct path_term *term = path_term_table; term->name; term++)
		if (strcmp(term->name, name) == 0)
			return term;
	return NULL;
}

void
path_terms_print_help(FILE *out)
{
	const int column = 31;

	for (const struct path_term *term = path_term_table; term->name; term++) {
		int width = fprintf(out, "  --%s%s%s", term->name, term->value ? " " : "",
				    term->value ? term->value : "");

		for (const char *line = term->help; *line; width = 0) {
			int length = (int)strcspn(line, "\n");

			fprintf(out, "%*s%.*s%s", MAX(column - width, 1), "", length, line,
				line[length] ? "\n" : "");
			line += length + (line[length] != '\0');
		}
		fputc('\n', out);
	}
}

void
path_terms_init(struct path_terms *terms)
{
	*terms = (struct path_terms){ .request.priority = TED_PRIORITIES - 1, .wish_weight = 1 };
}

bool
path_terms_set(struct path_terms *terms, const struct path_term *term, const char *text,
	       struct error *error)
{
	const char *kept = arena_strdup(&terms->arena, text ? text : ""), *fault;

	if (!term->value != !text)
		return error_set(error, "--%s %s", term->name,
				 text ? "takes no value" : "needs a value");
	fault = kept ? term->set(terms, term, kept) : TERM_NO_MEMORY;
	return !fault || error_set(error, "--%s%s%s: %s", term->name, text ? " " : "",
				   text ? text : "", fault);
}

static bool
set_end(struct path_terms *terms, struct path_end *end, const char *text)
{
	/* Its family chooses between the IPv4 and the IPv6 hops and SIDs. */
	if (!addr_parse(text, &end->addr))
		end->addr.family = ADDR_NONE;
	end->name = arena_strdup(&terms->arena, text);
	return end->name != NULL;
}

bool
path_terms_set_ends(struct path_terms *terms, const char *source, const char *destination,
		    struct error *error)
{
	return (set_end(terms, &terms->request.source, source) &&
		set_end(terms, &terms->request.destination, destination)) ||
	       error_no_memory(error);
}

static bool
has_weights(const struct path_request *request)
{
	for (unsigned metric = 0; metric < TED_METRICS; metric++)
		if (request->weights[metric])
			return true;
	return false;
}

static bool
is_consistent(const struct path_terms *terms, struct error *error)
{
	const struct path_request *request = &terms->request;

	if (terms->has_metric && has_weights(request))
		return error_set(error,
				 "--metric and --weight both say what to minimise; give one");
	if (request->is_bidirectional && request->setup != PATH_RSVP_TE)
		return error_set(error, "--bidirectional is for RSVP-TE, not for segment routing");
	if (request->setup == PATH_RSVP_TE && request->prefers_protection &&
	    !request->enforces_protection)
		return error_set(error, "--local-protection preferred chooses among SIDs, so it "
					"needs --sr or --srv6");
	if (request->seed && request->tie_breaker != PATH_RANDOM)
		return error_set(error, "--seed needs --tie-break random");
	vec_each(exclusion, &terms->exclusions)
		if (exclusion->leg && terms->includes.count == 0)
			return error_set(error, "--exclude-on-leg needs --via or --via-strict");
	return true;
}

bool
path_terms_finish(struct path_terms *terms, struct error *error)
{
	struct path_request *request = &terms->request;
	bool wants_segments = request->max_segments.is_set || request->ignores_msd ||
			      request->fewest_segments || request->algorithm.is_set;

	if (wants_segments && request->setup == PATH_RSVP_TE)
		request->setup = PATH_SR_MPLS;
	request->algorithm.sets_objective = request->algorithm.is_set &&
					    request->algorithm.number >= 128 &&
					    !terms->has_metric && !has_weights(request);
	request->exclusions = terms->exclusions.items;
	request->exclusion_count = terms->exclusions.count;
	request->includes = terms->includes.items;
	request->include_count = terms->includes.count;
	request->wishes = terms->wishes.items;
	request->wish_count = terms->wishes.count;
	request->ceilings = terms->ceilings.items;
	request->ceiling_count = terms->ceilings.count;
	request->srlg_costs = terms->srlg_costs.items;
	request->srlg_cost_count = terms->srlg_costs.count;
	return is_consistent(terms, error);
}

void
path_terms_free(struct path_terms *terms)
{
	vec_free(&terms->exclusions);
	vec_free(&terms->includes);
	vec_free(&terms->wishes);
	vec_free(&terms->ceilings);
	vec_free(&terms->srlg_costs);
	vec_free(&terms->pending);
	arena_free(&terms->arena);
}

const char *
path_gauge_keyword(unsigned gauge)
{
	static const char *const keywords[TED_GAUGES] = {
		"te",   "igp",       "hops",      "delay",       "delay-variation",
		"loss", "min-delay", "max-delay", "utilisation", "reserved-utilisation",
	};

	return keywords[gauge];
}

struct units_text
path_constraint_keyword(unsigned constraint)
{
	/* From PATH_BANDWIDTH up. */
	static const char *const keywords[] = {
		"bandwidth",        "affinities",    "exclusions", "inclusions", "link-protection",
		"local-protection", "bidirectional", "algorithm",  "sr",         "msd",
		"disjoint",         "split",
	};
	unsigned bit = (unsigned)__builtin_ctz(constraint), gauge = bit - TED_METRICS;
	struct units_text text;

	if (bit < TED_METRICS)
		snprintf(text.s, sizeof(text.s), "max-%s", path_gauge_keyword(bit));
	else if (gauge < TED_GAUGES)
		snprintf(text.s, sizeof(text.s), "max-%s%s",
			 gauge < TED_GAUGE_UTILISATION ? "link-" : "", path_gauge_keyword(gauge));
	else
		snprintf(text.s, sizeof(text.s), "%s", keywords[gauge - TED_GAUGES]);
	return text;
}
