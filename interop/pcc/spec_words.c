/* From the words that describe an LSP to its spec. */
#include <string.h>

#include "base/units.h"
#include "interop/pcc/spec.h"

#define SEPARATORS " \t\r\n,"
#define BOUND_PREFIX "max-"
#define FIRST_LABEL 16
#define LAST_LABEL 0xfffff

/* SPEC_METRICS if there is none of that name. */
static size_t
metric_named(const char *name)
{
	size_t i = 0;

	while (i < SPEC_METRICS && strcmp(spec_metrics[i].name, name) != 0)
		i++;
	return i;
}

static bool
parse_bound(struct lsp_spec *spec, size_t metric, const char *text, struct error *error)
{
	uint64_t value;

	if (spec_metrics[metric].type == PCEP_METRIC_DELAY) {
		if (!delay_parse(text, &value))
			return error_set(error, "'%s' is not a delay, such as 5ms", text);
	} else if (!number_parse(text, UINT64_MAX, &value)) {
		return error_set(error, "'%s' is not a whole number", text);
	}
	spec_set_bound(spec, metric, (float)value);
	return true;
}

static bool
parse_bandwidth(struct lsp_spec *spec, const char *text, struct error *error)
{
	uint64_t value;

	if (!bandwidth_parse(text, &value))
		return error_set(error, "'%s' is not a bandwidth, such as 10G", text);
	spec->bandwidth = (float)value;
	return true;
}

static bool
parse_priority(struct lsp_spec *spec, const char *text, struct error *error)
{
	size_t length = strlen(text);

	if ((length != 1 && (length != 3 || text[1] != '/')) || !strchr("01234567", text[0]) ||
	    !strchr("01234567", text[length - 1]))
		return error_set(error, "'%s' is not a priority from 0 to 7, or SETUP/HOLD", text);
	spec->lspa.setup_priority = (uint8_t)(text[0] - '0');
	spec->lspa.hold_priority = (uint8_t)(text[length - 1] - '0');
	spec->has_lspa = true;
	return true;
}

static bool
parse_mask(struct lsp_spec *spec, uint32_t *mask, const char *text, struct error *error)
{
	uint64_t value;

	if (!number_parse(text, UINT32_MAX, &value))
		return error_set(error, "'%s' is not a mask of 32 bits, such as 0x5", text);
	*mask = (uint32_t)value;
	spec->has_lspa = true;
	return true;
}

static bool
parse_minimized(struct lsp_spec *spec, const char *text, struct error *error)
{
	size_t metric = metric_named(text);

	if (metric == SPEC_METRICS)
		return error_set(error, "'%s' is not te, igp, hops, delay or sids", text);
	spec->minimized = spec_metrics[metric].type;
	return true;
}

static bool
parse_objective(struct lsp_spec *spec, const char *text, struct error *error)
{
	uint64_t value;

	if (!number_parse(text, UINT16_MAX, &value) || !value)
		return error_set(error, "'%s' is not the code of an objective function", text);
	spec->objective = (uint16_t)value;
	return true;
}

static bool
parse_number(const char *text, uint32_t least, uint32_t most, uint32_t *number, struct error *error)
{
	uint64_t value;

	if (!number_parse(text, most, &value) || value < least)
		return error_set(error, "'%s' is not a number from %u to %u", text, least, most);
	*number = (uint32_t)value;
	return true;
}

static bool
parse_binding(struct lsp_spec *spec, const char *text, struct error *error)
{
	spec->binding_label = 0;
	if (addr_parse(text, &spec->binding_sid) && spec->binding_sid.family == ADDR_IPV6)
		return true;
	spec->binding_sid = (struct addr){ 0 };
	return parse_number(text, FIRST_LABEL, LAST_LABEL, &spec->binding_label, error) ||
	       error_locate(error, "it is no SRv6 SID, and no label");
}

static bool
parse_disjointness(struct lsp_spec *spec, const char *text, struct error *error)
{
	/* In the order of their bits. */
	static const char *const names[] = { "link", "node", "srlg", "shortest-first", "strict" };

	spec->disjointness = 0;
	do {
		size_t length = strcspn(text, "+"), i = 0;

		while (i < COUNT_OF(names) &&
		       (strlen(names[i]) != length || strncmp(names[i], text, length) != 0))
			i++;
		if (i == COUNT_OF(names))
			return error_set(error,
					 "'%.*s' is not link, node, srlg, shortest-first or strict",
					 (int)length, text);
		spec->disjointness |= (uint8_t)(1U << i);
		text += length;
	} while (*text++);
	return true;
}

static bool
parse_algorithm(struct lsp_spec *spec, unsigned flags, const char *text, struct error *error)
{
	uint32_t number = 0;

	if (!parse_number(text, 0, UINT8_MAX, &number, error))
		return false;
	spec->algorithm = (struct pcep_algorithm){ (uint8_t)flags, (uint8_t)number };
	spec->has_algorithm = spec->has_lspa = true;
	return true;
}

/* The settings of PCEP's later extensions. */
static bool
parse_extension(struct lsp_spec *spec, const char *key, const char *value, struct error *error)
{
	uint32_t number = 0;
	bool is_good;

	if (strcmp(key, "color") == 0)
		return parse_number(value, 1, UINT32_MAX, &spec->color, error);
	if (strcmp(key, "preference") == 0)
		return parse_number(value, 0, UINT32_MAX, &spec->preference, error);
	if (strcmp(key, "binding") == 0)
		return parse_binding(spec, value, error);
	if (strcmp(key, "disjoint") == 0)
		return parse_disjointness(spec, value, error);
	if (strcmp(key, "algorithm") == 0)
		return parse_algorithm(spec, PCEP_ALGORITHM_STRICT, value, error);
	if (strcmp(key, "prefer-algorithm") == 0)
		return parse_algorithm(spec, 0, value, error);
	if (strcmp(key, "group") == 0) {
		is_good = parse_number(value, 1, PCEP_ALL_ASSOCIATIONS - 1, &number, error);
		spec->group = (uint16_t)number;
	} else if (strcmp(key, "class-type") == 0) {
		is_good = parse_number(value, 0, 7, &number, error);
		spec->class_type = (uint8_t)number;
	} else {
		is_good = error_set(error, "unknown setting; see --help");
	}
	return is_good;
}

static bool
parse_setting(struct spec_draft *draft, const char *key, const char *value, struct error *error)
{
	struct lsp_spec *spec = &draft->spec;
	size_t prefix = strlen(BOUND_PREFIX);

	if (strcmp(key, "bandwidth") == 0)
		return parse_bandwidth(spec, value, error);
	if (strcmp(key, "priority") == 0)
		return parse_priority(spec, value, error);
	if (strcmp(key, "exclude-any") == 0)
		return parse_mask(spec, &spec->lspa.exclude_any, value, error);
	if (strcmp(key, "include-any") == 0)
		return parse_mask(spec, &spec->lspa.include_any, value, error);
	if (strcmp(key, "include-all") == 0)
		return parse_mask(spec, &spec->lspa.include_all, value, error);
	if (strcmp(key, "minimize") == 0)
		return parse_minimized(spec, value, error);
	if (strcmp(key, "objective") == 0)
		return parse_objective(spec, value, error);
	if (strncmp(key, BOUND_PREFIX, prefix) == 0 && metric_named(key + prefix) < SPEC_METRICS)
		return parse_bound(spec, metric_named(key + prefix), value, error);
	if (strcmp(key, "name") == 0)
		spec->name = value;
	else if (strcmp(key, "from") == 0)
		draft->from = value;
	else if (strcmp(key, "to") == 0)
		draft->to = value;
	else
		return parse_extension(spec, key, value, error);
	return *value || error_set(error, "it needs a value");
}

/* The first word for a mode replaces the mode, and later ones add to it. */
static void
set_mode(struct spec_draft *draft, bool *mode)
{
	if (!draft->states_mode)
		draft->spec.requests = draft->spec.delegates = draft->spec.yields = false;
	draft->states_mode = true;
	*mode = true;
}

static bool
parse_word(struct spec_draft *draft, char *word, struct error *error)
{
	char *equals = strchr(word, '=');

	if (equals) {
		*equals = '\0';
		return parse_setting(draft, word, equals + 1, error) ||
		       error_locate(error, "%s", word);
	}
	if (strcmp(word, "sr") == 0)
		draft->spec.setup_type = PCEP_SETUP_SR;
	else if (strcmp(word, "srv6") == 0)
		draft->spec.setup_type = PCEP_SETUP_SRV6;
	else if (strcmp(word, "rsvp") == 0)
		draft->spec.setup_type = PCEP_SETUP_RSVP_TE;
	else if (strcmp(word, "request") == 0)
		set_mode(draft, &draft->spec.requests);
	else if (strcmp(word, "delegate") == 0)
		set_mode(draft, &draft->spec.delegates);
	else if (strcmp(word, "on-demand") == 0)
		set_mode(draft, &draft->spec.yields);
	else if (strcmp(word, "ipv6") == 0)
		draft->prefers_ipv6 = true;
	else if (!draft->from)
		draft->from = word;
	else if (!draft->to)
		draft->to = word;
	else
		return error_set(error, "unknown word '%s'; see --help", word);
	return true;
}

/* Ends the word at *text in place, without its quotes, and moves *text past it. */
static bool
cut_word(char **text, struct error *error)
{
	char *from = *text, *to = *text;
	bool is_quoted = false;

	for (; *from && (is_quoted || !strchr(SEPARATORS, *from)); from++) {
		if (*from == '"')
			is_quoted = !is_quoted;
		else
			*to++ = *from;
	}
	*text = *from ? from + 1 : from;
	*to = '\0';
	return !is_quoted || error_set(error, "a quotation mark is not closed");
}

bool
spec_parse(char *text, struct spec_draft *draft, struct error *error)
{
	draft->states_mode = false;
	for (;;) {
		char *word = text + strspn(text, SEPARATORS);

		if (!*word || *word == '#')
			return true;
		text = word;
		if (!cut_word(&text, error) || !parse_word(draft, word, error))
			return false;
	}
}
