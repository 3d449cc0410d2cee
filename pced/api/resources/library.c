/* The YANG library (RFC 8525), from which a client learns the modules. */
#include "pced/api/resources/all.h"
#include "pced/daemon.h"

#define SET "built-in"

static void
describe_module(struct yang_builder *b, struct yang_data *set, const struct lys_module *module)
{
	struct yang_data *entry =
		yang_add(b, set, module->implemented ? "module" : "import-only-module");
	const struct lysp_feature *feature = NULL;
	uint32_t index = 0;

	yang_put(b, entry, "name", module->name);
	yang_put(b, entry, "revision",
		 module->revision || module->implemented ? module->revision : "");
	yang_put(b, entry, "namespace", module->ns);
	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(module->parsed->includes); i++)
		yang_put(b, entry, "submodule/name", module->parsed->includes[i].name);
	while (module->implemented &&
	       (feature = lysp_feature_next(feature, module->parsed, &index)))
		if (feature->flags & LYS_FENABLED)
			yang_put(b, entry, "feature", feature->name);
}

static void
describe(struct yang_builder *b, struct yang_data *library, struct daemon *daemon,
	 UNUSED const void *item)
{
	struct yang_data *set = yang_add(b, library, "module-set");
	struct yang_data *schema = yang_add(b, library, "schema");
	struct yang_data *datastore = yang_add(b, library, "datastore");
	const struct lys_module *module;
	uint32_t index = 0;
	char id[16];

	yang_put(b, set, "name", SET);
	while ((module = ly_ctx_get_module_iter(daemon->schema, &index)))
		describe_module(b, set, module);
	yang_put(b, schema, "name", SET);
	yang_put(b, schema, "module-set", SET);
	yang_put(b, datastore, "name", "ietf-datastores:operational");
	yang_put(b, datastore, "schema", SET);
	snprintf(id, sizeof(id), "%u", ly_ctx_get_change_count(daemon->schema));
	yang_put(b, library, "content-id", id);
}

const struct api_resource library_resource = {
	.path = "/ietf-yang-library:yang-library",
	.describe = describe,
};
