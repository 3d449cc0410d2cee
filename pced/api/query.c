#include "pced/api/query.h"

#include <string.h>

/* libevent would cut a value at %00, and it compares names without their case. */
bool
query_read(struct exchange *exchange)
{
	const char *query = evhttp_uri_get_query(evhttp_request_get_evhttp_uri(exchange->request));

	if (query && (strstr(query, "%00") || evhttp_parse_query_str(query, &exchange->query) != 0))
		return exchange_fail(exchange, API_INVALID, "the query is not NAME=VALUE&...");
	for (const struct evkeyval *each = exchange->query.tqh_first; each;
	     each = each->next.tqe_next)
		if (exchange_parameter(exchange, each->key) != each->value)
			return exchange_fail(exchange, API_INVALID,
					     "the query parameter \"%s\" is repeated", each->key);
	return true;
}

static const char *const *
find(const char *const *texts, const char *text)
{
	for (; texts && *texts; texts++)
		if (strcmp(*texts, text) == 0)
			return texts;
	return NULL;
}

static void
write_list(struct writer *out, const char *const *texts)
{
	for (; texts && *texts; texts++)
		wr_printf(out, "%s%s", out->length ? ", " : "", *texts);
}

bool
query_check(struct exchange *exchange, const char *const *names, const char *const *more_names)
{
	const struct evkeyval *each = exchange->query.tqh_first;
	struct writer known = { 0 };

	while (each && (find(names, each->key) || find(more_names, each->key)))
		each = each->next.tqe_next;
	if (!each)
		return true;
	write_list(&known, names);
	write_list(&known, more_names);
	exchange_fail(exchange, API_INVALID, "the query parameter \"%s\" is not supported here%s%s",
		      each->key, known.length ? "; these are: " : "", wr_text(&known));
	wr_free(&known);
	return false;
}

bool
query_choose(struct exchange *exchange, const char *name, const char *const *values,
	     unsigned *index)
{
	const char *text = exchange_parameter(exchange, name);
	const char *const *found = text ? find(values, text) : NULL;
	struct writer known = { 0 };

	if (found)
		*index = (unsigned)(found - values);
	if (found || !text)
		return true;
	write_list(&known, values);
	exchange_fail(exchange, API_INVALID, "\"%s\" must be one of %s", name, wr_text(&known));
	wr_free(&known);
	return false;
}
