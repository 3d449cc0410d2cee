#include "pced/api/events/streams.h"

#include <string.h>

#include "pced/api/events/events.h"
#include "pced/api/events/message.h"

#define SUMMARY "pced:summary/"

/* RFC 8040 section 6.2 has the first name for the stream of all events. */
const struct event_stream event_streams[] = {
	{ "NETCONF", "All events.", TOPIC_TUNNELS | TOPIC_LSPS | TOPIC_PEERS | TOPIC_TOPOLOGY },
	{ "tunnels", "Tunnels come and go, and change their state or route.", TOPIC_TUNNELS },
	{ "lsps", "LSPs come and go, and change their state or route.", TOPIC_LSPS },
	{ "peers", "PCEP sessions come up, go down, and are overloaded.", TOPIC_PEERS },
	{ "topology", "Topologies are loaded; links come, go, and change state.", TOPIC_TOPOLOGY },
	{ 0 },
};

static const char *const tunnel_leaves[] = {
	"name",
	"operational-state",
	SUMMARY "origin",
	SUMMARY "source",
	SUMMARY "destination",
	SUMMARY "status",
	SUMMARY "problem",
	SUMMARY "protection",
	SUMMARY "bandwidth",
	SUMMARY "nodes",
	SUMMARY "hops",
	NULL,
};

static const char *const lsp_leaves[] = {
	"peer",   "name",    "source",    "destination",         "delegated",          "state",
	"status", "problem", "bandwidth", "reported-path/nodes", "reported-path/hops", NULL,
};

static const char *const link_leaves[] = {
	"network", "id", "source", "destination", "state", "set-by-operator", "capacity", NULL,
};

static const struct herald heralds[] = {
	{ EVENTS_TUNNELS, "pced:tunnel-changed", TOPIC_TUNNELS, tunnel_leaves },
	{ EVENTS_LSPS, "pced:lsp-changed", TOPIC_LSPS, lsp_leaves },
	{ EVENTS_LINKS, "pced:link-changed", TOPIC_TOPOLOGY, link_leaves },
};

const struct event_stream *
stream_named(const char *name, size_t length, struct error *error)
{
	struct writer names = { 0 };

	for (const struct event_stream *stream = event_streams; stream->name; stream++)
		if (strlen(stream->name) == length && memcmp(stream->name, name, length) == 0)
			return stream;
	for (const struct event_stream *stream = event_streams; stream->name; stream++)
		wr_printf(&names, "%s%s", names.length ? ", " : "", stream->name);
	error_set(error, "there is no stream \"%.*s\"; these are: %s", (int)MIN(length, 100), name,
		  wr_text(&names));
	wr_free(&names);
	return NULL;
}

const struct herald *
herald_of(const struct event_stream *stream, const char *list)
{
	for (size_t i = 0; i < COUNT_OF(heralds); i++)
		if ((heralds[i].topic & stream->topics) && strcmp(heralds[i].list, list) == 0)
			return &heralds[i];
	return NULL;
}

struct yang_data *
herald_announce(const struct herald *herald, const struct yang_data *entry, const char *change,
		struct yang_builder *builder)
{
	struct yang_data *notification = notification_new(builder, herald->notification);

	yang_put(builder, notification, "change", change);
	for (const char *const *path = herald->leaves; *path; path++) {
		const struct yang_data *leaf = yang_find(entry, *path);

		if (leaf)
			yang_put(builder, notification, leaf->schema->name, leaf->text);
	}
	return notification;
}
