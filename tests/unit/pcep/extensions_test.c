/* The later RFCs.  The expected bytes are laid out from their figures. */
#include <criterion/criterion.h>

#include "base/vec.h"
#include "pcep/association.h"
#include "pcep/capabilities.h"
#include "pcep/monitoring.h"
#include "tests/unit/pcep/support.h"

#define SID "fc000000 00040000 00000000 00000000"
#define NODE "20010db8 00000000 00000000 00000004"
#define SRV6_HOP "28180002 00000001 " SID
#define ASSOCIATION(type_and_id, tlvs) "2810 00000000 " type_and_id " c0000201 " tlvs ";"
#define POLICY_ID "001f0008 0000004d c0000209 "
#define CANDIDATE "0039001c 0a000000 00000000 " NODE " 00000001"

static struct writer wr;
static struct pcep_fault fault;

static void
release(void)
{
	wr_free(&wr);
	release_memory();
}

TestSuite(pcep_extensions, .fini = release);

static void
expect_message(struct pcep_builder *b, struct pcep_bytes expected)
{
	cr_assert(!b || pcep_end(b));
	expect_bytes(&wr, expected);
	wr_rewind(&wr, 0);
}

/* It is typed throughout, and encodes as it came. */
static struct pcep_objects
round_trip(unsigned type, const char *objects)
{
	struct pcep_bytes wire = make_message(type, objects);
	struct pcep_message message = decoded(wire);
	struct pcep_builder b = pcep_begin(&wr, type);

	vec_each(object, &message.objects) {
		cr_assert(!object->is_raw && !object->fault, "%s",
			  object->fault ? object->fault->text : "raw");
		vec_each(tlv, &object->tlvs)
			cr_assert_not(tlv->is_raw, "TLV %u", tlv->type);
		pcep_put(&b, object);
	}
	expect_message(&b, wire);
	cr_assert(message.objects.items);
	return message.objects;
}

static const struct pcep_lsp_group *
lsp_of(struct pcep_bytes wire)
{
	struct pcep_message message = decoded(wire);
	struct pcep_lsp_groups groups;

	cr_assert(pcep_group_lsps(&message, &memory, &groups) && groups.count == 1);
	return groups.items;
}

Test(pcep_extensions, srv6_segments)
{
	static const char hops[] =
		"0710 " SRV6_HOP " 28302014 00800030 " SID NODE " 20101040 00000000"
		" 28406000 0000ffff " SID NODE "00000005" NODE "00000006;";
	struct pcep_builder b = pcep_begin(&wr, PCEP_MSG_PCREP);
	struct pcep_segment segment = { .srv6_sid = address("fc00:0:4::"), .behavior = 1 };
	const struct pcep_subobject *hop;

	pcep_put_route(&b, PCEP_OBJ_ERO);
	pcep_put_segment(&b, &segment);
	segment = (struct pcep_segment){
		.flags = PCEP_SRV6_ALGORITHM,
		.algorithm = 128,
		.srv6_sid = segment.srv6_sid,
		.behavior = 48,
		.structure = { 32, 16, 16, 64 },
		.local = address("2001:db8::4"),
	};
	pcep_put_segment(&b, &segment);
	segment = (struct pcep_segment){
		.srv6_sid = segment.srv6_sid,
		.behavior = PCEP_UNKNOWN_BEHAVIOR,
		.local = segment.local,
		.remote = segment.local,
		.local_interface = 5,
		.remote_interface = 6,
	};
	pcep_put_segment(&b, &segment);
	expect_message(&b, make_message(PCEP_MSG_PCREP, hops));

	/* Without a SID, the T flag means nothing. */
	hop = round_trip(10, "0810 28182005 00000001 " NODE ";").items[0].route.hops.items;
	cr_assert_str_eq(addr_text(pcep_hop_address(hop)).s, "2001:db8::4");

	b = pcep_begin(&wr, PCEP_MSG_PCREP);
	pcep_put_route(&b, PCEP_OBJ_ERO);
	pcep_put_segment(&b, &(struct pcep_segment){ .srv6_sid = segment.srv6_sid,
						     .local = address("192.0.2.4") });
	cr_assert_not(pcep_end(&b));
}

Test(pcep_extensions, algorithms)
{
	static const char objects[] = "0710 24101011 03e89000 c0000209 00000080;"
				      "0910 00000000 00000000 00000000 07070000 00420004 00000180;";
	struct pcep_segment segment = { .flags = PCEP_SR_ALGORITHM,
					.algorithm = 128,
					.sid = 16009,
					.local = address("192.0.2.9") };
	struct pcep_builder b = pcep_begin(&wr, PCEP_MSG_PCUPD);
	const struct pcep_algorithm *asked = lsp_of(make_message(11, objects))->intended.algorithm;
	const struct pcep_subobject *hops;

	cr_assert(asked->number == 128 && asked->flags == PCEP_ALGORITHM_STRICT);
	pcep_put_route(&b, PCEP_OBJ_ERO);
	pcep_put_segment(&b, &segment);
	pcep_put_lspa(&b, &(struct pcep_lspa){ .setup_priority = 7, .hold_priority = 7 });
	pcep_put_algorithm(&b, asked);
	expect_message(&b, make_message(11, objects));

	/* What a later flag adds is skipped. */
	hops = round_trip(11,
			  "0710 24100039 03e89000 00000081 aabbccdd 240c0029 03e8a000 00110000;")
		       .items[0]
		       .route.hops.items;
	cr_assert(hops[0].sr.algorithm == 129 && hops[1].sr.sid == 16010);
}

Test(pcep_extensions, faults)
{
	static const struct {
		const char *object;
		unsigned error;
	} cases[] = {
		{ "0710 28080003 00000001;", PCERR_EMPTY_SRV6_ERO },
		{ "0810 28080003 00000001;", PCERR_EMPTY_SRV6_RRO },
		{ "0710 281c1000 00000001 " SID " c0000201;", PCERR_UNSUPPORTED_SRV6_NAI },
		{ "0710 28182002 00000001 " SID ";", PCERR_MALFORMED_OBJECT },
		{ "0710 28180006 00000001 " SID ";", PCERR_MALFORMED_OBJECT },
		{ "0710 28200006 00000001 " SID " 40400100 00000000;", PCERR_BAD_SID_STRUCTURE },
		{ "0710 24080009 03e89000 " SRV6_HOP ";", PCERR_MIXED_SRV6_ERO },
		{ "0810 " SRV6_HOP " 0108c633 64022000;", PCERR_MIXED_SRV6_RRO },
		{ "0710 24080019 03e89000;", PCERR_MALFORMED_OBJECT },
		{ "0710 240c0009 03e89000 00000080;", PCERR_MALFORMED_OBJECT },
		{ "1612 00000000;", PCERR_INVALID_CLASS_TYPE },
		{ "2010 00001000 00370007 00000000 00003000;", PCERR_BAD_LABEL },
		{ "2010 00001000 00370007 00000000 00000000;", PCERR_BAD_LABEL },
		{ "2010 00001000 00370008 02000000 03a99000;", PCERR_MALFORMED_OBJECT },
		{ "2010 00001000 0037001c 03000000 " SID " 00000001 40404040;",
		  PCERR_BAD_SID_STRUCTURE },
		{ "2010 00001000 00370007 00000000 03a99000 00370008 01000000 03a991ff;",
		  PCERR_INCONSISTENT_BINDINGS },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		const struct pcep_fault *found =
			decoded(make_message(10, cases[i].object)).objects.items[0].fault;

		cr_expect(found && found->error == cases[i].error, "%s: %s", cases[i].object,
			  found ? found->text : "no fault");
	}
}

Test(pcep_extensions, bindings_of_every_type)
{
	struct pcep_tlvs tlvs =
		round_trip(10, "2010 00001000 00370004 02000000 00370008 01800000 03a991ff"
			       " 0037001c 03000000 " SID " 0000000e 20101000"
			       " 00370006 09000000 abcd0000 ffe10006 00000045 70000000"
			       " 00440004 80000000 00450004 03000000 00460004 01010000;")
			.items[0]
			.tlvs;
	struct pcep_binding found[5] = { 0 };

	for (size_t i = 0; i < tlvs.count; i++)
		cr_assert_eq(pcep_read_binding(&tlvs.items[i], &found[MIN(i, 4)]), i < 5);
	cr_assert_not(pcep_binding_has_value(&found[0]));
	cr_assert(found[1].label == 15001 && found[1].flags == PCEP_BINDING_REMOVE);
	cr_assert(found[2].behavior == 14 && found[2].structure.block == 32);
	cr_assert(found[3].unknown.length == 2 && found[4].label == 1111);
	cr_assert(tlvs.items[5].value == 128 &&
		  tlvs.items[7].invalidation.state == PCEP_INVALIDATION_DROP);
}

static struct pcep_policy
policy_in(struct pcep_bytes wire)
{
	struct pcep_policy policy;

	cr_assert(pcep_read_policy(&lsp_of(wire)->intended, &policy, &fault), "%s", fault.text);
	return policy;
}

Test(pcep_extensions, a_policy_in_each_form)
{
	struct pcep_policy policy = policy_in(sample("policy")), back;
	struct pcep_builder b = pcep_begin(&wr, PCEP_MSG_PCINITIATE);

	cr_assert(policy.form == PCEP_POLICY_STANDARD && policy.color == 77 &&
		  policy.preference == 200);
	cr_assert_str_eq(addr_text(&policy.candidate.originator).s, "203.0.113.5");
	pcep_put_srp(&b, 0, 5, PCEP_SETUP_SR);
	pcep_put_lsp(&b, 0, PCEP_LSP_DELEGATE | PCEP_LSP_ADMIN_UP, "p", NULL);
	pcep_put_binding(&b, &(struct pcep_binding){ .label = 15001 });
	pcep_put_route(&b, PCEP_OBJ_ERO);
	pcep_put_label(&b, 16009, NULL, NULL);
	pcep_put_policy(&b, &policy);
	expect_message(&b, sample("policy"));

	b = pcep_begin(&wr, PCEP_MSG_PCUPD);
	policy.form = PCEP_POLICY_CISCO;
	pcep_put_policy(&b, &policy);
	cr_assert(pcep_end(&b));
	back = policy_in((struct pcep_bytes){ wr.bytes, wr.length });
	cr_assert(back.form == PCEP_POLICY_CISCO && back.color == 77 && back.preference == 200);
	expect_message(NULL,
		       make_message(11, "2210 00000009 00010004 0000004d 00030004 000000c8;"));

	b = pcep_begin(&wr, PCEP_MSG_PCUPD);
	policy.form = PCEP_POLICY_JUNOS;
	pcep_put_policy(&b, &policy);
	expect_message(
		&b,
		make_message(11, ASSOCIATION("ffe10000",
					     "ffe30008 0000004d c0000209 ffe4001c 0a000000 0000fbf4"
					     " 00000000 00000000 00000000 cb007105 00000003 "
					     "ffe50004 000000c8")));

	policy = policy_in(
		make_message(10, ASSOCIATION("00060001", "001f0014 0000004d " NODE CANDIDATE)));
	cr_assert(policy.endpoint.family == ADDR_IPV6 &&
		  policy.candidate.originator.family == ADDR_IPV6);
	cr_assert(policy.preference == PCEP_DEFAULT_PREFERENCE && !policy.name);
	cr_assert_eq(policy_in(sample("groups")).form, PCEP_POLICY_NONE);
}

Test(pcep_extensions, faulty_groups)
{
	static const struct {
		const char *objects;
		unsigned error;
	} cases[] = {
		{ ASSOCIATION("00060001", CANDIDATE), PCERR_POLICY_ID_MISMATCH },
		{ ASSOCIATION("00060001", "001f0004 0000004d " CANDIDATE),
		  PCERR_POLICY_ID_MISMATCH },
		{ ASSOCIATION("00060001", "001f0008 00000000 c0000209 " CANDIDATE),
		  PCERR_POLICY_ID_MISMATCH },
		{ ASSOCIATION("00060002", POLICY_ID CANDIDATE), PCERR_POLICY_ID_MISMATCH },
		{ ASSOCIATION("00060001", POLICY_ID), PCERR_MISSING_POLICY_TLV },
		{ ASSOCIATION("00060001", POLICY_ID CANDIDATE) ASSOCIATION("00060001", ""),
		  PCERR_CANNOT_JOIN },
		{ ASSOCIATION("00020001", ""), PCERR_MISSING_DISJOINTNESS },
		{ ASSOCIATION("00020001", "002e0004 00000001 00040004 0001000f"),
		  PCERR_INCOMPATIBLE_OBJECTIVE },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		const struct pcep_attributes *attributes =
			&lsp_of(make_message(10, cases[i].objects))->intended;
		struct pcep_disjointness disjointness;
		struct pcep_policy policy;

		cr_expect_not(pcep_read_policy(attributes, &policy, &fault) &&
			      pcep_read_disjointness(attributes->associations.items, &disjointness,
						     &fault));
		cr_expect_eq(fault.error, cases[i].error, "%s", fault.text);
	}
}

Test(pcep_extensions, disjoint_protection_and_bidirectional_groups)
{
	const struct pcep_lsp_group *lsp = lsp_of(sample("groups"));
	const struct pcep_object *objects = lsp->intended.associations.items;
	struct pcep_group_id ids[] = { pcep_group_id(&objects[0]), pcep_group_id(&objects[1]),
				       pcep_group_id(&objects[2]) },
			     other = ids[0];
	struct pcep_protection protection = pcep_read_protection(&objects[1]);
	struct pcep_builder b = pcep_begin(&wr, PCEP_MSG_PCUPD);
	struct pcep_disjointness asked;

	cr_assert(pcep_read_disjointness(&objects[0], &asked, &fault) &&
		  asked.objective == PCEP_OF_MIN_SHARED_SRLGS);
	cr_assert(protection.type == PCEP_PROTECTION_ONE_PLUS_ONE && protection.is_protecting);
	cr_assert(pcep_same_group(&ids[0], &other));
	other.extended_id = from_hex("61626365");
	cr_assert_not(pcep_same_group(&ids[0], &other));

	pcep_put_srp(&b, 0, 6, PCEP_SETUP_SR);
	pcep_put_lsp(&b, 5, PCEP_LSP_DELEGATE | PCEP_LSP_ADMIN_UP, NULL, NULL);
	pcep_put_db_version(&b, *lsp->db_version);
	pcep_put_association(&b, &ids[0], 0);
	pcep_put_disjointness(&b, &asked);
	pcep_put_disjointness_status(
		&b, asked.flags, PCEP_DISJOINT_LINK | PCEP_DISJOINT_NODE | PCEP_DISJOINT_STRICT);
	pcep_put_association(&b, &ids[1], 0);
	pcep_put_protection(&b, &protection);
	pcep_put_association(&b, &ids[2], 0);
	pcep_put_bidirectional(&b, pcep_read_bidirectional(&objects[2]));
	pcep_put(&b, lsp->ero);
	expect_message(&b, sample("groups"));
}

Test(pcep_extensions, auto_bandwidth_ignores_what_is_invalid)
{
	static const char lspa[] =
		"0910 00000000 00000000 00000000 07070000 00250028 00010004 0000012c"
		" 00050008 0000000a 49742400 000b0008 28000003 49742400 00090002 abcd0000;";
	const struct pcep_tlvs *settings = lsp_of(make_message(10, lspa))->intended.auto_bandwidth;
	const struct pcep_tlv *items = settings->items;

	cr_assert(settings->count == 4 && items[0].value == 300 && items[3].is_raw);
	cr_assert(items[1].threshold.percent == 10 && items[1].threshold.bandwidth == 1e6F);
	cr_assert(items[2].threshold.percent == 20 && items[2].threshold.samples == 3);
	cr_assert_null(decoded(make_message(10, lspa)).objects.items[0].fault);
}

static bool
read_open(struct pcep_bytes wire, struct pcep_capabilities *capabilities)
{
	return pcep_read_capabilities(decoded(wire).objects.items, capabilities, &fault);
}

Test(pcep_extensions, capabilities)
{
	struct pcep_builder b = pcep_begin(&wr, PCEP_MSG_OPEN);
	struct pcep_capabilities c;

	cr_assert(read_open(sample("full-open"), &c));
	cr_assert(c.srv6_msds.segments_left == 8 && c.srv6_msds.encapsulation == 3 && c.msd == 10);
	cr_assert(c.db_version == 42 && c.speaker_id.length == 5 && c.policy_flags == 0x11);
	pcep_put_capabilities(&b, &c);
	expect_message(&b, sample("full-open"));

	cr_assert_not(read_open(make_message(1, "0110 201e7801 00220005 00000001 03000000;"), &c));
	cr_assert(fault.error == PCERR_MISSING_SRV6_CAPABILITY && fault.close);
	cr_assert_not(read_open(
		make_message(
			1, "0110 201e7801 00220012 00000001 03000000 001b0006 00000000 010a0000;"),
		&c));
	cr_assert_eq(fault.error, PCERR_INVALID_OPEN);
	cr_assert(read_open(make_message(1, "0110 201e7801 00220012 00000001 00000000 001b0006 "
					    "00000000 010a0000;"),
			    &c),
		  "the sub-TLV of a type that is not listed is ignored");
}

static unsigned
disagreement(const struct pcep_capabilities *local, const struct pcep_capabilities *peer,
	     unsigned setup_type, const char *objects)
{
	return pcep_check_agreed(local, peer, decoded(make_message(10, objects)).objects,
				 setup_type, &fault)
		       ? 0
		       : fault.error;
}

Test(pcep_extensions, srv6_and_algorithms_need_both_sides)
{
	static const char lspa[] = "0910 00000000 00000000 00000000 07070000 00420004 00000180;";
	static const char flagged[] = "0810 240c0019 03e89000 00000080;";
	struct pcep_capabilities full, plain = { .setup_types = PCEP_BIT(PCEP_SETUP_SR) };

	cr_assert(read_open(sample("full-open"), &full));
	cr_assert_eq(disagreement(&full, &full, PCEP_SETUP_SRV6, "0710 " SRV6_HOP ";"), 0);
	cr_assert_eq(disagreement(&full, &full, PCEP_SETUP_SR, "0710 " SRV6_HOP ";"),
		     PCERR_SRV6_NOT_AGREED);
	cr_assert_eq(disagreement(&full, &plain, PCEP_SETUP_SRV6, "0710 " SRV6_HOP ";"),
		     PCERR_SRV6_NOT_AGREED);
	cr_assert_eq(disagreement(&full, &full, PCEP_SETUP_SR, flagged), 0);
	cr_assert_eq(disagreement(&plain, &full, PCEP_SETUP_SR, flagged),
		     PCERR_ALGORITHM_NOT_AGREED);
	cr_assert_eq(disagreement(&full, &plain, PCEP_SETUP_SR, lspa), PCERR_ALGORITHM_NOT_AGREED);
	cr_assert_eq(disagreement(&plain, &full, PCEP_SETUP_SR, lspa), 0);
}

Test(pcep_extensions, messages_without_a_path)
{
	struct pcep_message request = decoded(sample("monitoring-request"));
	struct pcep_health health = {
		address("192.0.2.9"), { PCEP_PROC_TIME_ESTIMATED, 9, 2, 30, 4, 5 }, true, 60
	};
	struct pcep_monitoring asked;

	cr_assert(pcep_read_monitoring(&request, &asked, &fault) &&
		  pcep_write_health(&wr, &asked, &health));
	expect_message(NULL, sample("monitoring-reply"));
	request = decoded(make_message(PCEP_MSG_PCMONREQ, "1410 c0000201;"));
	cr_assert(!pcep_read_monitoring(&request, &asked, &fault) &&
		  fault.error == PCERR_MISSING_MONITORING);
	cr_assert(pcep_write_overload(&wr, 30));
	expect_message(NULL, sample("overload"));
	cr_assert(pcep_write_control_request(&wr, 7, 5, PCEP_SETUP_SR));
	expect_message(NULL, sample("control-request"));
	cr_assert(pcep_write_sync_trigger(&wr, 8, 0, PCEP_SETUP_RSVP_TE));
	expect_message(NULL, sample("sync-trigger"));
}

Test(pcep_extensions, a_request_with_monitoring_and_a_class_type)
{
	static const struct pcep_support all = { UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX };
	struct pcep_message message =
		decoded(make_message(3, "1312 00000004 00000001; 1412 c0000201;" RP("01") END_POINTS
				     "1612 00000002;" RP("02") END_POINTS "1610 00000002;"));
	struct pcep_requests requests;
	struct pcep_monitoring asked;

	cr_assert(pcep_group_requests(&message, &all, &memory, &requests) && requests.count == 2);
	cr_assert(!requests.items[0].fault &&
		  requests.items[0].attributes.class_type->class_type == 2);
	cr_assert_eq(requests.items[1].fault->error, PCERR_P_FLAG);
	cr_assert(pcep_read_monitoring(&message, &asked, &fault) && asked.monitoring &&
		  asked.rp->rp.id == 1);
}
