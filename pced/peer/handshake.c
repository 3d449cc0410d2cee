#include "pced/peer/handshake.h"

#include <errno.h>
#include <openssl/err.h>
#include <string.h>

#include "pced/daemon.h"
#include "pced/peer/connection.h"
#include "pcep/starttls.h"
#include "pcep/words.h"

struct handshake {
	struct daemon *daemon;
	struct list entry;
	struct transport transport;
	struct event *ready, *timer;
	enum {
		STAGE_CONNECTING,
		STAGE_STARTTLS,
		STAGE_TLS,
		STAGE_LINGERING,
	} stage;
	bool skips_tls, has_sent_starttls;
	uint8_t header[PCEP_HEADER_SIZE]; /* of the peer's first message */
	size_t header_length;
	struct tls_demand demand;
};

static void on_ready(evutil_socket_t fd, short what, void *argument);

static struct table *
table_of(struct handshake *handshake)
{
	return &handshake->daemon->handshakes.by_addr[handshake->transport.is_outgoing];
}

static void
destroy(struct handshake *handshake)
{
	table_remove(table_of(handshake), &handshake->transport.addr, sizeof(struct addr));
	list_remove(&handshake->entry);
	event_destroy(handshake->ready);
	event_destroy(handshake->timer);
	transport_close(&handshake->transport);
	free(handshake);
}

/* Asked anew at each step, since a reload may come between two. */
static struct peer_settings
settings_of(const struct handshake *handshake)
{
	return peer_settings_for(&handshake->daemon->options->peers, &handshake->transport.addr);
}

static void
note_failure(struct daemon *daemon, const struct transport *transport, const char *why)
{
	statistics_note_failure(daemon, &transport->addr, why);
	log_warning("peer %s: no session: %s", addr_text(&transport->addr).s, why);
}

static void
give_up(struct handshake *handshake)
{
	if (handshake->transport.is_outgoing)
		dialler_try_later(&handshake->daemon->dialler, &handshake->transport.addr);
	destroy(handshake);
}

static void
fail(struct handshake *handshake, const char *why)
{
	note_failure(handshake->daemon, &handshake->transport, why);
	give_up(handshake);
}

static void
await(struct handshake *handshake, short what)
{
	if (event_assign(handshake->ready, handshake->daemon->loop, handshake->transport.fd, what,
			 on_ready, handshake) != 0 ||
	    event_add(handshake->ready, NULL) != 0)
		fail(handshake, "out of memory");
}

/* Our last words must not be lost to a reset, as they would if its bytes were left unread. */
static void
linger(struct handshake *handshake, const char *why)
{
	note_failure(handshake->daemon, &handshake->transport, why);
	handshake->stage = STAGE_LINGERING;
	transport_finish(&handshake->transport);
	timer_set(handshake->timer, CONNECTION_LINGER_MS);
	event_del(handshake->ready);
	await(handshake, EV_READ);
}

static void
discard_input(struct handshake *handshake)
{
	char bytes[4096];

	if (recv(handshake->transport.fd, bytes, sizeof(bytes), 0) > 0)
		await(handshake, EV_READ);
	else
		give_up(handshake);
}

static void
refuse(struct handshake *handshake, const struct pcep_fault *fault)
{
	struct writer out = { 0 };
	struct error why;

	if (fault->error && pcep_write_error(&out, fault, NULL, NULL, PCEP_ID_FIRST))
		transport_write(&handshake->transport, out.bytes, out.length);
	wr_free(&out);
	error_set(&why, "%s%s%s", fault->text, fault->error ? "; sent " : "",
		  fault->error ? pcep_error_text(fault->error).s : "");
	linger(handshake, why.text);
}

/* `length` bytes of the header belong to the session. */
static void
hand_over(struct handshake *handshake, size_t length)
{
	struct transport transport = handshake->transport;

	handshake->transport.fd = -1;
	handshake->transport.tls = NULL;
	connection_open(handshake->daemon, transport, handshake->header, length);
	destroy(handshake);
}

static void
welcome(struct handshake *handshake)
{
	SSL *tls = handshake->transport.tls;

	SSL_set_app_data(tls, NULL);
	log_info("peer %s: %s with %s, certificate %s", addr_text(&handshake->transport.addr).s,
		 SSL_get_version(tls), SSL_get_cipher_name(tls),
		 tls_identity_of(SSL_get0_peer_certificate(tls)).subject);
	hand_over(handshake, 0);
}

static void
continue_tls(struct handshake *handshake)
{
	SSL *tls = handshake->transport.tls;
	struct error *why = &handshake->demand.refusal;
	int cause;

	handshake->demand.settings = settings_of(handshake);
	ERR_clear_error();
	errno = 0;
	cause = SSL_get_error(tls, SSL_do_handshake(tls));
	if (cause == SSL_ERROR_NONE) {
		welcome(handshake);
	} else if (cause == SSL_ERROR_WANT_READ || cause == SSL_ERROR_WANT_WRITE) {
		await(handshake, cause == SSL_ERROR_WANT_READ ? EV_READ : EV_WRITE);
	} else {
		if (!why->text[0])
			error_set(why, "%s", tls_failure());
		error_locate(why, "TLS failed");
		linger(handshake, why->text);
	}
}

/* A fresh socket has room for four bytes. */
static bool
send_starttls(struct handshake *handshake)
{
	if (!handshake->has_sent_starttls &&
	    transport_write(&handshake->transport, pcep_starttls, PCEP_HEADER_SIZE) !=
		    PCEP_HEADER_SIZE) {
		fail(handshake, "cannot send StartTLS");
		return false;
	}
	handshake->has_sent_starttls = true;
	return true;
}

/* The PCC is TLS's client, whoever connected.  pced plays that part to a PCE that it calls. */
static bool
is_client(const struct handshake *handshake)
{
	return handshake->transport.is_outgoing && settings_of(handshake).is_pce;
}

static void
begin_tls(struct handshake *handshake)
{
	SSL_CTX *context = handshake->daemon->options->pcep_tls;
	SSL *tls;

	if (!send_starttls(handshake))
		return;
	tls = handshake->transport.tls = context ? SSL_new(context) : NULL;
	if (!tls || !SSL_set_fd(tls, handshake->transport.fd)) {
		fail(handshake, context ? "out of memory" : "TLS has just been turned off");
		return;
	}
	if (is_client(handshake))
		SSL_set_connect_state(tls);
	else
		SSL_set_accept_state(tls);
	handshake->demand.addr = handshake->transport.addr;
	tls_demand_certificate(tls, &handshake->demand);
	handshake->stage = STAGE_TLS;
	timer_set(handshake->timer, PCEP_STARTTLS_WAIT_MS);
	continue_tls(handshake);
}

static void
take_header(struct handshake *handshake)
{
	struct pcep_fault fault;
	enum pcep_starttls_verdict verdict = pcep_starttls_judge(handshake->header, &fault);
	bool may_go_plain =
		verdict == PCEP_STARTTLS_DECLINED && settings_of(handshake).tls_mode != TLS_STRICT;

	if (verdict == PCEP_STARTTLS_AGREED) {
		begin_tls(handshake);
	} else if (may_go_plain && !handshake->has_sent_starttls) {
		log_warning("peer %s: it goes without TLS, which is optional",
			    addr_text(&handshake->transport.addr).s);
		hand_over(handshake, handshake->header_length);
	} else {
		if (may_go_plain && handshake->transport.is_outgoing)
			dialler_skip_tls_once(&handshake->daemon->dialler,
					      &handshake->transport.addr);
		refuse(handshake, &fault);
	}
}

static void
read_header(struct handshake *handshake)
{
	ssize_t length =
		transport_read(&handshake->transport, handshake->header + handshake->header_length,
			       sizeof(handshake->header) - handshake->header_length);

	if (length > 0)
		handshake->header_length += (size_t)length;
	if (length == TRANSPORT_LOST)
		fail(handshake, handshake->transport.failure);
	else if (handshake->header_length < sizeof(handshake->header))
		await(handshake, EV_READ);
	else
		take_header(handshake);
}

/* A PCE that allows plain sessions too must wait to see which the PCC wants. */
static void
greet(struct handshake *handshake)
{
	enum tls_mode mode = settings_of(handshake).tls_mode;

	if (mode == TLS_OFF || (mode == TLS_OPTIONAL && handshake->skips_tls)) {
		if (mode == TLS_OPTIONAL)
			log_warning("peer %s: trying once without TLS, which is optional",
				    addr_text(&handshake->transport.addr).s);
		hand_over(handshake, 0);
		return;
	}
	if ((mode == TLS_STRICT || is_client(handshake)) && !send_starttls(handshake))
		return;
	handshake->stage = STAGE_STARTTLS;
	timer_set(handshake->timer, PCEP_STARTTLS_WAIT_MS);
	await(handshake, EV_READ);
}

static void
finish_connecting(struct handshake *handshake)
{
	int failure = 0;
	struct error why;

	getsockopt(handshake->transport.fd, SOL_SOCKET, SO_ERROR, &failure,
		   &(socklen_t){ sizeof(failure) });
	if (!failure) {
		greet(handshake);
		return;
	}
	error_set(&why, "cannot connect: %s", strerror(failure));
	fail(handshake, why.text);
}

static void
on_ready(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	static void (*const steps[])(struct handshake *) = {
		[STAGE_CONNECTING] = finish_connecting,
		[STAGE_STARTTLS] = read_header,
		[STAGE_TLS] = continue_tls,
		[STAGE_LINGERING] = discard_input,
	};
	struct handshake *handshake = argument;

	steps[handshake->stage](handshake);
}

static void
on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct handshake *handshake = argument;
	struct pcep_fault fault;

	switch (handshake->stage) {
	case STAGE_CONNECTING:
		fail(handshake, handshake->transport.is_signed
					? "cannot connect: no answer; is the MD5 key right?"
					: "cannot connect: no answer");
		break;
	case STAGE_STARTTLS:
		pcep_starttls_fail_silence(&fault);
		refuse(handshake, &fault);
		break;
	case STAGE_TLS:
		fail(handshake, "the TLS handshake took too long");
		break;
	default:
		give_up(handshake);
	}
}

static struct handshake *
handshake_new(struct daemon *daemon, struct transport transport)
{
	struct handshake *handshake = calloc(1, sizeof(*handshake)), *earlier;

	if (!handshake) {
		transport_close(&transport);
		return NULL;
	}
	handshake->daemon = daemon;
	handshake->transport = transport;
	earlier = table_get(table_of(handshake), &transport.addr, sizeof(transport.addr));
	if (earlier)
		destroy(earlier);
	list_append(&daemon->handshakes.all, &handshake->entry);
	handshake->ready = event_new(daemon->loop, transport.fd, EV_READ, on_ready, handshake);
	handshake->timer = evtimer_new(daemon->loop, on_timer, handshake);
	if (handshake->ready && handshake->timer &&
	    table_put(table_of(handshake), &handshake->transport.addr, sizeof(transport.addr),
		      handshake))
		return handshake;
	destroy(handshake);
	return NULL;
}

void
handshake_begin(struct daemon *daemon, struct transport transport, bool skips_tls)
{
	struct handshake *handshake = handshake_new(daemon, transport);

	if (!handshake) {
		note_failure(daemon, &transport, "out of memory");
		dialler_try_later(&daemon->dialler, &transport.addr);
	} else if (transport.is_outgoing) {
		handshake->skips_tls = skips_tls;
		timer_set(handshake->timer, daemon->options->connect_ms);
		await(handshake, EV_WRITE);
	} else {
		greet(handshake);
	}
}

bool
handshake_is_outgoing_to(const struct handshakes *handshakes, const struct addr *addr)
{
	return table_get(&handshakes->by_addr[true], addr, sizeof(*addr)) != NULL;
}

void
handshakes_init(struct handshakes *handshakes)
{
	*handshakes = (struct handshakes){ 0 };
	list_init(&handshakes->all);
}

void
handshakes_end(struct handshakes *handshakes)
{
	list_each(entry, &handshakes->all)
		destroy(CONTAINER_OF(entry, struct handshake, entry));
	for (size_t i = 0; i < COUNT_OF(handshakes->by_addr); i++)
		table_free(&handshakes->by_addr[i]);
}
