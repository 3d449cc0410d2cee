#include "pced/api/events/events.h"

#include <event2/bufferevent_ssl.h>
#include <string.h>

#include "base/clock.h"
#include "pced/api/events/subscription.h"
#include "pced/api/resources/counters.h"
#include "pced/daemon.h"
#include "pced/peer/connection.h"

#define ENTITY "/ietf-pcep:pcep/entity"
#define PEERS ENTITY "/peers/peer"
#define NETWORK_LINKS EVENTS_NETWORKS "/network/ietf-network-topology:link"
#define TE_LSPS "/ietf-te:te/lsps/lsp"

/* For a larger edit, a scan in slices is better for the loop than a mark for each entry. */
#define MOST_MARKS 1000

static bool
is_followed(const struct daemon *daemon)
{
	return daemon->events && !list_is_empty(&daemon->events->subscriptions);
}

static struct subscription *
subscription_at(struct list *entry)
{
	return CONTAINER_OF(entry, struct subscription, entry);
}

void
events_changed(struct daemon *daemon, const char *path, const char *const *keys)
{
	if (!is_followed(daemon))
		return;
	list_each(entry, &daemon->events->subscriptions)
		if (subscription_at(entry)->is_tracking)
			tracker_mark(subscription_at(entry), path, keys);
}

void
events_note_peer(const struct peer *peer)
{
	if (is_followed(peer->daemon))
		events_changed(peer->daemon, PEERS, (const char *[]){ addr_text(&peer->addr).s });
}

/* Its keys in te/lsps change with each instance, so the old ones are not known here. */
void
events_note_lsp(const struct lsp *lsp)
{
	struct daemon *daemon = lsp->peer->daemon;
	struct writer own_name = { 0 };
	struct addr_text peer;

	if (!is_followed(daemon))
		return;
	peer = addr_text(&lsp->peer->addr);
	wr_printf(&own_name, "%s@%s", lsp->name, peer.s);
	events_changed(daemon, EVENTS_LSPS, (const char *[]){ peer.s, lsp->name });
	events_changed(daemon, EVENTS_TUNNELS,
		       own_name.failed ? NULL : (const char *[]){ wr_text(&own_name) });
	events_changed(daemon, TE_LSPS, NULL);
	events_changed(daemon, PEERS, (const char *[]){ peer.s });
	wr_free(&own_name);
}

/* Sends a notification to the streams that have the topic, and frees the builder. */
static void
publish(struct daemon *daemon, enum topic topic, struct yang_builder *b,
	const struct yang_data *notification)
{
	list_each(entry, &daemon->events->subscriptions) {
		struct subscription *subscription = subscription_at(entry);
		const struct event_stream *stream = subscription->terms.stream;

		if (!stream || !(stream->topics & topic) || !subscription->receiver.exchange)
			continue;
		if (b->failed)
			subscription->out.text.failed = true;
		else
			subscription_offer(subscription, notification);
		subscription_wake(subscription);
	}
	arena_free(&b->arena);
}

/* One of ietf-pcep's (RFC 9826), with the leaves that name the session. */
static struct yang_data *
begin_about(const struct peer *peer, struct yang_builder *b, const char *name, bool has_initiator)
{
	struct yang_data *notification;

	events_note_peer(peer);
	*b = (struct yang_builder){ .context = peer->daemon->schema };
	notification = notification_new(b, name);
	yang_put(b, notification, "peer-addr", addr_text(&peer->addr).s);
	if (has_initiator)
		yang_put(b, notification, "session-initiator",
			 peer->connection->transport.is_outgoing ? "local" : "remote");
	return notification;
}

static void
put_now(const struct peer *peer, struct yang_builder *b, struct yang_data *parent, const char *path)
{
	yang_put_number(b, parent, path, timestamp_of(peer->daemon, clock_ms()));
}

static void
note_session(const struct peer *peer, const char *name, const char *why)
{
	struct yang_builder b;
	struct yang_data *notification = begin_about(peer, &b, name, true);

	put_now(peer, &b, notification, "state-last-change");
	yang_put(&b, notification, "state", "session-up");
	yang_put(&b, notification, "pced:reason", why);
	publish(peer->daemon, TOPIC_PEERS, &b, notification);
}

void
events_note_session_up(const struct peer *peer)
{
	if (is_followed(peer->daemon))
		note_session(peer, "ietf-pcep:pcep-session-up", NULL);
}

void
events_note_session_down(const struct peer *peer, const char *why)
{
	if (is_followed(peer->daemon) && peer->has_session)
		note_session(peer, "ietf-pcep:pcep-session-down", why);
	events_note_peer(peer);
}

void
events_note_own_overload(const struct peer *peer)
{
	bool is_overloaded = peer->load.knows_of_overload;
	struct yang_data *notification;
	struct yang_builder b;

	if (!is_followed(peer->daemon) || !peer->connection)
		return;
	notification = begin_about(peer, &b,
				   is_overloaded ? "ietf-pcep:pcep-session-local-overload"
						 : "ietf-pcep:pcep-session-local-overload-clear",
				   is_overloaded);
	yang_put_bool(&b, notification, "overloaded", is_overloaded);
	put_now(peer, &b, notification,
		is_overloaded ? "overloaded-timestamp" : "overloaded-clear-timestamp");
	publish(peer->daemon, TOPIC_PEERS, &b, notification);
}

void
events_note_peer_overload(const struct peer *peer)
{
	const struct overload_notice *notice = &peer->load.overloaded;
	struct yang_data *notification;
	struct yang_builder b;

	if (!is_followed(peer->daemon) || !peer->connection)
		return;
	notification =
		begin_about(peer, &b,
			    notice->is_in_force ? "ietf-pcep:pcep-session-peer-overload"
						: "ietf-pcep:pcep-session-peer-overload-clear",
			    notice->is_in_force);
	yang_put_bool(&b, notification, "peer-overloaded", notice->is_in_force);
	put_now(peer, &b, notification,
		notice->is_in_force ? "peer-overloaded-timestamp"
				    : "peer-overloaded-clear-timestamp");
	if (notice->is_in_force && notice->until)
		yang_put_number(&b, notification, "peer-overload-time",
				(notice->until - notice->since) / 1000);
	publish(peer->daemon, TOPIC_PEERS, &b, notification);
}

/* Other lists have the names of nodes, too. */
void
events_note_topology(struct daemon *daemon)
{
	const struct ted_graph *graph = daemon->ledger.snapshot->graph;
	struct yang_builder b = { .context = daemon->schema };
	struct yang_data *notification;

	if (!is_followed(daemon))
		return;
	notification = notification_new(&b, "pced:topology-loaded");
	yang_put_number(&b, notification, "nodes", graph->node_count);
	yang_put_number(&b, notification, "links", graph->link_count);
	publish(daemon, TOPIC_TOPOLOGY, &b, notification);
	events_changed(daemon, "", NULL);
}

/* A receiver must still be let in by what it has shown. */
static bool
is_still_admitted(const struct subscription *subscription)
{
	struct exchange *exchange = subscription->receiver.exchange;
	const struct user *user;
	struct error why;

	if (!exchange) {
		vec_each(each, &subscription->events->daemon->options->users)
			if (strcmp(each->name, subscription->user) == 0)
				return true;
		return strcmp(subscription->user, OWNER_NAME) == 0;
	}
	user = guard_identify(exchange,
			      bufferevent_openssl_get_ssl(evhttp_connection_get_bufferevent(
				      evhttp_request_get_connection(exchange->request))),
			      &why);
	return user && strcmp(user->name, subscription->user) == 0;
}

void
events_note_settings(struct daemon *daemon)
{
	if (!is_followed(daemon))
		return;
	list_each(entry, &daemon->events->subscriptions) {
		struct subscription *subscription = subscription_at(entry);

		if (!is_still_admitted(subscription))
			subscription_end(subscription, subscription->terms.stream
							       ? SN "stream-unavailable"
							       : YP "datastore-not-subscribable");
	}
	events_changed(daemon, ENTITY, NULL);
}

static void
mark_edited(struct daemon *daemon, const struct datastore_change *change)
{
	const struct yang_data *entry = change->after ? change->after : change->before;
	const char *keys[FILTER_MOST_KEYS] = { 0 };
	size_t count = 0;

	for (const struct lysc_node *key = lysc_node_child(entry->schema);
	     lysc_is_key(key) && count < COUNT_OF(keys); key = key->next)
		keys[count++] = yang_child_of_schema(entry, key)->text;
	events_changed(daemon, change->owner->path, count ? keys : NULL);
}

static void
on_edit(struct datastore_observer *observer, const struct datastore_change *changes, size_t count)
{
	struct daemon *daemon = CONTAINER_OF(observer, struct events, observer)->daemon;

	for (size_t i = 0; is_followed(daemon) && i < count; i++) {
		if (count <= MOST_MARKS)
			mark_edited(daemon, &changes[i]);
		else if (!i || changes[i].owner != changes[i - 1].owner)
			events_changed(daemon, changes[i].owner->path, NULL);
	}
}

static void
on_posting(void *argument, uint32_t link)
{
	struct daemon *daemon = argument;
	const struct ted_graph *graph = daemon->ledger.snapshot->graph;
	const char *keys[2];

	if (!is_followed(daemon) || link >= graph->link_count)
		return;
	keys[0] = graph->origins[graph->links[link].origin].id;
	keys[1] = ted_link_given_id(graph, link);
	events_changed(daemon, EVENTS_LINKS, keys);
	events_changed(daemon, NETWORK_LINKS, keys);
}

static void
on_turn(UNUSED evutil_socket_t fd, UNUSED short what, void *events)
{
	subscriptions_take_turn(events);
}

struct events *
events_open(struct daemon *daemon)
{
	struct events *events = daemon->events;

	if (events)
		return events;
	events = calloc(1, sizeof(*events));
	if (!events || !(events->turn = evtimer_new(daemon->loop, on_turn, events))) {
		free(events);
		return NULL;
	}
	events->daemon = daemon;
	list_init(&events->subscriptions);
	list_init(&events->ready);
	events->observer.committed = on_edit;
	datastore_observe(daemon->datastore, &events->observer);
	daemon->ledger.on_posting = on_posting;
	return daemon->events = events;
}

void
events_close(struct daemon *daemon)
{
	struct events *events = daemon->events;

	if (!events)
		return;
	daemon->events = NULL;
	daemon->ledger.on_posting = NULL;
	list_each(entry, &events->subscriptions)
		subscription_free(subscription_at(entry));
	list_remove(&events->observer.entry);
	event_destroy(events->turn);
	free(events);
}
