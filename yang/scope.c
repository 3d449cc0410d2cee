#include "yang/scope.h"

#include <ctype.h>
#include <stdlib.h>

#include "yang/bytes.h"

static const char *
module_of(const struct ly_ctx *context, const char *uri)
{
	const struct lys_module *module = ly_ctx_get_module_implemented_ns(context, uri);

	if (module)
		return module->name;
	if (has_prefix(uri, strlen(uri), YANG_IETF_NAMESPACE))
		return uri + strlen(YANG_IETF_NAMESPACE);
	return strcmp(uri, "urn:ietf:params:xml:ns:netconf:base:1.0") == 0 ? "ietf-netconf" : uri;
}

bool
yang_scope_declare(struct yang_scope *scope, const char *prefix, const char *uri, size_t depth)
{
	size_t prefix_size = strlen(prefix) + 1, uri_size = strlen(uri) + 1;
	char *copy = malloc(prefix_size + uri_size);

	if (!copy)
		return false;
	memcpy(copy, prefix, prefix_size);
	uri = memcpy(copy + prefix_size, uri, uri_size);
	scope->bindings[scope->count++] =
		(struct yang_binding){ copy, uri, module_of(scope->context, uri), depth };
	return true;
}

void
yang_scope_leave(struct yang_scope *scope, size_t depth)
{
	while (scope->count && scope->bindings[scope->count - 1].depth >= depth)
		free(scope->bindings[--scope->count].prefix);
}

const struct yang_binding *
yang_scope_find(const struct yang_scope *scope, const char *prefix, size_t length)
{
	for (size_t i = scope->count; i--;) {
		const struct yang_binding *binding = &scope->bindings[i];

		if (strncmp(binding->prefix, prefix, length) == 0 && !binding->prefix[length])
			return binding;
	}
	return NULL;
}

bool
yang_scope_qualify(const struct yang_scope *scope, const char *name, struct writer *out)
{
	const char *colon = strchr(name, ':');
	const struct yang_binding *binding =
		yang_scope_find(scope, name, colon ? (size_t)(colon - name) : 0);

	if (binding && binding->module[0]) {
		put_text(out, binding->module);
		wr_u8(out, ':');
		name = colon ? colon + 1 : name;
	}
	put_text(out, name);
	return binding || !colon;
}

bool
yang_path_next_step(const char *path, struct yang_step *step)
{
	size_t length;

	for (; *path && !isalpha((unsigned char)*path) && *path != '_'; path++)
		if ((*path == '\'' || *path == '"') && !(path = strchr(path + 1, *path)))
			return false;
	length = strcspn(path, ":/[]= ");
	*step = (struct yang_step){ .start = path, .name = path };
	if (path[length] == ':') {
		step->prefix_length = length;
		step->name += length + 1;
	}
	return *path != '\0';
}

void
yang_scope_qualify_path(const struct yang_scope *scope, const char *path, struct writer *out)
{
	const char *module = "";
	struct yang_step step;

	while (yang_path_next_step(path, &step)) {
		const struct yang_binding *binding =
			yang_scope_find(scope, step.start, step.prefix_length);
		const char *name = binding ? step.name : step.start;

		wr_bytes(out, path, (size_t)(step.start - path));
		if (binding && strcmp(binding->module, module) != 0) {
			module = binding->module;
			wr_printf(out, "%s:", module);
		}
		path = step.name + strcspn(step.name, "/[]= ");
		wr_bytes(out, name, (size_t)(path - name));
	}
	put_text(out, path);
}

void
yang_scope_qualify_xpath(const struct yang_scope *scope, const char *text, struct writer *out)
{
	for (size_t length; *text; text += length) {
		const char *quote = *text == '\'' || *text == '"' ? strchr(text + 1, *text) : NULL;
		const struct yang_binding *binding = NULL;

		length = strcspn(text, ":/[]()|,=!<>*'\" \t\r\n");
		if (length && text[length] == ':')
			binding = yang_scope_find(scope, text, length);
		length = quote ? (size_t)(quote - text) + 1 : MAX(length, 1);
		if (binding)
			put_text(out, binding->module);
		else
			wr_bytes(out, text, length);
	}
}
