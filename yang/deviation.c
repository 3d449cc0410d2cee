#include "yang/deviation.h"

#include <libyang/libyang.h>
#include <string.h>

/* Whether the last step before `*end` has this name; then `*end` moves before that step. */
static bool
take_step(const char *path, const char **end, const char *name)
{
	size_t length = strlen(name);
	const char *start = (size_t)(*end - path) > length ? *end - length : NULL;

	if (!start || start[-1] != ':' || strncmp(start, name, length) != 0)
		return false;
	*end = memrchr(path, '/', (size_t)(start - path));
	return *end != NULL;
}

static bool
leads_to(const char *path, const struct lysc_node *parent, const char *name)
{
	const char *end = path + strlen(path);

	if (!take_step(path, &end, name))
		return false;
	for (; parent; parent = parent->parent)
		if (!take_step(path, &end, parent->name))
			return false;
	return end == path;
}

bool
yang_refuse_deviated(const struct lysc_node *parent, const char *name,
		     const struct yang_data *culprit, struct yang_report *report)
{
	const struct lys_module *module =
		parent ? ly_ctx_get_module_implemented(parent->module->ctx, "pced-deviations")
		       : NULL;
	const struct lysp_deviation *all = module ? module->parsed->deviations : NULL;

	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(all); i++)
		if (leads_to(all[i].nodeid, parent, name))
			return !yang_refuse(report, YANG_FAULT_UNSUPPORTED, culprit,
					    "\"%s\" is not supported. %s", name,
					    all[i].dsc ? all[i].dsc : "");
	return false;
}
