#include "pced/api/events/terms.h"

#include <string.h>

#include "base/clock.h"
#include "pced/api/errors.h"
#include "pced/api/events/filter/raw.h"
#include "pced/api/events/subject.h"
#include "pced/api/media.h"
#include "pced/api/query.h"

#define CENTISECOND_MS 10
#define SHORTEST_PERIOD_MS 100

const char *const change_names[CHANGE_TYPES] = { "create", "delete", "insert", "move", "replace" };

static const char *const datastore_names[] = {
	[API_RUNNING] = "ietf-datastores:running",
	[API_INTENDED] = "ietf-datastores:intended",
	[API_OPERATIONAL] = "ietf-datastores:operational",
};

/* Subtree filters, and the nodes of the features that pced lacks. */
const char *const terms_raw_members[] = {
	"stream-subtree-filter",
	"datastore-subtree-filter",
	"stream-filter-name",
	"selection-filter-ref",
	"replay-start-time",
	"dscp",
	NULL,
};

static const struct error_kind kinds[] = {
	[REFUSAL_DATASTORE] = { 400, "application", "invalid-value",
				YP "datastore-not-subscribable" },
	[REFUSAL_DSCP] = { 400, "application", "invalid-value", SN "dscp-unavailable" },
	[REFUSAL_ENCODING] = { 400, "application", "invalid-value", SN "encoding-unsupported" },
	[REFUSAL_FILTER] = { 400, "application", "invalid-value", SN "filter-unsupported" },
	[REFUSAL_NO_RESOURCES] = { 409, "application", "resource-denied",
				   SN "insufficient-resources" },
	[REFUSAL_NO_SUCH] = { 404, "application", "invalid-value", SN "no-such-subscription" },
	[REFUSAL_NO_SUCH_TO_RESYNC] = { 404, "application", "invalid-value",
					YP "no-such-subscription-resync" },
	[REFUSAL_ON_CHANGE] = { 501, "application", "operation-not-supported",
				YP "on-change-unsupported" },
	[REFUSAL_PERIOD] = { 400, "application", "invalid-value", YP "period-unsupported" },
	[REFUSAL_REPLAY] = { 501, "application", "operation-not-supported",
			     SN "replay-unsupported" },
	[REFUSAL_SYNC] = { 501, "application", "operation-not-supported",
			   YP "on-change-sync-unsupported" },
	[REFUSAL_UNCHANGING] = { 500, "application", "operation-failed",
				 YP "unchanging-selection" },
};

struct reading {
	struct terms *terms;
	const struct terms *old;
	struct exchange *exchange;
	const struct yang_data *input;
	enum yang_encoding encoding; /* of the input */
	bool has_filter;
};

bool
refuse(struct exchange *exchange, enum refusal refusal, const char *format, ...)
{
	char message[sizeof(struct error)];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	return exchange_fail_as(exchange, &kinds[refusal], message, NULL);
}

static bool
refuse_period(const struct reading *r)
{
	const char *operation = r->old ? "modify" : "establish";
	const int hint = SHORTEST_PERIOD_MS / CENTISECOND_MS;
	struct writer info = { 0 };

	if (r->exchange->encoding == YANG_JSON)
		wr_printf(&info,
			  "\"error-info\":{\"" YP
			  "%s-subscription-datastore-error-info\":{\"period-hint\":%d}}",
			  operation, hint);
	else if (r->exchange->encoding == YANG_XML)
		wr_printf(&info,
			  "<error-info><%s-subscription-datastore-error-info xmlns=\"urn:ietf:"
			  "params:xml:ns:yang:ietf-yang-push\"><period-hint>%d</period-hint>"
			  "</%s-subscription-datastore-error-info></error-info>",
			  operation, hint, operation);
	exchange_fail_as(r->exchange, &kinds[REFUSAL_PERIOD],
			 "the period is in hundredths of a second, and must be a tenth or more",
			 info.length ? &info : NULL);
	wr_free(&info);
	return false;
}

static bool
read_datastore(const struct reading *r, const char *name)
{
	for (enum api_datastore each = API_RUNNING; each <= API_OPERATIONAL; each++) {
		if (strcmp(name, datastore_names[each]) == 0) {
			r->terms->datastore = each;
			return true;
		}
	}
	return refuse(r->exchange, REFUSAL_DATASTORE,
		      "the datastores are running, intended and operational");
}

static bool
read_target(const struct reading *r)
{
	const char *stream = r->old ? NULL : yang_text(r->input, "stream"),
		   *datastore = yang_text(r->input, YP "datastore");
	struct error error;

	if (stream && !(r->terms->stream = stream_named(stream, strlen(stream), &error)))
		return exchange_fail(r->exchange, API_INVALID, "%s", error.text);
	if (datastore && !read_datastore(r, datastore))
		return false;
	if (r->old)
		return r->terms->datastore == r->old->datastore ||
		       exchange_fail(r->exchange, API_INVALID,
				     "a subscription keeps its stream or datastore");
	return stream || datastore ||
	       exchange_fail(r->exchange, API_MISSING_MEMBER, "name a stream or a datastore");
}

/* RFC 8639 section 4: by default, that of the request. */
static bool
read_encoding(const struct reading *r)
{
	const char *name = yang_text(r->input, "encoding");

	if (r->old)
		return true;
	r->terms->encoding = r->encoding;
	if (name)
		r->terms->encoding = strcmp(name, SN "encode-json") == 0  ? YANG_JSON
				     : strcmp(name, SN "encode-xml") == 0 ? YANG_XML
									  : YANG_CBOR;
	return r->terms->encoding != YANG_CBOR ||
	       refuse(r->exchange, REFUSAL_ENCODING,
		      "events are text: the encoding must be encode-json or encode-xml");
}

/* In milliseconds since 1970.  The reader has checked the text. */
static int64_t
time_of(const char *text)
{
	struct timespec time = { 0 };

	ly_time_str2ts(text, &time);
	return (int64_t)time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

static bool
read_stop_time(const struct reading *r)
{
	const char *text = yang_text(r->input, "stop-time");

	if (text && time_of(text) <= (int64_t)clock_wall_ms())
		return exchange_fail(r->exchange, API_INVALID, "the stop-time has passed");
	if (text)
		r->terms->stop_ms = (uint64_t)time_of(text);
	return true;
}

static bool
read_period(const struct reading *r, const struct yang_data *periodic)
{
	const char *anchor = yang_text(periodic, "anchor-time");
	int64_t period = (int64_t)yang_find(periodic, "period")->number * CENTISECOND_MS;
	int64_t time = anchor ? time_of(anchor) : 0;

	if (period < SHORTEST_PERIOD_MS)
		return refuse_period(r);
	r->terms->period_ms = (uint64_t)period;
	if (anchor) {
		r->terms->has_anchor = true;
		r->terms->anchor_ms = (uint64_t)(time < 0 ? time % period + period : time);
	}
	return true;
}

static void
read_on_change(const struct reading *r, const struct yang_data *on_change)
{
	const struct yang_data *dampening = yang_find(on_change, "dampening-period");

	r->terms->dampening_ms = dampening ? dampening->number * CENTISECOND_MS : 0;
	if (r->old)
		return;
	r->terms->syncs_on_start = !yang_is(on_change, "sync-on-start", "false");
	yang_each(excluded, on_change, "excluded-change")
		for (size_t i = 0; i < CHANGE_TYPES; i++)
			r->terms->excludes[i] |= strcmp(excluded->text, change_names[i]) == 0;
}

static bool
read_trigger(const struct reading *r)
{
	const struct yang_data *periodic = yang_find(r->input, YP "periodic"),
			       *on_change = yang_find(r->input, YP "on-change");

	if (!periodic && !on_change)
		return r->old || r->terms->stream ||
		       exchange_fail(r->exchange, API_MISSING_MEMBER,
				     "a datastore needs \"" YP "periodic\" or \"" YP "on-change\"");
	if (r->terms->stream)
		return exchange_fail(r->exchange, API_INVALID,
				     "\"periodic\" and \"on-change\" are for datastores");
	if (r->old && !periodic != !r->old->period_ms)
		return exchange_fail(r->exchange, API_INVALID,
				     "a subscription stays periodic, or on change");
	if (on_change)
		read_on_change(r, on_change);
	return !periodic || read_period(r, periodic);
}

static bool
check_selection(const struct terms *terms, struct exchange *exchange)
{
	struct data_sources sources = sources_list(exchange, terms->datastore == API_OPERATIONAL);
	const char *restless = terms->period_ms ? NULL : restless_node_in(terms->filter);
	bool is_reached = false;

	if (exchange->builder.failed)
		return exchange_no_memory(exchange);
	if (restless)
		return refuse(exchange, REFUSAL_ON_CHANGE,
			      "\"%s\" changes too often; subscribe to it periodically", restless);
	vec_each(source, &sources) {
		if (filter_tests_above(terms->filter, source->schema))
			return refuse(exchange, REFUSAL_FILTER,
				      "the filter: above \"%s\", a condition can only be on keys",
				      source->schema->name);
		is_reached |= filter_reaches(terms->filter, source->schema);
	}
	return is_reached || refuse(exchange, REFUSAL_UNCHANGING,
				    "this datastore never has what the filter selects");
}

static bool
parse_filter(struct terms *terms, struct exchange *exchange, const char *xpath)
{
	struct error error;

	terms->filter = filter_parse(xpath, terms->stream ? FILTER_EVENTS : FILTER_SELECTION,
				     exchange->builder.context, &error);
	if (!terms->filter)
		return refuse(exchange, REFUSAL_FILTER, "the filter: %s", error.text);
	return terms->stream || check_selection(terms, exchange);
}

/* `name` is the member's. */
static bool
take_filter(struct reading *r, const char *name, const char *xpath)
{
	const char *start = r->terms->stream ? "stream" : "datastore";

	if (r->has_filter)
		return exchange_fail(r->exchange, API_INVALID, "a subscription has one filter");
	if (strncmp(name, start, strlen(start)) != 0)
		return exchange_fail(r->exchange, API_INVALID, "\"%s\" is not for a %s", name,
				     start);
	r->has_filter = true;
	return parse_filter(r->terms, r->exchange, xpath);
}

static bool
read_subtree(struct reading *r, const struct raw_node *subtree)
{
	struct writer xpath = { 0 };
	struct error error;
	bool ok = filter_from_subtree(subtree, &xpath, &error)
			  ? take_filter(r, subtree->name, wr_text(&xpath))
			  : refuse(r->exchange, REFUSAL_FILTER, "the filter: %s", error.text);

	wr_free(&xpath);
	return ok;
}

static bool
read_raw_member(struct reading *r, const struct yang_kept *member)
{
	struct yang_builder *b = &r->exchange->builder;
	struct error error;
	const struct raw_node *node = raw_read(member, r->encoding, b->context, &b->arena, &error);

	if (!node)
		return refuse(r->exchange, REFUSAL_FILTER, "the filter: %s", error.text);
	if (strcmp(node->name, "dscp") == 0)
		return (node->text && strcmp(node->text, "0") == 0) ||
		       refuse(r->exchange, REFUSAL_DSCP, "pced does not mark its events");
	if (strcmp(node->name, "replay-start-time") == 0)
		return refuse(r->exchange, REFUSAL_REPLAY, "pced keeps no events to replay");
	if (!strstr(node->name, "subtree"))
		return refuse(r->exchange, REFUSAL_FILTER,
			      "pced has no named filters; give the filter itself");
	return read_subtree(r, node);
}

static bool
read_filter(struct reading *r)
{
	const struct yang_data *xpath = yang_find(r->input, "stream-xpath-filter");

	if (!xpath)
		xpath = yang_find(r->input, YP "datastore-xpath-filter");
	if (xpath && !take_filter(r, xpath->schema->name, xpath->text))
		return false;
	for (const struct yang_kept *kept = NULL; (kept = yang_next_kept(r->input, kept));)
		if (!read_raw_member(r, kept))
			return false;
	return true;
}

bool
terms_from_input(struct terms *terms, const struct terms *old, struct exchange *exchange,
		 const struct yang_data *input)
{
	struct reading r = { .terms = terms, .old = old, .exchange = exchange, .input = input };

	*terms = old ? *old : (struct terms){ 0 };
	if (!media_parse(exchange_header(exchange, "Content-Type"), &r.encoding))
		r.encoding = YANG_JSON;
	if (read_target(&r) && read_encoding(&r) && read_stop_time(&r) && read_trigger(&r) &&
	    read_filter(&r))
		return true;
	if (r.has_filter)
		filter_free(terms->filter);
	return false;
}

/* RFC 8040 sections 4.8.4, 4.8.7 and 4.8.8 */
bool
terms_from_query(struct terms *terms, struct exchange *exchange)
{
	static const char *const parameters[] = { "filter", NULL };
	const char *xpath = exchange_parameter(exchange, "filter");

	if (exchange_parameter(exchange, "start-time") || exchange_parameter(exchange, "stop-time"))
		return exchange_fail(exchange, API_INVALID,
				     "pced keeps no events to replay, so there is no start-time or "
				     "stop-time");
	return query_check(exchange, parameters, NULL) &&
	       (!xpath || parse_filter(terms, exchange, xpath));
}

static void
describe_trigger(const struct terms *terms, struct yang_builder *b, struct yang_data *object)
{
	struct yang_data *trigger =
		yang_add(b, object, terms->period_ms ? YP "periodic" : YP "on-change");

	if (terms->period_ms) {
		yang_put_number(b, trigger, "period", terms->period_ms / CENTISECOND_MS);
		if (terms->has_anchor)
			yang_put_time(b, trigger, "anchor-time", terms->anchor_ms);
		return;
	}
	yang_put_number(b, trigger, "dampening-period", terms->dampening_ms / CENTISECOND_MS);
	yang_put_bool(b, trigger, "sync-on-start", terms->syncs_on_start);
	for (size_t i = 0; i < CHANGE_TYPES; i++)
		yang_put(b, trigger, "excluded-change",
			 terms->excludes[i] ? change_names[i] : NULL);
}

void
terms_describe(const struct terms *terms, struct yang_builder *b, struct yang_data *object)
{
	const char *xpath = terms->filter ? terms->filter->text : NULL;

	yang_put(b, object, "encoding",
		 terms->encoding == YANG_JSON ? SN "encode-json" : SN "encode-xml");
	if (terms->stop_ms)
		yang_put_time(b, object, "stop-time", terms->stop_ms);
	if (terms->stream) {
		yang_put(b, object, "stream", terms->stream->name);
		yang_put(b, object, "stream-xpath-filter", xpath);
		return;
	}
	yang_put(b, object, YP "datastore", datastore_names[terms->datastore]);
	yang_put(b, object, YP "datastore-xpath-filter", xpath);
	describe_trigger(terms, b, object);
}
