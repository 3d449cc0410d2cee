/* Keeps a fault that repeats on every link from crowding out the other warnings. */
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "ted/draft/draft.h"

#define SHOWN_OF_A_KIND 5

static struct draft_doubt *
doubt_of(struct ted_builder *builder, const char *format)
{
	vec_each(doubt, &builder->doubts)
		if (doubt->format == format)
			return doubt;
	if (!vec_push(&builder->doubts, (struct draft_doubt){ .format = format }))
		return NULL;
	return &builder->doubts.items[builder->doubts.count - 1];
}

void
draft_warn(struct ted_builder *builder, struct ted_place place, const char *format, ...)
{
	struct draft_doubt *doubt = doubt_of(builder, format);
	struct error warning;
	va_list arguments;

	if (doubt && ++doubt->count > SHOWN_OF_A_KIND)
		return;
	va_start(arguments, format);
	vsnprintf(warning.text, sizeof(warning.text), format, arguments);
	va_end(arguments);
	if (place.file && place.line)
		error_locate(&warning, "%s:%" PRIu32, place.file, place.line);
	if (doubt && doubt->count == SHOWN_OF_A_KIND)
		doubt->last = warning;
	else
		warnings_add(builder->warnings, "%s", warning.text);
}

void
draft_sum_up_warnings(struct ted_builder *builder)
{
	vec_each(doubt, &builder->doubts) {
		if (doubt->count > SHOWN_OF_A_KIND)
			warnings_add(builder->warnings, "%s (and %zu more of this kind)",
				     doubt->last.text, doubt->count - SHOWN_OF_A_KIND);
		else if (doubt->count == SHOWN_OF_A_KIND)
			warnings_add(builder->warnings, "%s", doubt->last.text);
	}
}
