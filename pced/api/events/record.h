/* What a tracker remembers of one instance of a subject. */
#ifndef PCED_API_EVENTS_RECORD_H
#define PCED_API_EVENTS_RECORD_H

#include "pced/api/events/subject.h"

struct record {
	struct subject *subject;
	struct list entry, in_line;
	uint64_t digest;
	bool is_known;    /* to the receiver; if not, the record lasts only while it is in line */
	bool has_churned; /* and so is sent, even if it is as it was (RFC 8641 section 3.3) */
	bool was_absent;  /* at some time meanwhile */
	bool is_held_back;
	size_t length;
	char keys[]; /* each with its terminator */
};

/* By the keys, or by those of the view if they are NULL.  NULL without room. */
struct record *record_find_or_add(struct subscription *subscription, struct subject *subject,
				  const char *const *keys, const struct yang_data *view);
void record_drop(struct subscription *subscription, struct record *record);

/* Of as much of a view as the receiver is told. */
uint64_t record_digest(const struct subject *subject, const struct yang_data *view);

/* Its instance as it is now; see subject_view().  And with nothing but its keys. */
const struct yang_data *record_view(struct subscription *subscription, const struct record *record);
const struct yang_data *record_sketch(const struct record *record, struct yang_builder *b);

#endif
