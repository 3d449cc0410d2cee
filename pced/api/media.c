#include "pced/api/media.h"

#include <stdlib.h>
#include <string.h>

static const struct {
	const char *proper, *plain;
} names[] = {
	[YANG_JSON] = { "application/yang-data+json", "application/json" },
	[YANG_XML] = { "application/yang-data+xml", "application/xml" },
	[YANG_CBOR] = { "application/yang-data+cbor", "application/cbor" },
};

/* One type of a header. */
struct range {
	const char *type;
	size_t length;
	double quality;
	bool wants_sids; /* CBOR with numbers for names */
};

const char *
media_type_of(enum yang_encoding encoding)
{
	return encoding == YANG_CBOR ? "application/yang-data+cbor; id=name"
				     : names[encoding].proper;
}

/* Returns where the next one begins. */
static const char *
read_range(const char *text, struct range *range)
{
	text += strspn(text, " \t");
	*range = (struct range){ text, strcspn(text, ",; \t"), 1, false };
	for (text += strcspn(text, ",;"); *text == ';'; text += strcspn(text, ",;")) {
		text += 1 + strspn(text + 1, " \t");
		if (strncasecmp(text, "q=", 2) == 0)
			range->quality = strtod(text + 2, NULL);
		range->wants_sids |= strncasecmp(text, "id=sid", strlen("id=sid")) == 0;
	}
	return text + (*text == ',');
}

static bool
is(const struct range *range, const char *type)
{
	return strlen(type) == range->length && strncasecmp(range->type, type, range->length) == 0;
}

enum closeness {
	NO_MATCH,
	ANY_TYPE,
	ANY_SUBTYPE,
	PLAIN_NAME,
	PROPER_NAME
};

static enum closeness
closeness_to(const struct range *range, size_t encoding)
{
	if (range->wants_sids)
		return NO_MATCH;
	if (is(range, names[encoding].proper))
		return PROPER_NAME;
	if (is(range, names[encoding].plain))
		return PLAIN_NAME;
	if (is(range, "application/*"))
		return ANY_SUBTYPE;
	return is(range, "*/*") ? ANY_TYPE : NO_MATCH;
}

bool
media_parse(const char *content_type, enum yang_encoding *encoding)
{
	struct range range;

	read_range(content_type ? content_type : "", &range);
	for (size_t i = 0; i < COUNT_OF(names); i++) {
		if (closeness_to(&range, i) >= PLAIN_NAME) {
			*encoding = (enum yang_encoding)i;
			return true;
		}
	}
	return false;
}

bool
media_parse_patch(const char *content_type, enum yang_encoding *encoding)
{
	struct range range;

	read_range(content_type ? content_type : "", &range);
	if (is(&range, "application/yang-patch+json"))
		*encoding = YANG_JSON;
	else if (is(&range, "application/yang-patch+xml"))
		*encoding = YANG_XML;
	else
		return false;
	return true;
}

/* RFC 9110 section 12.5.1: the most specific range decides. */
static double
quality_of(const char *accept, size_t encoding)
{
	enum closeness best = NO_MATCH;
	double quality = 0;

	while (*accept) {
		struct range range;

		accept = read_range(accept, &range);
		if (closeness_to(&range, encoding) > best) {
			best = closeness_to(&range, encoding);
			quality = range.quality;
		}
	}
	return quality;
}

bool
media_negotiate(const char *accept, enum yang_encoding *encoding)
{
	if (!accept || !*accept)
		return true;
	for (size_t i = 0; i < COUNT_OF(names); i++)
		if (quality_of(accept, i) > quality_of(accept, *encoding))
			*encoding = (enum yang_encoding)i;
	return quality_of(accept, *encoding) > 0;
}
