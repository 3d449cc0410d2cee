/*
 * Event streams (RFC 8040 section 6) and dynamic subscriptions (RFC 8639, 8641 and 8650).  This
 * header is for the parts of the daemon where things change.
 *
 * They only say what may have changed.  Soon after, each subscription that follows it has the
 * resource describe that entry, and sends it if it differs from what the receiver has.  So a call
 * too many costs little, and none builds any data or frees anything.  Without a subscriber, each
 * returns at once.
 *
 *   events.c        these calls, and the notifications of ietf-pcep
 *   operations.c    the RPCs; terms.c reads their input
 *   subscription.c  a subscription's life, and its share of the loop
 *   receiver.c      its HTTP reply; message.c has the form of an event
 *   subject.c       reads what it follows
 *   update.c        all of that, as a push-update
 *   tracker.c       what has changed, by record.c; patch.c and streams.c word it
 *   state.c         the lists of streams and subscriptions
 *   filter/         XPath and subtree filters
 */
#ifndef PCED_API_EVENTS_EVENTS_H
#define PCED_API_EVENTS_EVENTS_H

#define EVENTS_LINKS "/pced:links/link"
#define EVENTS_LSPS "/pced:lsps/lsp"
#define EVENTS_NETWORKS "/ietf-network:networks"
#define EVENTS_TUNNELS "/ietf-te:te/tunnels/tunnel"

struct daemon;
struct lsp;
struct peer;

/*
 * The entry with these keys, of the resource that has this path, may have come, changed or gone.
 * Without keys, so may anything at or below the path, which costs a walk over all of it.  Edits of
 * the running datastore need no call.
 */
void events_changed(struct daemon *daemon, const char *path, const char *const *keys);

/* The same for every list that shows it. */
void events_note_lsp(const struct lsp *lsp);
void events_note_peer(const struct peer *peer);

/* These are also events in their own right.  The peer still has its connection. */
void events_note_session_up(const struct peer *peer);
void events_note_session_down(const struct peer *peer, const char *why);
void events_note_own_overload(const struct peer *peer);
void events_note_peer_overload(const struct peer *peer);
void events_note_topology(struct daemon *daemon);

/* After a reload.  Ends the subscriptions of those who are no longer let in. */
void events_note_settings(struct daemon *daemon);

/* Before anything that the resources describe is freed. */
void events_close(struct daemon *daemon);

#endif
