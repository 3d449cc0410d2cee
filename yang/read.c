#include "yang/read.h"

#include "yang/bytes.h"
#include "yang/input/front_end.h"
#include "yang/input/text.h"

struct input {
	struct source source;
	struct text text;
	struct front_end_setup setup;
	struct normaliser_progress progress;
	size_t since_value, since_node; /* bytes since each part of the progress grew */
};

/* RFC 8949: an array or a map, or the tag of section 3.4.6.  No text begins like these. */
static bool
is_cbor(const struct source *source)
{
	return (source->length && (source->window[0] & 0xc0) == 0x80) ||
	       has_prefix(source->window, source->length, "\xd9\xd9\xf7");
}

static const struct front_end *
text_front_end(const struct text *text)
{
	size_t space = count_leading_space(text->piece, text->length);

	if (has_prefix(text->piece + space, text->length - space, "<"))
		return &xml_front_end;
	if (has_prefix(text->piece + space, text->length - space, "NODES"))
		return &graph_front_end;
	return &json_front_end;
}

/* Whether it is worth going on, after one more piece. */
static bool
check_progress(struct input *input)
{
	struct normaliser_progress now = normaliser_progress(input->setup.normaliser);
	struct yang_report *report = input->setup.report;
	size_t length = input->text.length;

	input->since_value = now.values == input->progress.values ? input->since_value + length : 0;
	input->since_node = now.nodes == input->progress.nodes ? input->since_node + length : 0;
	input->progress = now;
	/* A refused document is read on only to improve the message. */
	if (report->failed)
		return input->since_node <= YANG_FILLER_LIMIT;
	if (input->since_value > YANG_FILLER_LIMIT)
		return yang_abort(
			report,
			"white space, a comment or a tag goes on beyond the limit of %zu MiB",
			YANG_FILLER_LIMIT >> 20);
	return input->since_node <= YANG_UNKNOWN_LIMIT ||
	       yang_abort(report, "unknown data goes on beyond the limit of %zu MiB",
			  YANG_UNKNOWN_LIMIT >> 20);
}

static void
feed_all(struct input *input, const struct front_end *front_end, void *state)
{
	while (input->text.length)
		if (!front_end->feed(state, input->text.piece, input->text.length) ||
		    !check_progress(input) || !text_next(&input->text))
			return;
	front_end->finish(state);
	normalise_finish(input->setup.normaliser);
}

static void
read_input(struct input *input, const struct yang_reading *reading, FILE *file)
{
	struct yang_report *report = input->setup.report;
	const struct front_end *front_end;
	void *state;

	if (!source_open(&input->source, file, report))
		return;
	report->counts_bytes = is_cbor(&input->source);
	if (!text_open(&input->text, &input->source, report->counts_bytes) || report->failed)
		return;
	front_end = report->counts_bytes ? &cbor_front_end : text_front_end(&input->text);
	input->setup.normaliser = normaliser_new(reading, front_end->encoding, report);
	state = input->setup.normaliser ? front_end->start(&input->setup) : NULL;
	if (!state) {
		yang_no_memory(report);
		return;
	}
	feed_all(input, front_end, state);
	front_end->stop(state);
}

bool
yang_read(const struct yang_reading *reading, FILE *file, const char *name,
	  struct warnings *warnings, struct error *error)
{
	struct yang_report report = {
		.line = 1,
		.strict = reading->strict,
		.secrets = reading->secrets,
		.loss = reading->is_copy ? YANG_DROPPED : YANG_SKIPPED,
	};
	struct input *input = calloc(1, sizeof(*input));

	if (!input)
		return error_no_memory(error);
	input->setup = (struct front_end_setup){ NULL, &report, reading->context, name };
	read_input(input, reading, file);
	if (report.failed)
		yang_report_error(&report, name, error);
	if (report.failed && reading->on_refusal)
		reading->on_refusal(reading->argument, &report);
	yang_report_warnings(&report, name, warnings);
	normaliser_free(input->setup.normaliser);
	text_close(&input->text);
	source_close(&input->source);
	free(input);
	yang_report_free(&report);
	return !report.failed;
}
