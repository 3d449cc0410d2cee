#include "yang/name.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define LONGEST_SUGGESTED 63

void
yang_name_parse(struct yang_name *name, const char *text, size_t length)
{
	const char *colon;

	length = MIN(length, sizeof(name->text) - 1);
	memcpy(name->text, text, length);
	name->text[length] = '\0';
	colon = memrchr(name->text, ':', length);
	name->module_length = colon ? (size_t)(colon - name->text) : 0;
	name->local = name->module_length ? colon + 1 : name->text;
	name->local_length = length - (size_t)(name->local - name->text);
}

bool
yang_name_has_module(const struct yang_name *name, const char *module)
{
	return strncmp(module, name->text, name->module_length) == 0 &&
	       !module[name->module_length];
}

static bool
abbreviates(const struct yang_name *name, const struct lys_module *module)
{
	static const char ietf[] = "ietf-";

	return yang_name_has_module(name, module->prefix) ||
	       (strncmp(module->name, ietf, strlen(ietf)) == 0 &&
		yang_name_has_module(name, module->name + strlen(ietf)));
}

bool
yang_name_is_foreign(const struct yang_name *name, const struct ly_ctx *context)
{
	const struct lys_module *module;
	uint32_t index = 0;

	if (!name->module_length)
		return false;
	while ((module = ly_ctx_get_module_iter(context, &index)))
		if (yang_name_has_module(name, module->name) || abbreviates(name, module))
			return false;
	return true;
}

enum yang_fit
yang_name_fit(const struct yang_name *name, const struct lys_module *owner,
	      const struct lys_module *inherited)
{
	if (!name->module_length)
		return owner == inherited ? YANG_FIT_EXACT : YANG_FIT_MISSING;
	if (yang_name_has_module(name, owner->name))
		return YANG_FIT_EXACT;
	if (abbreviates(name, owner))
		return YANG_FIT_PREFIX;
	return yang_name_is_foreign(name, owner->ctx) ? YANG_FIT_NONE : YANG_FIT_WRONG;
}

void
yang_choice_offer(struct yang_choice *choice, const void *candidate, enum yang_fit fit)
{
	if (fit > choice->fit)
		*choice = (struct yang_choice){ .best = candidate, .fit = fit };
	else if (choice->best && fit == choice->fit && candidate != choice->best)
		choice->is_tied = true;
}

void
yang_report_fit(struct yang_report *report, enum yang_fit fit, const char *example)
{
	if (fit == YANG_FIT_WRONG)
		yang_repaired(report, YANG_REPAIR_MODULE_WRONG, example);
	else if (fit == YANG_FIT_MISSING)
		yang_repaired(report, YANG_REPAIR_MODULE_MISSING, example);
	else if (fit == YANG_FIT_PREFIX)
		yang_repaired(report, YANG_REPAIR_MODULE_PREFIX, example);
}

static bool
looks_alike(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b) || (a == '_' && b == '-');
}

/* Insertions, deletions, replacements and swaps of neighbours. */
static size_t
edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
	uint8_t cost[LONGEST_SUGGESTED + 1][LONGEST_SUGGESTED + 1];

	for (size_t i = 0; i <= a_length; i++) {
		for (size_t j = 0; j <= b_length; j++) {
			int least = (int)(i + j);

			if (i && j)
				least = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1,
					    cost[i - 1][j - 1] + !looks_alike(a[i - 1], b[j - 1]));
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				least = MIN(least, cost[i - 2][j - 2] + 1);
			cost[i][j] = (uint8_t)least;
		}
	}
	return cost[a_length][b_length];
}

void
yang_suggestion_offer(struct yang_suggestion *suggestion, const char *candidate)
{
	size_t given_length = strlen(suggestion->given), length = strlen(candidate), distance;
	bool is_close;

	if (given_length > LONGEST_SUGGESTED || length > LONGEST_SUGGESTED)
		return;
	distance = edit_distance(suggestion->given, given_length, candidate, length);
	/* A few slips; a word in front; or a shortening, as "te-metric" is of "te-igp-metric". */
	is_close = distance <= 1 + given_length / 6 ||
		   (length + distance == given_length && distance <= length &&
		    suggestion->given[distance - 1] == '-' &&
		    strcmp(suggestion->given + distance, candidate) == 0) ||
		   (given_length + distance == length && distance <= given_length);
	if (is_close && (!suggestion->best || distance < suggestion->distance)) {
		suggestion->best = candidate;
		suggestion->distance = distance;
	}
}

struct yang_hint
yang_hint(const char *meant)
{
	struct yang_hint hint = { "" };

	if (meant)
		snprintf(hint.s, sizeof(hint.s), "; did you mean \"%s\"?", meant);
	return hint;
}
