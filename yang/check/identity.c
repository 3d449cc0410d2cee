#include "yang/check/identity.h"

#include <libyang/plugins_types.h>
#include <stdio.h>
#include <string.h>

#include "yang/bytes.h"
#include "yang/check/older.h"

struct search {
	const struct lysc_type_identityref *type;
	const struct lys_module *inherited;
	struct yang_name name;
	struct yang_choice choice;
};

/* RFC 7950 section 9.10.2: a value is derived from all of the bases. */
static bool
has_other_bases(const struct lysc_type_identityref *type, const struct lysc_ident *identity)
{
	for (LY_ARRAY_COUNT_TYPE i = 1; i < LY_ARRAY_COUNT(type->bases); i++)
		if (lyplg_type_identity_isderived(type->bases[i], identity) != LY_SUCCESS)
			return false;
	return true;
}

static void
search_derived(struct search *search, const struct lysc_ident *base)
{
	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(base->derived); i++) {
		const struct lysc_ident *identity = base->derived[i];

		if (strcmp(identity->name, search->name.local) == 0 &&
		    has_other_bases(search->type, identity))
			yang_choice_offer(
				&search->choice, identity,
				yang_name_fit(&search->name, identity->module, search->inherited));
		search_derived(search, identity);
	}
}

static bool
search_older(struct search *search)
{
	const char *name = yang_older_identity(&search->name);
	struct search again = { .type = search->type };

	if (!name)
		return false;
	yang_name_parse(&again.name, name, strlen(name));
	search_derived(&again, search->type->bases[0]);
	if (again.choice.best)
		search->choice = again.choice;
	return again.choice.best != NULL;
}

static void
suggest_derived(struct yang_suggestion *suggestion, const struct lysc_ident *base)
{
	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(base->derived); i++) {
		yang_suggestion_offer(suggestion, base->derived[i]->name);
		suggest_derived(suggestion, base->derived[i]);
	}
}

static bool
accept_unknown(const struct search *search, bool admits_foreign, struct yang_report *report,
	       struct error *why)
{
	const struct lysc_ident *base = search->type->bases[0];
	struct yang_suggestion suggestion = { .given = search->name.local };

	if (admits_foreign && is_identifier(search->name.local, search->name.local_length) &&
	    yang_name_is_foreign(&search->name, base->module->ctx)) {
		yang_unknown(report, report->loss == YANG_DROPPED ? YANG_KEPT : YANG_SKIPPED,
			     "\"%s\", a %s of an unknown module", search->name.text, base->name);
		return true;
	}
	suggest_derived(&suggestion, base);
	return error_set(why, "it is no known %s%s", base->name, yang_hint(suggestion.best).s);
}

bool
yang_identity_resolve(struct yang_data *leaf, const struct lysc_type_identityref *type,
		      bool admits_foreign, struct arena *arena, struct yang_report *report,
		      struct error *why)
{
	struct search search = { .type = type, .inherited = leaf->schema->module };
	const struct lysc_ident *identity;
	bool is_older;
	size_t size;
	char *text;

	yang_name_parse(&search.name, leaf->text, strlen(leaf->text));
	search_derived(&search, type->bases[0]);
	is_older = search.choice.fit <= YANG_FIT_WRONG && search_older(&search);
	if (!search.choice.best)
		return accept_unknown(&search, admits_foreign, report, why);
	identity = search.choice.best;
	if (search.choice.is_tied)
		return error_set(why, "several modules define it; write \"MODULE:%s\"",
				 identity->name);
	if (is_older)
		yang_repaired(report, YANG_REPAIR_OLDER, identity->name);
	else
		yang_report_fit(report, search.choice.fit, identity->name);
	if (search.name.module_length && search.choice.fit == YANG_FIT_EXACT)
		return true;
	size = strlen(identity->module->name) + strlen(identity->name) + sizeof(":");
	text = arena_alloc(arena, size, 1);
	if (!text)
		return yang_no_memory(report);
	snprintf(text, size, "%s:%s", identity->module->name, identity->name);
	leaf->text = text;
	return true;
}
