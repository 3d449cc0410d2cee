/*
 * What a client learns about the server: the YANG library, also in its older form (RFC 8525), and
 * the capabilities (RFC 8040 section 9.1).
 */
#include <inttypes.h>
#include <string.h>

#include "base/table.h"
#include "pced/api/resources/all.h"
#include "pced/api/restconf.h"
#include "pced/daemon.h"

#define SET "built-in"
#define CAPABILITY "urn:ietf:params:restconf:capability:"

struct listing {
	struct exchange *exchange;
	bool is_older; /* there, the revision is a key, and the URL is called "schema" */
};

static void
identify(const struct listing *listing, struct yang_data *entry, const char *name,
	 const char *revision, bool needs_revision)
{
	struct yang_builder *b = &listing->exchange->builder;
	struct writer url = { 0 };

	yang_put(b, entry, "name", name);
	yang_put(b, entry, "revision", !revision && needs_revision ? "" : revision);
	exchange_write_origin(listing->exchange, &url);
	wr_printf(&url, RESTCONF_ROOT SCHEMA_FOLDER "/%s%s%s.yang", name, revision ? "@" : "",
		  revision ? revision : "");
	yang_put(b, entry, listing->is_older ? "schema" : "location", wr_text(&url));
	if (url.failed)
		yang_run_out(b);
	wr_free(&url);
}

static void
describe_changes(const struct listing *listing, struct yang_data *entry,
		 const struct lys_module *module)
{
	struct yang_builder *b = &listing->exchange->builder;
	const struct lysp_feature *feature = NULL;
	uint32_t index = 0;

	while ((feature = lysp_feature_next(feature, module->parsed, &index)))
		if (feature->flags & LYS_FENABLED)
			yang_put(b, entry, "feature", feature->name);
	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(module->deviated_by); i++) {
		const struct lys_module *other = module->deviated_by[i];

		if (listing->is_older)
			yang_put(b, yang_entry(b, entry, "deviation", other->name), "revision",
				 other->revision ? other->revision : "");
		else
			yang_put(b, entry, "deviation", other->name);
	}
}

static void
describe_module(const struct listing *listing, struct yang_data *set,
		const struct lys_module *module)
{
	struct yang_builder *b = &listing->exchange->builder;
	bool is_listed_apart = !module->implemented && !listing->is_older;
	struct yang_data *entry =
		yang_add(b, set, is_listed_apart ? "import-only-module" : "module");

	identify(listing, entry, module->name, module->revision,
		 is_listed_apart || listing->is_older);
	yang_put(b, entry, "namespace", module->ns);
	if (listing->is_older)
		yang_put(b, entry, "conformance-type",
			 module->implemented ? "implement" : "import");
	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(module->parsed->includes); i++) {
		const struct lysp_submodule *submodule = module->parsed->includes[i].submodule;

		identify(listing, yang_add(b, entry, "submodule"), submodule->name,
			 submodule->revs ? submodule->revs[0].date : NULL, listing->is_older);
	}
	if (module->implemented)
		describe_changes(listing, entry, module);
}

static uint64_t
digest_text(uint64_t digest, const char *text)
{
	return digest * 31 + (text ? digest_bytes((const uint8_t *)text, strlen(text)) : 0);
}

/* The id changes with any module's revision. */
static void
describe_modules(const struct listing *listing, struct yang_data *set, struct yang_data *top,
		 const char *id_name)
{
	struct yang_builder *b = &listing->exchange->builder;
	const struct ly_ctx *offered = daemon_offered_schema(listing->exchange->daemon);
	const struct lys_module *module;
	uint64_t digest = 0;
	uint32_t index = 0;
	char id[24];

	while ((module = ly_ctx_get_module_iter(offered, &index))) {
		describe_module(listing, set, module);
		digest = digest_text(digest_text(digest, module->name), module->revision);
	}
	snprintf(id, sizeof(id), "%016" PRIx64, digest);
	yang_put(b, top, id_name, id);
}

static void
describe_library(struct exchange *exchange, struct yang_data *library)
{
	static const char *const datastores[] = { "ietf-datastores:running",
						  "ietf-datastores:intended",
						  "ietf-datastores:operational" };
	struct yang_builder *b = &exchange->builder;

	describe_modules(&(struct listing){ exchange, false },
			 yang_entry(b, library, "module-set", SET), library, "content-id");
	yang_put(b, yang_entry(b, library, "schema", SET), "module-set", SET);
	for (size_t i = 0; i < COUNT_OF(datastores); i++)
		yang_put(b, yang_entry(b, library, "datastore", datastores[i]), "schema", SET);
}

const struct api_resource library_resource = {
	.path = "/ietf-yang-library:yang-library",
	.describe_to = describe_library,
};

static void
describe_older_library(struct exchange *exchange, struct yang_data *library)
{
	describe_modules(&(struct listing){ exchange, true }, library, library, "module-set-id");
}

const struct api_resource older_library_resource = {
	.path = "/ietf-yang-library:modules-state",
	.describe_to = describe_older_library,
};

static void
describe_capabilities(struct yang_builder *b, struct yang_data *capabilities,
		      UNUSED struct daemon *daemon, UNUSED const void *item)
{
	static const char *const names[] = {
		CAPABILITY "defaults:1.0?basic-mode=explicit",
		CAPABILITY "depth:1.0",
		CAPABILITY "fields:1.0",
		CAPABILITY "filter:1.0",
		CAPABILITY "with-defaults:1.0",
		CAPABILITY "with-operational-defaults:1.0",
		CAPABILITY "yang-patch:1.0",
	};

	for (size_t i = 0; i < COUNT_OF(names); i++)
		yang_put(b, capabilities, "capability", names[i]);
}

const struct api_resource capabilities_resource = {
	.path = "/ietf-restconf-monitoring:restconf-state/capabilities",
	.describe = describe_capabilities,
};
