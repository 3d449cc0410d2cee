/* The two documents of ietf-restconf whose members are of other modules, and so in no schema. */
#ifndef PCED_API_ENVELOPE_H
#define PCED_API_ENVELOPE_H

#include "base/writer.h"
#include "yang/encoding.h"

/* The list of operations (RFC 8040 section 3.3.2).  Starts zeroed but for the encoding. */
struct envelope {
	enum yang_encoding encoding;
	struct writer out;
	bool needs_comma;
};

void envelope_begin_operations(struct envelope *envelope);
void envelope_put_operation(struct envelope *envelope, const struct lysc_node *operation);
struct writer *envelope_end_operations(struct envelope *envelope);

/* What stands before and after a document of data, to make it the datastore's (section 3.3.1). */
void envelope_begin_datastore(struct writer *out, enum yang_encoding encoding);
void envelope_end_datastore(struct writer *out, enum yang_encoding encoding);

#endif
