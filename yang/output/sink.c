#include "yang/output/sink.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

#define BUFFER_SIZE ((size_t)1 << 20)
#define BLOCK_SIZE ((size_t)16 << 10)

static void
fail(struct sink *sink, int error, bool is_temporary)
{
	if (!sink->error) {
		sink->error = error;
		sink->is_error_temporary = is_temporary;
	}
}

void
sink_open(struct sink *sink, FILE *file, bool gzip)
{
	const int gzip_header = 16, default_memory = 8;

	*sink = (struct sink){ .file = file };
	if (!gzip)
		return;
	sink->gzip = calloc(1, sizeof(*sink->gzip));
	if (!sink->gzip ||
	    deflateInit2(sink->gzip, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + gzip_header,
			 default_memory, Z_DEFAULT_STRATEGY) != Z_OK)
		fail(sink, ENOMEM, false);
}

/* tmpfile() would ignore TMPDIR. */
static void
open_temporary(struct sink *sink)
{
	const char *folder = secure_getenv("TMPDIR");
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/pced-XXXXXX", folder && *folder ? folder : P_tmpdir);
	fd = mkostemp(path, O_CLOEXEC);
	if (fd < 0) {
		fail(sink, errno, true);
		return;
	}
	unlink(path);
	sink->file = fdopen(fd, "w+");
	sink->is_file_temporary = sink->file != NULL;
	if (!sink->file) {
		fail(sink, errno, true);
		close(fd);
	}
}

static void
write_file(struct sink *sink, const uint8_t *bytes, size_t length)
{
	if (length && fwrite(bytes, 1, length, sink->file) != length)
		fail(sink, errno, sink->is_file_temporary);
}

static void
write_packed(struct sink *sink, int flush)
{
	uint8_t block[BLOCK_SIZE];

	sink->gzip->next_in = sink->buffer.bytes;
	sink->gzip->avail_in = (uInt)sink->buffer.length;
	do {
		sink->gzip->next_out = block;
		sink->gzip->avail_out = sizeof(block);
		deflate(sink->gzip, flush);
		write_file(sink, block, sizeof(block) - sink->gzip->avail_out);
	} while (!sink->gzip->avail_out);
}

static void
drain(struct sink *sink, int flush)
{
	if (sink->buffer.failed)
		fail(sink, ENOMEM, false);
	if (!sink->error && !sink->file)
		open_temporary(sink);
	if (!sink->error && sink->gzip)
		write_packed(sink, flush);
	else if (!sink->error)
		write_file(sink, sink->buffer.bytes, sink->buffer.length);
	wr_rewind(&sink->buffer, 0);
}

void
sink_settle(struct sink *sink)
{
	if (!sink->stays_in_memory && (sink->buffer.length >= BUFFER_SIZE || sink->buffer.failed))
		drain(sink, Z_NO_FLUSH);
}

static void
pour_file(struct sink *sink, FILE *file)
{
	uint8_t block[BLOCK_SIZE];
	size_t length;

	if (fseek(file, 0, SEEK_SET) != 0)
		fail(sink, errno, true);
	while (!sink->error && (length = fread(block, 1, sizeof(block), file))) {
		wr_bytes(&sink->buffer, block, length);
		sink_settle(sink);
	}
	if (ferror(file))
		fail(sink, errno, true);
}

void
sink_pour(struct sink *sink, struct sink *spool)
{
	sink_settle(spool);
	fail(sink, spool->error, spool->is_error_temporary);
	if (spool->file)
		pour_file(sink, spool->file);
	wr_bytes(&sink->buffer, spool->buffer.bytes, spool->buffer.length);
	sink_settle(sink);
	sink_free(spool);
}

bool
sink_finish(struct sink *sink)
{
	drain(sink, Z_FINISH);
	if (!sink->error && fflush(sink->file) != 0)
		fail(sink, errno, false);
	return !sink->error;
}

void
sink_free(struct sink *sink)
{
	if (sink->gzip)
		deflateEnd(sink->gzip);
	if (sink->is_file_temporary)
		fclose(sink->file);
	free(sink->gzip);
	wr_free(&sink->buffer);
	*sink = (struct sink){ 0 };
}
