/* The event streams, and the events that tell of a change in a list. */
#ifndef PCED_API_EVENTS_STREAMS_H
#define PCED_API_EVENTS_STREAMS_H

#include "pced/api/events/filter/filter.h"
#include "yang/build.h"

enum topic {
	TOPIC_TUNNELS = 1 << 0,
	TOPIC_LSPS = 1 << 1,
	TOPIC_PEERS = 1 << 2,
	TOPIC_TOPOLOGY = 1 << 3,
};

struct event_stream {
	const char *name, *description;
	unsigned topics;
};

/* Ends with a zeroed one. */
extern const struct event_stream event_streams[];

/* NULL, with an error that names them all, if there is none. */
const struct event_stream *stream_named(const char *name, size_t length, struct error *error);

/* A notification that has some leaves of an entry, and is sent when one of those changes. */
struct herald {
	const char *list, *notification;
	enum topic topic;
	const char *const *leaves; /* their paths, keys first, ending with NULL */
};

/* The stream's for the list with this path, or NULL. */
const struct herald *herald_of(const struct event_stream *stream, const char *list);

/* `change` is a value of the leaf with that name. */
struct yang_data *herald_announce(const struct herald *herald, const struct yang_data *entry,
				  const char *change, struct yang_builder *builder);

#endif
