#include "pcep/session.h"

#include <criterion/criterion.h>
#include <string.h>

#include "base/vec.h"
#include "tests/unit/pcep/support.h"
#include "tests/unit/random.h"

#define OPEN(timers, tlvs) "0110 20" timers "00 " tlvs ";"
#define STATEFUL "00100004 00000005"
#define SR(flags_and_msd) "00220010 00000001 01000000 001a0004 0000" flags_and_msd
#define ROUTER_OPEN OPEN("1e78", STATEFUL SR("0004"))

static const struct pcep_session_config pce = {
	.role = PCEP_ROLE_PCE,
	.local.keepalive = 10,
	.local.dead_timer = 40,
	.local.is_stateful = true,
	.local.stateful_flags = PCEP_STATEFUL_UPDATE,
	.local.setup_types = PCEP_BIT(PCEP_SETUP_RSVP_TE) | PCEP_BIT(PCEP_SETUP_SR),
	.local.sr_flags = PCEP_SR_CAPABILITY_NO_LIMIT,
};

static struct pcep_session session;
static struct writer log_text;
static uint64_t now;

static void
clean_up(void)
{
	pcep_session_free(&session);
	wr_free(&log_text);
	release_memory();
}

TestSuite(pcep_session, .fini = clean_up);

static void
log_events(void)
{
	static const char *const names[] = { "", "open", "up", "message", "refused", "ended" };
	struct pcep_message message;
	enum pcep_event event;

	while ((event = pcep_session_next(&session, now, &memory, &message)) != PCEP_EVENT_NONE)
		wr_printf(&log_text, " <%s>", names[event]);
}

static void
log_sent(const struct pcep_message *message)
{
	if (message->type == PCEP_MSG_KEEPALIVE)
		wr_printf(&log_text, " keepalive");
	vec_each(object, &message->objects) {
		if (object->object_class == PCEP_OBJ_OPEN)
			wr_printf(&log_text, " open:%u/%u", object->open.keepalive,
				  object->open.dead_timer);
		else if (object->object_class == PCEP_OBJ_ERROR)
			wr_printf(&log_text, " error:%u/%u", PCEP_CODE_TYPE(object->code),
				  PCEP_CODE_VALUE(object->code));
		else if (object->object_class == PCEP_OBJ_CLOSE)
			wr_printf(&log_text, " close:%u", object->close_reason);
		else
			wr_printf(&log_text, " class:%u", object->object_class);
	}
}

static void
log_output(void)
{
	struct pcep_fault fault;
	size_t length;

	while (session.out.length) {
		struct pcep_bytes out = { session.out.bytes, session.out.length };
		struct pcep_message message;

		cr_assert(pcep_frame(out, &length, &fault));
		message = decoded((struct pcep_bytes){ out.bytes, length });
		log_sent(&message);
		pcep_session_sent(&session, length, now);
	}
}

/* The events since the last call, then what was sent. */
static void
expect(const char *expected)
{
	const char *found;

	log_events();
	log_output();
	found = wr_text(&log_text) + (log_text.length > 0);
	cr_assert(strcmp(found, expected) == 0, "'%s', not '%s'", found, expected);
	wr_rewind(&log_text, 0);
}

static void
receive_bytes(struct pcep_bytes wire)
{
	pcep_session_receive(&session, wire.bytes, wire.length);
}

static void
receive(unsigned type, const char *objects)
{
	receive_bytes(make_message(type, objects));
}

static void
start(const struct pcep_session_config *config)
{
	pcep_session_free(&session);
	now = 1000;
	pcep_session_start(&session, config, now);
	expect("open:10/40");
}

static void
bring_up(const char *open)
{
	start(&pce);
	receive(PCEP_MSG_OPEN, open);
	receive(PCEP_MSG_KEEPALIVE, "");
	expect("<open> <up> keepalive");
}

/* Nothing happens until the deadline, which is that many seconds away. */
static void
wait_out(uint64_t seconds)
{
	cr_assert_eq(pcep_session_deadline(&session), now + seconds * 1000);
	now += seconds * 1000 - 1;
	pcep_session_tick(&session, now);
	cr_assert_eq(session.out.length, 0);
	pcep_session_tick(&session, ++now);
}

Test(pcep_session, learns_the_peer_and_holds_no_memory_at_rest)
{
	bring_up(ROUTER_OPEN);
	cr_assert(session.peer.msd == 4 && session.peer.has_sr_sub_tlv &&
		  !session.peer.has_other_tlvs);
	cr_assert_eq(pcep_session_setup_types(&session), PCEP_BIT(PCEP_SETUP_SR));
	cr_assert(pcep_session_agreed(&session, PCEP_STATEFUL_UPDATE));
	cr_assert_not(pcep_session_agreed(&session, PCEP_STATEFUL_INITIATE));
	cr_assert(!session.in.capacity && !session.out.capacity && sizeof(session) < 1280);
}

Test(pcep_session, takes_both_forms_of_the_sr_capability)
{
	bring_up(OPEN("1e78", "001a0004 00000006"));
	cr_assert(session.peer.setup_types == 3 && session.peer.msd == 6);
	bring_up(OPEN("1e78", "001a0004 00000006 00220008 00000001 01000000"));
	cr_assert(session.peer.setup_types == 2 && session.peer.msd == 6);
	bring_up(OPEN("1e78", SR("0004") "001a0004 00000006 00220000 00230004 0014ffe1"));
	cr_assert(session.peer.msd == 4 && session.peer.has_other_tlvs);
	cr_assert(session.peer.association_types == PCEP_BIT(20) &&
		  session.peer.lists_junos_association);
}

Test(pcep_session, faults_of_the_opening)
{
	static const struct {
		unsigned type;
		const char *objects, *expected;
	} cases[] = {
		{ 2, "", "<ended> error:1/1" },
		{ 3, RP("01") END_POINTS, "<ended> error:1/1" },
		{ 13, "", "<ended> error:1/1" },
		{ 1, "", "<ended> error:1/1" },
		{ 1, "0110;", "<ended> error:1/1" },
		{ 1, ROUTER_OPEN ROUTER_OPEN, "<ended> error:1/1" },
		{ 1, "0110 401e7800;", "<ended> error:1/8" },
		{ 1, OPEN("1e78", "00100008 00000005"), "<ended> error:1/1" },
		{ 1, OPEN("1e78", "00100002 00050000"), "<ended> error:1/1" },
		{ 1, OPEN("1e78", "00040002 00010000 00040002 00010000"), "<ended> error:1/1" },
		{ 1, OPEN("1e78", "00220004 00000000"), "<ended> error:10/11" },
		{ 1, OPEN("1e78", "00220005 00000002 00000000"), "<ended> error:10/11" },
		{ 1, OPEN("1e78", "0022000c 00000001 01000000 001a0004"), "<ended> error:10/11" },
		{ 1, OPEN("1e78", "00220005 00000001 02000000"), "<ended> error:21/2" },
		{ 1, OPEN("1e78", "00220005 00000001 01000000"), "<ended> error:10/12" },
		{ 1, OPEN("1e78", SR("0000")), "<ended> error:10/21" },
		{ 1, OPEN("1e78", SR("0100")), "<open> keepalive" },
		{ 6, ERROR("0901"), "<ended>" },
		{ 7, "0f10 00000001;", "<ended>" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		start(&pce);
		receive(cases[i].type, cases[i].objects);
		expect(cases[i].expected);
	}
	start(&pce);
	receive_bytes(from_hex("40010100"));
	expect("<ended> error:1/8");
}

Test(pcep_session, waits_a_minute_for_each_step)
{
	start(&pce);
	wait_out(60);
	expect("<ended> error:1/2");
	cr_assert_eq(pcep_session_deadline(&session), PCEP_NEVER);
	start(&pce);
	now += 5000;
	receive(PCEP_MSG_OPEN, ROUTER_OPEN);
	expect("<open> keepalive");
	wait_out(60);
	expect("<ended> error:1/7");
}

Test(pcep_session, proposes_timers_once)
{
	struct pcep_session_config picky = pce;

	picky.min_keepalive = 5;
	picky.max_keepalive = 20;
	start(&picky);
	receive(PCEP_MSG_OPEN, OPEN("0104", ""));
	receive(PCEP_MSG_KEEPALIVE, "");
	expect("error:1/4 open:5/20");
	receive(PCEP_MSG_OPEN, OPEN("0514", ""));
	expect("<open> <up> keepalive");

	start(&picky);
	receive(PCEP_MSG_OPEN, OPEN("0000", ""));
	receive(PCEP_MSG_OPEN, OPEN("1e78", ""));
	expect("<ended> error:1/4 open:20/80 error:1/5");

	picky.refuses_to_negotiate = true;
	start(&picky);
	receive(PCEP_MSG_OPEN, OPEN("0104", ""));
	expect("<ended> error:1/3");
}

Test(pcep_session, adopts_timers_once)
{
	start(&pce);
	receive(PCEP_MSG_OPEN, ROUTER_OPEN);
	receive(PCEP_MSG_PCERR, ERROR("0104") OPEN("0104", ""));
	receive(PCEP_MSG_KEEPALIVE, "");
	expect("<open> <up> keepalive open:1/4");
	wait_out(1);
	expect("keepalive");

	start(&pce);
	receive(PCEP_MSG_PCERR, ERROR("0104") OPEN("0104", ""));
	receive(PCEP_MSG_PCERR, ERROR("0104") OPEN("0208", ""));
	expect("<ended> open:1/4 error:1/6");
}

Test(pcep_session, sends_by_its_own_timer_and_gives_up_by_the_peers)
{
	bring_up(OPEN("0519", ""));
	wait_out(10);
	expect("keepalive");
	receive(PCEP_MSG_KEEPALIVE, "");
	expect("");
	for (int i = 0; i < 2; i++) {
		wait_out(10);
		receive_bytes(from_hex("20"));
		expect("keepalive");
	}
	wait_out(5);
	expect("<ended> close:2");
}

Test(pcep_session, a_peer_without_keepalives_never_dies)
{
	bring_up(OPEN("0004", ""));
	for (int i = 0; i < 100; i++) {
		wait_out(10);
		expect("keepalive");
	}
}

Test(pcep_session, back_pressure_neither_kills_the_peer_nor_piles_up_keepalives)
{
	bring_up(OPEN("0104", ""));
	receive(PCEP_MSG_PCREQ, RP("01") END_POINTS);
	while (now < 100000) {
		now = pcep_session_deadline(&session);
		pcep_session_tick(&session, now);
	}
	expect("<message> keepalive");
}

Test(pcep_session, five_unknown_messages_in_a_minute_are_too_many)
{
	bring_up(OPEN("0000", ""));
	for (int i = 0; i < 10; i++) {
		now += 15000;
		receive_bytes(from_hex("20630005 ff"));
		expect("<refused> error:2/0");
	}
	receive(99, "");
	expect("<ended> error:2/0 close:5");
}

Test(pcep_session, five_unknown_ids_in_a_minute_are_too_many)
{
	struct pcep_fault fault = { .error = PCERR_UNKNOWN_REQUEST };
	struct pcep_object rp = { PCEP_OBJ_RP, .type = 1 };

	bring_up(ROUTER_OPEN);
	for (int i = 0; i < 4; i++) {
		pcep_session_refuse(&session, &fault, &rp, NULL, now);
		expect("class:2 error:8/0");
	}
	session.order = PCEP_REASON_FIRST;
	pcep_session_refuse(&session, &fault, &rp, NULL, now);
	expect("<ended> error:8/0 class:2 close:4");
}

Test(pcep_session, faults_of_a_session_that_is_up)
{
	static const struct {
		unsigned type;
		const char *objects, *expected;
	} cases[] = {
		{ 10, "2010 00000000;", "<ended> error:19/5 close:1" },
		{ 11, "", "<ended> error:19/2 close:1" },
		{ 12, "", "<refused> error:2/0" },
		{ 1, ROUTER_OPEN, "<ended> error:1/1 close:1" },
		{ 3, "0212 00000000 00000001 001c0004;", "<ended> close:3" },
		{ 3, "0510 7fc00000;", "<message>" },
		{ 6, ERROR("0200"), "<message>" },
		{ 7, "0f10 00000002;", "<ended>" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		bring_up(OPEN("1e78", ""));
		receive(cases[i].type, cases[i].objects);
		expect(cases[i].expected);
	}
	cr_assert(strstr(session.fault.text, "dead timer"));
}

Test(pcep_session, want_of_memory_ends_the_session)
{
	bring_up(ROUTER_OPEN);
	session.out.failed = true;
	cr_assert_not(pcep_write_keepalive(&session.out));
	expect("<ended> close:1");
	cr_assert_str_eq(session.fault.text, "out of memory");
}

Test(pcep_session, tcp_may_cut_the_stream_anywhere)
{
	static const char *const names[] = { "open",      "keepalive",   "request", "report",
					     "keepalive", "constraints", "error",   "close" };
	struct random random = { 4189 };
	struct writer stream = { 0 };

	for (size_t i = 0; i < COUNT_OF(names); i++)
		wr_bytes(&stream, sample(names[i]).bytes, sample(names[i]).length);
	for (uint32_t longest = 1; longest < 600; longest++) {
		start(&pce);
		for (size_t at = 0, length; at < stream.length; at += length) {
			length = random_in(&random, 1, longest);
			length = MIN(length, stream.length - at);
			pcep_session_receive(&session, stream.bytes + at, length);
			if (random_percent(&random, 70))
				log_events();
		}
		expect("<open> <up> <message> <message> <message> <message> <ended>");
	}
	wr_free(&stream);
}
