#include "pced/api/preconditions.h"

#include <inttypes.h>
#include <string.h>
#include <time.h>

#define DATE_FORMAT "%a, %d %b %Y %H:%M:%S GMT"

struct tag {
	char s[40];
};

/* Section 3.4.1.2: each encoding has its own. */
static struct tag
tag_of(uint64_t revision, enum yang_encoding encoding)
{
	static const char *const names[] = {
		[YANG_JSON] = "json", [YANG_XML] = "xml", [YANG_CBOR] = "cbor"
	};
	struct tag tag;

	snprintf(tag.s, sizeof(tag.s), "\"%" PRIx64 "-%s\"", revision, names[encoding]);
	return tag;
}

static time_t
time_of(uint64_t revision)
{
	return (time_t)(revision / 1000000);
}

static bool
lists(const char *header, struct tag tag, bool takes_weak)
{
	for (size_t length; *(header += strspn(header, ", \t")); header += length) {
		if (takes_weak && strncmp(header, "W/", 2) == 0)
			header += 2;
		length = strcspn(header, ", \t");
		if ((length == 1 && *header == '*') ||
		    (length == strlen(tag.s) && strncmp(header, tag.s, length) == 0))
			return true;
	}
	return false;
}

/* What was read in one encoding may be written in another. */
static bool
lists_revision(const char *header, uint64_t revision, bool takes_weak)
{
	return lists(header, tag_of(revision, YANG_JSON), takes_weak) ||
	       lists(header, tag_of(revision, YANG_XML), takes_weak) ||
	       lists(header, tag_of(revision, YANG_CBOR), takes_weak);
}

/* RFC 9110 section 5.6.7.  A header that is no date is ignored. */
static bool
parse_date(const char *header, time_t *time)
{
	static const char *const formats[] = { DATE_FORMAT, "%A, %d-%b-%y %H:%M:%S GMT",
					       "%a %b %e %H:%M:%S %Y" };

	for (size_t i = 0; header && i < COUNT_OF(formats); i++) {
		struct tm utc = { 0 };
		const char *end = strptime(header, formats[i], &utc);

		if (end && !*end) {
			*time = timegm(&utc);
			return true;
		}
	}
	return false;
}

/* RFC 9110 section 5.3: repeated lines are one list. */
static const char *
copy_header(struct exchange *exchange, const char *name)
{
	struct writer joined = { 0 };
	const char *copy = NULL;
	bool is_there = false;

	for (const struct evkeyval *each =
		     evhttp_request_get_input_headers(exchange->request)->tqh_first;
	     each; each = each->next.tqe_next) {
		if (strcasecmp(each->key, name) == 0) {
			wr_printf(&joined, "%s%s", is_there ? ", " : "", each->value);
			is_there = true;
		}
	}
	if (is_there &&
	    (!(copy = arena_strdup(&exchange->builder.arena, wr_text(&joined))) || joined.failed))
		yang_run_out(&exchange->builder);
	wr_free(&joined);
	return copy;
}

struct preconditions
preconditions_of(struct exchange *exchange)
{
	return (struct preconditions){ copy_header(exchange, "If-Match"),
				       copy_header(exchange, "If-None-Match"),
				       copy_header(exchange, "If-Unmodified-Since") };
}

/* Steps 1 and 2 of RFC 9110 section 13.2.2. */
static const char *
refuse_change(const struct preconditions *preconditions, bool exists, uint64_t revision)
{
	time_t since;

	if (preconditions->match && !exists)
		return "it does not exist, as If-Match asks";
	if (preconditions->match)
		return lists_revision(preconditions->match, revision, false)
			       ? NULL
			       : "it has changed since the tag in If-Match; read it again";
	if (exists && parse_date(preconditions->unmodified_since, &since) &&
	    time_of(revision) > since)
		return "it has changed since the time in If-Unmodified-Since; read it again";
	return NULL;
}

const char *
preconditions_refuse_write(const struct preconditions *preconditions, bool exists,
			   uint64_t revision)
{
	if (exists && preconditions->none_match &&
	    lists_revision(preconditions->none_match, revision, true))
		return "it exists, against If-None-Match";
	return refuse_change(preconditions, exists, revision);
}

static bool
is_unmodified(const struct exchange *exchange, const char *none_match, uint64_t revision)
{
	time_t since;

	if (none_match)
		return lists(none_match, tag_of(revision, exchange->encoding), true);
	return parse_date(exchange_header(exchange, "If-Modified-Since"), &since) &&
	       time_of(revision) <= since;
}

bool
preconditions_check_read(struct exchange *exchange, uint64_t revision, bool may_be_unmodified)
{
	struct preconditions preconditions = preconditions_of(exchange);
	const char *why = refuse_change(&preconditions, true, revision);

	if (why)
		return exchange_fail(exchange, API_STALE, "%s", why);
	preconditions_set_validators(exchange, revision);
	if (!may_be_unmodified || !is_unmodified(exchange, preconditions.none_match, revision))
		return true;
	exchange_reply(exchange, STATUS_NOT_MODIFIED);
	return false;
}

void
preconditions_set_validators(struct exchange *exchange, uint64_t revision)
{
	time_t seconds = time_of(revision);
	struct tm utc;
	char date[40];

	exchange_set_header(exchange, "ETag", tag_of(revision, exchange->encoding).s);
	if (strftime(date, sizeof(date), DATE_FORMAT, gmtime_r(&seconds, &utc)))
		exchange_set_header(exchange, "Last-Modified", date);
}
