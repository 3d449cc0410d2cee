/* A file that is to be the body of a request.  pcectl only looks at how it begins. */
#ifndef PCED_CTL_DOCUMENT_H
#define PCED_CTL_DOCUMENT_H

#include "base/writer.h"
#include "pced/ctl/client.h"
#include "yang/encoding.h"

struct document {
	const char *name; /* for messages */
	struct writer bytes;
	enum yang_encoding encoding;
	char top[64]; /* the name of its first member, without a module; or "" */
};

/* "-" is standard input, and gzip is unpacked.  Its bytes are to be freed either way. */
MUST_CHECK bool document_read(struct document *document, const char *path, struct error *error);

/* A request with it as the body. */
struct client_request document_request(const struct document *document, enum evhttp_cmd_type method,
				       const char *target);

#endif
