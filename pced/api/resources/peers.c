/* The peers and their sessions (RFC 9826).  An item is an address.  No key is ever shown. */
#include "base/clock.h"
#include "pced/api/resources/all.h"
#include "pced/api/resources/counters.h"
#include "pced/api/resources/names.h"
#include "pced/api/resources/roll.h"
#include "pced/lsp/report/sync.h"
#include "pced/peer/connection.h"

static void
describe_protection(struct yang_builder *b, struct yang_data *session,
		    const struct transport *transport)
{
	static const char *const names[2][2] = { { "none", "md5" }, { "tls", "md5-and-tls" } };
	struct tls_identity identity;

	yang_put(b, session, "pced:protection",
		 names[transport->tls != NULL][transport->is_signed]);
	if (!transport->tls)
		return;
	identity = tls_identity_of(SSL_get0_peer_certificate(transport->tls));
	yang_put(b, session, "pced:tls/version", SSL_get_version(transport->tls));
	yang_put(b, session, "pced:tls/cipher", SSL_get_cipher_name(transport->tls));
	yang_put(b, session, "pced:tls/subject", identity.subject);
	yang_put(b, session, "pced:tls/fingerprint", identity.fingerprint);
}

/* The bytes themselves if they can be printed, else in hexadecimal. */
static void
describe_speaker(struct yang_builder *b, struct yang_data *session,
		 const struct pcep_speaker_id *id)
{
	struct writer text = { 0 };
	bool is_text = true;

	for (size_t i = 0; i < id->length; i++)
		is_text &= id->bytes[i] >= ' ' && id->bytes[i] <= '~';
	for (size_t i = 0; i < id->length; i++)
		wr_printf(&text, is_text ? "%c" : "%02x", id->bytes[i]);
	if (id->length)
		yang_put(b, session, "speaker-entity-id", wr_text(&text));
	wr_free(&text);
}

static bool
is_pce(const struct peer *peer)
{
	return peer_settings_for(&peer->daemon->options->peers, &peer->addr).is_pce;
}

static void
describe_overload(struct yang_builder *b, struct yang_data *session, const struct peer *peer)
{
	const struct peer_load *load = &peer->load;
	uint64_t now = clock_ms();

	yang_put_bool(b, session, "overloaded", load->knows_of_overload);
	if (load->knows_of_overload)
		yang_put_number(b, session, "overloaded-timestamp",
				timestamp_of(peer->daemon, load->told_of_overload_at));
	yang_put_bool(b, session, "peer-overloaded", load->overloaded.is_in_force);
	if (load->overloaded.is_in_force)
		yang_put_number(b, session, "peer-overloaded-timestamp",
				timestamp_of(peer->daemon, load->overloaded.since));
	if (load->overloaded.until > now)
		yang_put_number(b, session, "peer-overload-time",
				(load->overloaded.until - now + 999) / 1000);
}

static void
describe_sync(struct yang_builder *b, struct yang_data *session, const struct peer *peer)
{
	static const char *const kinds[] = { [SYNC_FULL] = "full",
					     [SYNC_INCREMENTAL] = "incremental",
					     [SYNC_AVOIDED] = "avoided",
					     [SYNC_REPEATED] = "repeated" };
	const char *unfinished = peer->sync.phase == SYNC_UNTRIGGERED ? "pending" : "ongoing";

	yang_put(b, session, "lspdb-sync", peer->is_synchronised ? "finished" : unfinished);
	yang_put(b, session, "pced:sync-kind", kinds[peer->sync.kind]);
	if (peer->sync.version && !is_pce(peer))
		yang_put_number(b, session, "recv-db-ver", peer->sync.version);
	yang_put_bool(
		b, session, "pced:may-resync",
		pcep_session_agreed(&peer->connection->session, PCEP_STATEFUL_TRIGGERED_RESYNC));
	yang_put_bool(b, session, "pced:auto-bandwidth", peer->has_auto_bandwidth);
}

static void
describe_agreement(struct yang_builder *b, struct yang_data *session, const struct peer *peer)
{
	const struct pcep_capabilities *open = &peer->connection->session.peer;

	yang_put_number(b, session, "remote-id", open->session_id);
	yang_put_number(b, session, "peer-keepalive-timer", open->keepalive);
	yang_put_number(b, session, "peer-dead-timer", open->dead_timer);
	if (peer->is_stateful)
		describe_sync(b, session, peer);
	describe_speaker(b, session, &open->speaker_id);
	describe_overload(b, session, peer);
	yang_put(b, session, "pced:dialect", peer->dialect->name);
	yang_put_bool(b, session, "pced:stateful", peer->is_stateful);
	yang_put_bool(b, session, "pced:may-delegate", peer->may_delegate);
	for (unsigned type = 0; type <= PCEP_SETUP_SRV6; type++)
		if (pcep_set_has(peer->setup_types, type))
			yang_put(b, session, "pced:setup-type", setup_type_name(type));
}

static void
describe_session(struct yang_builder *b, struct yang_data *session, const struct peer *peer)
{
	static const char *const states[] = { [PCEP_OPEN_WAIT] = "open-wait",
					      [PCEP_KEEP_WAIT] = "keep-wait",
					      [PCEP_UP] = "session-up",
					      [PCEP_ENDED] = NULL };
	const struct connection *connection = peer->connection;
	const struct pcep_capabilities *local = &connection->session.config.local;

	yang_put(b, session, "initiator", connection->transport.is_outgoing ? "local" : "remote");
	yang_put(b, session, "state", states[connection->session.state]);
	yang_put(b, session, "role", is_pce(peer) ? "pce" : "pcc");
	yang_put_number(b, session, "session-creation",
			timestamp_of(peer->daemon, connection->opened_at));
	yang_put_number(b, session, "state-last-change",
			timestamp_of(peer->daemon, peer->has_session
							   ? peer->record->up_at
							   : connection->session.waiting_since));
	yang_put_number(b, session, "local-id", local->session_id);
	yang_put_number(b, session, "keepalive-timer", local->keepalive);
	yang_put_number(b, session, "dead-timer", local->dead_timer);
	yang_put_number(b, session, "pced:age", (clock_ms() - connection->opened_at) / 1000);
	yang_put_number(b, session, "pced:unsent-bytes",
			MIN(connection->session.out.length, UINT32_MAX));
	describe_protection(b, session, &connection->transport);
	if (peer->has_session)
		describe_agreement(b, session, peer);
	counters_describe_session(b, session, peer);
}

static void
describe(struct yang_builder *b, struct yang_data *entry, struct daemon *daemon, const void *addr)
{
	struct peer_settings settings = peer_settings_for(&daemon->options->peers, addr);
	const struct peer *peer = peer_find(daemon, addr);

	yang_put(b, entry, "addr", addr_text(addr).s);
	yang_put(b, entry, "role", settings.is_pce ? "pce" : "pcc");
	yang_put(b, entry, "description", settings.description);
	yang_put_bool(b, entry, "initiate-session", settings.connect_port != 0);
	yang_put_bool(b, entry, "session-exists", peer && peer->has_session);
	yang_put_number(b, entry, "pced:lsp-count", peer ? peer->lsps_by_name.count : 0);
	if (peer && peer->has_session && peer->msd.is_set)
		yang_put_number(b, entry, "msd", peer->connection->session.peer.msd);
	if (peer && peer->connection)
		describe_session(b, yang_add(b, entry, "sessions/session"), peer);
	counters_describe_peer(b, entry, daemon, addr);
}

static const void *
find(struct exchange *exchange, const char *const *keys)
{
	const struct daemon *daemon = exchange->daemon;
	const struct peer *peer;
	struct addr addr;

	if (!addr_parse(keys[0], &addr))
		return NULL;
	peer = peer_find(daemon, &addr);
	if (peer)
		return &peer->addr;
	vec_each(rule, &daemon->options->peers.rules)
		if (addr_equal(&rule->prefix.addr, &addr) && prefix_is_host(&rule->prefix))
			return &rule->prefix.addr;
	return NULL;
}

static enum api_step
next(struct daemon *daemon, void *roll, const void **item)
{
	if (!roll_take(roll, daemon))
		return API_STEP_FAILED;
	*item = roll_next(roll);
	return *item ? API_STEP_ITEM : API_STEP_END;
}

static void
end(void *roll)
{
	roll_free(roll);
}

const struct api_resource peer_resource = {
	.path = "/ietf-pcep:pcep/entity/peers/peer",
	.describe = describe,
	.find = find,
	.walk = { .cursor_size = sizeof(struct roll), .next = next, .end = end },
};

static void
reset(struct exchange *exchange, const struct yang_data *input)
{
	const char *text = yang_text(input, "peer");
	struct peer *peer = peer_by_text(exchange->daemon, text);

	if (!peer || !peer->connection) {
		exchange_fail(exchange, API_NOT_FOUND, "%s has no session", text);
		return;
	}
	connection_close(peer->connection, "an operator has reset it");
	exchange_reply(exchange, STATUS_NO_CONTENT);
}

const struct api_operation reset_peer_operation = { "/pced:reset-peer", reset };

static void
ask_again(struct exchange *exchange, const char *text, const char *name)
{
	struct peer *peer = peer_by_text(exchange->daemon, text);
	struct lsp *lsp = peer && name ? lsp_find_named(peer, name) : NULL;
	struct error error;

	if (!peer || !peer->connection)
		exchange_fail(exchange, API_NOT_FOUND, "%s has no session", text);
	else if (name && !lsp)
		exchange_fail(exchange, API_NOT_FOUND, "%s has no LSP named %s", text, name);
	else if (lsp ? sync_repeat_lsp(lsp, &error) : sync_repeat(peer, &error))
		exchange_reply(exchange, STATUS_NO_CONTENT);
	else
		exchange_fail(exchange, API_IN_THE_WAY, "%s", error.text);
}

static void
resync(struct exchange *exchange, const struct yang_data *input)
{
	ask_again(exchange, yang_text(input, "peer"), yang_text(input, "lsp"));
}

const struct api_operation resync_operation = { "/pced:resync", resync };

static void
trigger_resync(struct exchange *exchange, const struct yang_data *input)
{
	ask_again(exchange, yang_text(input, "pcc"), NULL);
}

const struct api_operation trigger_resync_operation = { "/ietf-pcep:trigger-resync",
							trigger_resync };
