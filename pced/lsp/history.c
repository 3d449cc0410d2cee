#include "pced/lsp/history.h"
#include "base/clock.h"

#include <string.h>

#include "pced/api/events/events.h"
#include "pced/lsp/lsps.h"

const char *
lsp_record_kind_name(enum lsp_record_kind kind)
{
	static const char *const names[LSP_RECORD_KINDS] = {
		[LSP_RECORD_SENT] = "sent",
		[LSP_RECORD_CONFIRMED] = "confirmed",
		[LSP_RECORD_FAILED] = "failed",
		[LSP_RECORD_STUCK] = "stuck",
		[LSP_RECORD_REROUTED] = "rerouted",
		[LSP_RECORD_DELEGATION] = "delegation",
		[LSP_RECORD_PREEMPTION] = "preemption",
	};

	return names[kind];
}

/* Forgets the record in that place, and those before it. */
static void
cut(struct lsp_record **place)
{
	while (*place) {
		struct lsp_record *record = *place;

		*place = record->older;
		list_remove(&record->by_age);
		lsps_of(record->lsp)->record_count--;
		free(record);
	}
}

void
lsp_forget_history(struct lsp *lsp)
{
	cut(&lsp->history);
}

static void
trim(struct lsp *lsp)
{
	struct lsps *lsps = lsps_of(lsp);
	struct lsp_record **place = &lsp->history;

	for (uint32_t kept = 0; *place && kept < lsps->settings.history_per_lsp; kept++)
		place = &(*place)->older;
	cut(place);
	while (lsps->record_count > lsps->settings.history_in_all) {
		place = &CONTAINER_OF(lsps->records.next, struct lsp_record, by_age)->lsp->history;
		while (*place && (*place)->older)
			place = &(*place)->older;
		cut(place);
	}
}

static void
add(struct lsp *lsp, enum lsp_record_kind kind, const char *text)
{
	size_t size = strlen(text) + 1;
	struct lsp_record *record = malloc(sizeof(*record) + size);

	if (!record)
		return;
	record->older = lsp->history;
	record->lsp = lsp;
	record->time_ms = clock_wall_ms();
	record->kind = kind;
	memcpy(record->text, text, size);
	lsp->history = record;
	list_append(&lsps_of(lsp)->records, &record->by_age);
	lsps_of(lsp)->record_count++;
	trim(lsp);
}

void
lsp_record(struct lsp *lsp, enum lsp_record_kind kind, const char *format, ...)
{
	bool is_bad = kind == LSP_RECORD_FAILED || kind == LSP_RECORD_STUCK;
	struct writer text = { 0 };
	va_list arguments;

	va_start(arguments, format);
	wr_vprintf(&text, format, arguments);
	va_end(arguments);
	lsp_log(lsp, is_bad ? LOG_LEVEL_WARNING : LOG_LEVEL_INFO, "%s", wr_text(&text));
	add(lsp, kind, wr_text(&text));
	events_note_lsp(lsp);
	wr_free(&text);
}
