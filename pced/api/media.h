/* The media types of YANG data (RFC 8040 section 5.2; RFC 9254 section 7). */
#ifndef PCED_API_MEDIA_H
#define PCED_API_MEDIA_H

#include "base/util.h"
#include "yang/encoding.h"

#define MEDIA_TYPES "application/yang-data+json, +xml or +cbor"
#define MEDIA_PATCH_TYPES                                                                     \
	"application/yang-data+json, application/yang-data+xml, application/yang-data+cbor, " \
	"application/yang-patch+json, application/yang-patch+xml"

const char *media_type_of(enum yang_encoding encoding);

/* Of a Content-Type, which may be NULL. */
MUST_CHECK bool media_parse(const char *content_type, enum yang_encoding *encoding);

/* The same for a YANG Patch (RFC 8072 section 4.2). */
MUST_CHECK bool media_parse_patch(const char *content_type, enum yang_encoding *encoding);

/* Picks what an Accept header likes best.  *encoding stays in a tie, and if there is no header. */
MUST_CHECK bool media_negotiate(const char *accept, enum yang_encoding *encoding);

#endif
