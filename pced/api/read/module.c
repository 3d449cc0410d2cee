/* The text of a module or submodule, as it is in force (RFC 8040 section 3.7). */
#include <string.h>

#include "pced/api/query.h"
#include "pced/api/restconf.h"
#include "pced/daemon.h"

static void
send_text(struct exchange *exchange, const struct lys_module *module,
	  const struct lysp_submodule *submodule)
{
	struct writer body = { 0 };
	struct ly_out *out = NULL;
	char *text = NULL;

	if (ly_out_new_memory(&text, 0, &out) == LY_SUCCESS &&
	    (module ? lys_print_module(out, module, LYS_OUT_YANG, 0, 0)
		    : lys_print_submodule(out, submodule, LYS_OUT_YANG, 0, 0)) == LY_SUCCESS) {
		wr_bytes(&body, text, strlen(text));
		exchange_reply_with(exchange, STATUS_OK, "application/yang", &body);
	} else {
		exchange_no_memory(exchange);
	}
	ly_out_free(out, NULL, true);
}

/* Cuts up `file`. */
static void
serve(struct exchange *exchange, char *file)
{
	const struct ly_ctx *context = daemon_offered_schema(exchange->daemon);
	const struct lysp_submodule *submodule = NULL;
	const struct lys_module *module = NULL;
	char *suffix = strrchr(file, '.');

	if (suffix && strcmp(suffix, ".yang") == 0) {
		const char *name;

		*suffix = '\0';
		name = strsep(&file, "@");
		module = file ? ly_ctx_get_module(context, name, file)
			      : ly_ctx_get_module_latest(context, name);
		submodule = file ? ly_ctx_get_submodule(context, name, file)
				 : ly_ctx_get_submodule_latest(context, name);
	}
	if (module || submodule)
		send_text(exchange, module, submodule);
	else
		exchange_fail(exchange, API_NOT_FOUND,
			      "no such module; ietf-yang-library:yang-library has their URLs");
}

void
restconf_get_module(struct exchange *exchange, const char *file)
{
	char *decoded;

	if (!restconf_check_method(exchange, READING_METHODS) || !query_check(exchange, NULL, NULL))
		return;
	decoded = evhttp_uridecode(file, false, NULL);
	if (decoded)
		serve(exchange, decoded);
	else
		exchange_no_memory(exchange);
	free(decoded);
}
