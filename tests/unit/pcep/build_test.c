#include "pcep/build.h"

#include <criterion/criterion.h>

#include "pcep/capabilities.h"
#include "tests/unit/pcep/support.h"

#define OBJECT(name, ...) \
	(&(struct pcep_object){ .object_class = PCEP_OBJ_##name, .type = 1, __VA_ARGS__ })
#define AT(text) ((struct addr[]){ address(text) })

static struct writer wr;

static void
clean_up(void)
{
	wr_free(&wr);
	release_memory();
}

TestSuite(pcep_build, .fini = clean_up);

static void
expect_sample(const char *name)
{
	expect_bytes(&wr, sample(name));
	wr_rewind(&wr, 0);
}

static void
end_as_sample(struct pcep_builder *b, const char *name)
{
	cr_assert(pcep_end(b), "%s", name);
	expect_sample(name);
}

Test(pcep_build, session_messages)
{
	struct pcep_builder b = pcep_begin(&wr, PCEP_MSG_OPEN);
	struct pcep_capabilities pce = {
		.keepalive = 20,
		.dead_timer = 80,
		.session_id = 7,
		.is_stateful = true,
		.stateful_flags = PCEP_STATEFUL_UPDATE | PCEP_STATEFUL_INITIATE,
		.setup_types = PCEP_BIT(PCEP_SETUP_RSVP_TE) | PCEP_BIT(PCEP_SETUP_SR),
		.sr_flags = PCEP_SR_CAPABILITY_NO_LIMIT,
	};

	pcep_put_capabilities(&b, &pce);
	end_as_sample(&b, "open");
	pcep_write_keepalive(&wr);
	expect_sample("keepalive");
	pcep_write_close(&wr, PCEP_CLOSE_MALFORMED);
	expect_sample("close");
}

Test(pcep_build, setup_types_alone_leave_their_padding_out_of_the_length)
{
	struct pcep_builder b = pcep_begin(&wr, PCEP_MSG_OPEN);

	pcep_put_capabilities(&b, &(struct pcep_capabilities){ .setup_types = 1 });
	cr_assert(pcep_end(&b));
	expect_bytes(&wr, make_message(1, "0110 20000000 00220005 00000001 00000000;"));
}

Test(pcep_build, errors_in_either_order)
{
	const struct pcep_object *rp = OBJECT(RP, .is_mandatory = true, .rp.id = 300);
	struct pcep_fault fault = { .error = PCERR_P_FLAG };

	pcep_write_error(&wr, &fault, rp, NULL, PCEP_ID_FIRST);
	expect_sample("error");
	pcep_write_error(&wr, &fault, rp, NULL, PCEP_REASON_FIRST);
	expect_sample("error-first");
	pcep_write_notification(&wr, PCNTF_PCE_CANCELS, rp, PCEP_REASON_FIRST);
	expect_sample("notification");
}

Test(pcep_build, request_and_replies)
{
	struct pcep_builder b = pcep_begin(&wr, PCEP_MSG_PCREQ);

	pcep_put_rp(&b, 0, 300, PCEP_SETUP_RSVP_TE);
	pcep_put_end_points(&b, AT("203.0.113.1"), AT("203.0.113.77"));
	b.is_mandatory = true;
	pcep_put_bandwidth(&b, 3.125e8F);
	pcep_put_metric(&b, PCEP_METRIC_TE, PCEP_METRIC_COMPUTED, 0);
	end_as_sample(&b, "request");

	b = pcep_begin(&wr, PCEP_MSG_PCREP);
	pcep_put_rp(&b, 0, 300, PCEP_SETUP_RSVP_TE);
	pcep_put_route(&b, PCEP_OBJ_ERO);
	pcep_put_address(&b, AT("203.0.113.6"));
	pcep_put_metric(&b, PCEP_METRIC_TE, 0, 35);
	end_as_sample(&b, "reply");

	b = pcep_begin(&wr, PCEP_MSG_PCREP);
	pcep_put_rp(&b, 0, 300, PCEP_SETUP_RSVP_TE);
	pcep_put_no_path(&b, 0, 0, PCEP_VECTOR_UNKNOWN_SOURCE);
	end_as_sample(&b, "no-path");
}

Test(pcep_build, life_of_an_initiated_lsp)
{
	struct pcep_builder b = pcep_begin(&wr, PCEP_MSG_PCINITIATE);

	pcep_put_srp(&b, 0, 11, PCEP_SETUP_SR);
	pcep_put_lsp(&b, 0, PCEP_LSP_DELEGATE | PCEP_LSP_ADMIN_UP, "blue-7", NULL);
	pcep_put_end_points(&b, AT("203.0.113.1"), AT("203.0.113.77"));
	pcep_put_route(&b, PCEP_OBJ_ERO);
	pcep_put_label(&b, 17077, AT("203.0.113.77"), NULL);
	end_as_sample(&b, "create");

	b = pcep_begin(&wr, PCEP_MSG_PCUPD);
	pcep_put_srp(&b, 0, 12, PCEP_SETUP_SR);
	pcep_put_lsp(&b, 900, PCEP_LSP_DELEGATE | PCEP_LSP_ADMIN_UP, NULL, NULL);
	pcep_put_route(&b, PCEP_OBJ_ERO);
	pcep_put_label(&b, 17077, AT("203.0.113.77"), NULL);
	end_as_sample(&b, "update");

	b = pcep_begin(&wr, PCEP_MSG_PCINITIATE);
	pcep_put_srp(&b, PCEP_SRP_REMOVE, 13, PCEP_SETUP_SR);
	pcep_put_lsp(&b, 900, 0, NULL, NULL);
	end_as_sample(&b, "delete");
}

Test(pcep_build, constraints)
{
	struct pcep_builder b = pcep_begin(&wr, PCEP_MSG_PCREQ);
	const struct pcep_subobject excluded[] = {
		{ PCEP_SUB_IPV4, .exclusion = PCEP_EXCLUDE_NODE,
		  .prefix = { address("192.0.2.3"), 32 } },
		{ PCEP_SUB_SRLG, .is_desired = true, .exclusion = PCEP_EXCLUDE_SRLGS,
		  .number = 77 },
		{ PCEP_SUB_IPV6, .prefix = { address("2001:db8::4"), 128 } },
	};

	pcep_put(&b, OBJECT(SVEC, .svec = { PCEP_SVEC_NODE, { (uint32_t[]){ 7, 8 }, 2 } }));
	pcep_put_rp(&b, PCEP_RP_SUPPLY_OF | 3, 7, PCEP_SETUP_RSVP_TE);
	pcep_put_end_points(&b, AT("2001:db8::1"), AT("2001:db8::9"));
	b.is_mandatory = true;
	pcep_put_lspa(&b, &(struct pcep_lspa){ 1, 6, 16, 3, 2, PCEP_LSPA_LOCAL_PROTECTION });
	pcep_put(&b, OBJECT(BU, .is_mandatory = true, .bu = { 1, 80 }));
	pcep_put_objective(&b, PCEP_OF_MIN_LOAD);
	pcep_put_route(&b, PCEP_OBJ_IRO);
	pcep_put_unnumbered(&b, AT("192.0.2.5"), 17);
	pcep_put(&b, OBJECT(LOAD_BALANCING, .load_balancing = { 4, 1.25e7F }));
	pcep_put(&b, OBJECT(XRO, .is_mandatory = true, .route.hops = { excluded, 3 }));
	end_as_sample(&b, "constraints");
}

Test(pcep_build, reports)
{
	struct pcep_builder b = pcep_begin(&wr, PCEP_MSG_PCRPT);
	struct addr head = address("192.0.2.1");

	pcep_put_lsp(&b, 42,
		     PCEP_LSP_CREATED | PCEP_LSP_STATE_FLAGS(PCEP_LSP_UP) | PCEP_LSP_ADMIN_UP |
			     PCEP_LSP_DELEGATE,
		     "ab", &(struct pcep_lsp_ids){ head, head, address("192.0.2.9"), 2, 3 });
	pcep_put_tlv(&b, &(struct pcep_tlv){ PCEP_TLV_LSP_ERROR, .value = 7 });
	pcep_put(&b, OBJECT(ASSOCIATION, .association = { 0, 2, 9, head }));
	pcep_put_route(&b, PCEP_OBJ_ERO);
	pcep_put_address(&b, AT("2001:db8::2"));
	pcep_put_route(&b, PCEP_OBJ_RRO);
	pcep_put_hop(&b, &(struct pcep_subobject){ PCEP_SUB_IPV4, .flags = 1,
						   .prefix = { address("198.51.100.2"), 32 } });
	pcep_put_cisco_color(&b, 100);
	end_as_sample(&b, "report");

	b = pcep_begin(&wr, PCEP_MSG_PCRPT);
	pcep_put_lsp(&b, 0, 0, NULL, NULL);
	pcep_put_route(&b, PCEP_OBJ_ERO);
	end_as_sample(&b, "end-of-sync");
}

Test(pcep_build, segments)
{
	struct pcep_builder b = pcep_begin(&wr, PCEP_MSG_PCUPD);
	struct pcep_segment unnumbered = {
		.nai_type = PCEP_NAI_UNNUMBERED,
		.flags = PCEP_SR_LABEL,
		.sid = 24002,
		.local = address("192.0.2.3"),
		.remote = address("192.0.2.4"),
		.local_interface = 5,
		.remote_interface = 6,
	};

	pcep_put_srp(&b, 0, 4, PCEP_SETUP_SR);
	pcep_put_lsp(&b, 5, PCEP_LSP_DELEGATE | PCEP_LSP_ADMIN_UP, NULL, NULL);
	pcep_put_route(&b, PCEP_OBJ_ERO);
	pcep_put_label(&b, 16002, NULL, NULL);
	pcep_put_label(&b, 24001, AT("198.51.100.1"), AT("198.51.100.2"));
	pcep_put_label(&b, 16003, AT("2001:db8::3"), NULL);
	pcep_put_hop(&b, &(struct pcep_subobject){ PCEP_SUB_SR, .sr = unnumbered });
	pcep_put_label(&b, 16004, NULL, NULL);
	end_as_sample(&b, "segments");
}

static bool
write_hops(size_t count)
{
	struct pcep_builder b = pcep_begin(&wr, PCEP_MSG_PCREP);

	pcep_put_route(&b, PCEP_OBJ_ERO);
	for (uint32_t i = 0; i < count; i++)
		pcep_put_address(&b, (struct addr[]){ addr_from_u32(i) });
	return pcep_end(&b);
}

Test(pcep_build, the_longest_route_is_whole_and_a_longer_one_is_refused)
{
	size_t most = (PCEP_MAX_MESSAGE - 8) / 8, length;
	struct pcep_subobjects hops;

	cr_assert(write_hops(most));
	length = wr.length;
	cr_assert_not(write_hops(most + 1));
	cr_assert_not(write_hops(3 * most));
	cr_assert(wr.length == length && !wr.failed);
	hops = decoded((struct pcep_bytes){ wr.bytes, length }).objects.items[0].route.hops;
	cr_assert_eq(hops.count, most);
	cr_assert_eq(addr_to_u32(&hops.items[most - 1].prefix.addr), most - 1);
}

static void
expect_refused(struct pcep_builder *b)
{
	cr_assert_not(pcep_end(b));
	cr_assert_eq(wr.length, 0);
	*b = pcep_begin(&wr, PCEP_MSG_PCUPD);
}

Test(pcep_build, what_does_not_fit_is_refused_and_never_cut)
{
	struct pcep_builder b = pcep_begin(&wr, PCEP_MSG_PCUPD);

	pcep_put_lsp(&b, 1 << 20, 0, NULL, NULL);
	expect_refused(&b);
	pcep_put_lsp(&b, 1, 0, "", NULL);
	expect_refused(&b);
	pcep_put_end_points(&b, AT("192.0.2.1"), AT("2001:db8::1"));
	expect_refused(&b);
	pcep_put_route(&b, PCEP_OBJ_ERO);
	pcep_put_label(&b, 1 << 20, NULL, NULL);
	expect_refused(&b);
	pcep_put_srp(&b, 0, 1, PCEP_SETUP_SR);
	pcep_put_label(&b, 16, NULL, NULL);
	expect_refused(&b);
	pcep_put_bandwidth(&b, 1);
	pcep_put_tlv(&b, &(struct pcep_tlv){ .type = PCEP_TLV_SETUP_TYPE });
	expect_refused(&b);
	pcep_put(&b, &(struct pcep_object){ .object_class = 200, .type = 1 });
	expect_refused(&b);
}
