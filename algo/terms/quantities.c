/* The terms that take numbers and keywords.  A repeated limit adds to the earlier, so none is lost.
 */
#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "algo/terms/setters.h"

#define EXPECTED_METRIC "expected te, igp, hops, delay, delay-variation, loss or min-delay"

/* `count` if the text is none of them.  NULL entries are skipped. */
static unsigned
keyword_among(const char *text, const char *const *keywords, unsigned count)
{
	unsigned index = 0;

	while (index < count && !(keywords[index] && strcasecmp(text, keywords[index]) == 0))
		index++;
	return index;
}

/* The gauge that the text names up to `end`, else TED_GAUGES. */
static unsigned
gauge_named(const char *text, char end)
{
	const char *stop = strchr(text, end);
	size_t length = stop ? (size_t)(stop - text) : 0;

	for (unsigned gauge = 0; gauge < TED_GAUGES; gauge++)
		if (strlen(path_gauge_keyword(gauge)) == length &&
		    strncasecmp(text, path_gauge_keyword(gauge), length) == 0)
			return gauge;
	return TED_GAUGES;
}

static bool
percent_parse(const char *text, double *percent)
{
	size_t length = strspn(text, "0123456789.e-");
	char *end;

	*percent = strtod(text, &end);
	return isdigit((unsigned char)*text) && end == text + length && *percent <= 1000 &&
	       (*end == '\0' || strcmp(end, "%") == 0);
}

/* In the unit of a link's gauge, or with `is_of_path` in that of a path's metric. */
static const char *
parse_limit(unsigned gauge, bool is_of_path, const char *text, uint64_t *limit)
{
	double percent;

	if (gauge <= TED_METRIC_HOPS)
		return number_parse(text, INT64_MAX, limit) ? NULL : "expected a whole number";
	if (gauge != TED_METRIC_LOSS && gauge < TED_GAUGE_UTILISATION)
		return delay_parse(text, limit) ? NULL : "expected a time, such as 5ms or 800us";
	if (!percent_parse(text, &percent))
		return "expected a percentage, such as 0.1%";
	/* The nudge keeps a decimal that is exactly a whole number of steps from rounding down. */
	*limit = is_of_path ? path_loss_bound(percent)
			    : (uint64_t)floor(percent * TED_PERCENT + 1e-4);
	return NULL;
}

static void
tighten(struct path_bound *bound, uint64_t limit)
{
	*bound = (struct path_bound){ true, bound->is_set ? MIN(bound->limit, limit) : limit };
}

const char *
term_bound(struct path_terms *terms, const struct path_term *term, const char *text)
{
	uint64_t limit;
	const char *fault = parse_limit(term->which, true, text, &limit);

	if (!fault)
		tighten(&terms->request.bounds[term->which], limit);
	return fault;
}

const char *
term_ceiling(struct path_terms *terms, const struct path_term *term, const char *text)
{
	bool names_gauge = term->which == TED_GAUGES;
	unsigned gauge = names_gauge ? gauge_named(text, '=') : term->which;
	uint64_t limit;
	const char *fault;

	if (gauge == TED_GAUGES)
		return "expected a metric or max-delay, then = and its limit";
	fault = parse_limit(gauge, false, names_gauge ? strchr(text, '=') + 1 : text, &limit);
	if (!fault && !vec_push(&terms->ceilings,
				(struct path_ceiling){ gauge, (uint32_t)MIN(limit, UINT32_MAX) }))
		return TERM_NO_MEMORY;
	return fault;
}

const char *
term_msd(struct path_terms *terms, const struct path_term *term, const char *text)
{
	uint64_t limit;

	(void)term;
	if (!number_parse(text, INT64_MAX, &limit))
		return "expected a whole number";
	tighten(&terms->request.max_segments, limit);
	return NULL;
}

const char *
term_metric(struct path_terms *terms, const struct path_term *term, const char *text)
{
	unsigned metric = gauge_named(text, '\0');

	(void)term;
	if (metric >= TED_METRICS)
		return EXPECTED_METRIC;
	terms->request.objective = (enum ted_metric)metric;
	terms->has_metric = true;
	return NULL;
}

const char *
term_weight(struct path_terms *terms, const struct path_term *term, const char *text)
{
	unsigned metric = gauge_named(text, '=');
	uint64_t weight;

	(void)term;
	if (metric >= TED_METRICS)
		return EXPECTED_METRIC ", then = and a weight";
	if (!number_parse(strchr(text, '=') + 1, UINT8_MAX, &weight) || weight == 0)
		return "expected a weight of 1 to 255";
	terms->request.weights[metric] = (uint8_t)weight;
	return NULL;
}

const char *
term_objective(struct path_terms *terms, const struct path_term *term, const char *text)
{
	static const char *const keywords[] = {
		[PATH_ANY_BOTTLENECK] = "cost",
		[PATH_LEAST_LOAD] = "load",
		[PATH_MOST_RESIDUAL] = "residual",
		[PATH_LEAST_UTILISATION] = "utilisation",
		[PATH_LEAST_RESERVED_UTILISATION] = "reserved-utilisation",
	};
	unsigned bottleneck = keyword_among(text, keywords, COUNT_OF(keywords));

	(void)term;
	if (bottleneck == COUNT_OF(keywords))
		return "expected cost, load, residual, utilisation or reserved-utilisation";
	terms->request.bottleneck = (enum path_bottleneck)bottleneck;
	return NULL;
}

const char *
term_tie_break(struct path_terms *terms, const struct path_term *term, const char *text)
{
	static const char *const keywords[] = {
		[PATH_MIN_FILL] = "min-fill",
		[PATH_MAX_FILL] = "max-fill",
		[PATH_RANDOM] = "random",
	};
	struct path_request *request = &terms->request;
	unsigned metric = gauge_named(text, '\0'),
		 last = keyword_among(text, keywords, COUNT_OF(keywords));

	(void)term;
	if (request->tie_breaker)
		return "nothing can follow min-fill, max-fill or random";
	if (last < COUNT_OF(keywords))
		request->tie_breaker = (enum path_tie_breaker)last;
	else if (metric >= TED_METRICS)
		return "expected a metric, min-fill, max-fill or random";
	else if (!memchr(request->tie_metrics, (int)metric, request->tie_metric_count))
		request->tie_metrics[request->tie_metric_count++] = (uint8_t)metric;
	return NULL;
}

const char *
term_seed(struct path_terms *terms, const struct path_term *term, const char *text)
{
	uint64_t seed;

	(void)term;
	if (!number_parse(text, UINT32_MAX, &seed))
		return "expected a whole number of 32 bits";
	terms->request.seed = (uint32_t)seed;
	return NULL;
}

const char *
term_bandwidth(struct path_terms *terms, const struct path_term *term, const char *text)
{
	(void)term;
	return bandwidth_parse(text, &terms->request.bandwidth)
		       ? NULL
		       : "expected bits per second, such as 10G or 400M";
}

const char *
term_priority(struct path_terms *terms, const struct path_term *term, const char *text)
{
	uint64_t priority;

	(void)term;
	if (!number_parse(text, TED_PRIORITIES - 1, &priority))
		return "expected 0 to 7";
	terms->request.priority = (uint8_t)priority;
	return NULL;
}

const char *
term_link_protection(struct path_terms *terms, const struct path_term *term, const char *text)
{
	(void)term;
	for (enum ted_protection protection = 0; protection < TED_PROTECTIONS; protection++) {
		if (strcasecmp(text, ted_protection_name(protection)) == 0) {
			terms->request.least_protection =
				MAX(terms->request.least_protection, protection);
			return NULL;
		}
	}
	return "expected extra-traffic, unprotected, shared, 1-for-1, 1-plus-1 or enhanced";
}

const char *
term_local_protection(struct path_terms *terms, const struct path_term *term, const char *text)
{
	/* By the flags of RFC 9488: L is the low bit, and E the high one. */
	static const char *const keywords[] = { "avoided", "preferred", "forbidden", "required" };
	unsigned flags = keyword_among(text, keywords, COUNT_OF(keywords));

	(void)term;
	if (flags == COUNT_OF(keywords))
		return "expected required, preferred, avoided or forbidden";
	terms->request.prefers_protection = flags & 1;
	terms->request.enforces_protection = flags & 2;
	return NULL;
}

const char *
term_algorithm(struct path_terms *terms, const struct path_term *term, const char *text)
{
	uint64_t number;

	if (!number_parse(text, UINT8_MAX, &number) || (number > 1 && number < 128))
		return "expected 0 (SPF), 1 (strict SPF) or a flexible algorithm, 128 to 255";
	terms->request.algorithm = (struct path_algorithm){ .is_set = true,
							    .is_preferred = term->which,
							    .number = (uint8_t)number };
	return NULL;
}

const char *
term_switch(struct path_terms *terms, const struct path_term *term, const char *text)
{
	struct path_request *request = &terms->request;
	enum path_setup setup = term->which == TERM_SR_MPLS ? PATH_SR_MPLS : PATH_SRV6;

	(void)text;
	request->compresses_sids |= term->which == TERM_MICRO_SIDS;
	request->fewest_segments |= term->which == TERM_FEWEST_SEGMENTS;
	request->ignores_msd |= term->which == TERM_IGNORE_MSD;
	request->is_bidirectional |= term->which == TERM_BIDIRECTIONAL;
	if (term->which > TERM_MICRO_SIDS)
		return NULL;
	if (request->setup != PATH_RSVP_TE && request->setup != setup)
		return "a path is either SR-MPLS or SRv6";
	request->setup = setup;
	return NULL;
}
