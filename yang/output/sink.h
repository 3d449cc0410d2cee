/*
 * Where output goes: through a buffer into a file, packed if that is wanted.  A zeroed struct is
 * a spool, which holds its bytes until they are poured into another sink; once they are many, it
 * holds them in a temporary file.  Failure is sticky.
 */
#ifndef YANG_OUTPUT_SINK_H
#define YANG_OUTPUT_SINK_H

#include <stdio.h>

#include "base/writer.h"

struct sink {
	struct writer buffer; /* write here, and call sink_settle() now and then */
	FILE *file;
	struct z_stream_s *gzip;
	bool stays_in_memory; /* the buffer is the output */
	bool is_file_temporary;
	int error;               /* an errno, or 0 */
	bool is_error_temporary; /* it was met in a temporary file */
};

void sink_open(struct sink *sink, FILE *file, bool gzip);

/* Empties the buffer if it has grown large. */
void sink_settle(struct sink *sink);

/* Moves the bytes of a spool, or its failure, and leaves it as new. */
void sink_pour(struct sink *sink, struct sink *spool);

/* Writes out all that is left.  False if anything has failed. */
MUST_CHECK bool sink_finish(struct sink *sink);

/* Leaves open the file that sink_open() was given. */
void sink_free(struct sink *sink);

#endif
