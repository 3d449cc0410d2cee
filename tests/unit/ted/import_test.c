#include "ted/import.h"

#include <unistd.h>

#include "tests/unit/yang/document.h"

/* The reader's tests cover module names, so these documents do without. */
#define TOPOLOGY(a, link)                                                                         \
	"{'network-id': 'n', 'link': [{'link-id': 'l', 'source': {'source-node': 'a', "           \
	"'source-tp': 'p'}, 'destination': {'dest-node': 'b'}, " link "}], 'node': [{'node-id': " \
	"'a', " a "}, {'node-id': 'b'}]}"
#define PORT(members) "'termination-point': [{'tp-id': 'p', " members "}]"
#define NODE(members) TOPOLOGY(PORT("") ", " members, "")
#define LINK(members) TOPOLOGY(PORT(""), members)
#define TE(members) "'te': {'te-link-attributes': {" members "}}"
#define SRGB "'srgb': [{'lower-bound': 16000, 'upper-bound': 16999}]"
#define SRLB "'srlb': [{'lower-bound': 15000, 'upper-bound': 15999}]"
#define SR(node, link)                                                       \
	TOPOLOGY(PORT("") ", 'l3-node-attributes': {'sr-mpls': {" node "}}", \
		 "'l3-link-attributes': {'sr-mpls': {" link "}}")
#define PREFIX_SIDS(sids)                                                           \
	NODE("'l3-node-attributes': {'sr-mpls': {" SRGB "}, 'prefix': [{'prefix': " \
	     "'192.0.2.1/32', 'sr-mpls': {'sids': {'sid': [" sids "]}}}]}")
#define SPF "'algorithm': 'prefix-sid-algorithm-shortest-path', "
#define STRICT "'algorithm': 'prefix-sid-algorithm-strict-spf', "

/* What the latest import gave.  Criterion runs each test in a process of its own. */
static struct ted_snapshot *snapshot;
static struct outcome outcome;

static void
release(void)
{
	ted_snapshot_release(snapshot);
	snapshot = NULL;
}

TestSuite(import, .fini = release);

static void
import_document(const char *document)
{
	char name[] = "/tmp/pced-import-XXXXXX";
	char *text = with_double_quotes(document);
	int file = mkstemp(name);
	struct ted_import import = { .files = (const char *[]){ name }, .file_count = 1 };
	struct warnings warnings = { 0 };

	cr_assert_eq(write(file, text, strlen(text)), (ssize_t)strlen(text));
	close(file);
	free(text);
	release();
	snapshot = ted_import(&import, &warnings, &outcome.error);
	unlink(name);
	join_warnings(&warnings, outcome.warnings, sizeof(outcome.warnings));
}

static const struct ted_graph *
load(const char *document)
{
	import_document(document);
	cr_assert_not_null(snapshot, "%s", outcome.error.text);
	cr_assert_null(strstr(outcome.warnings, "unknown member"), "%s", outcome.warnings);
	return snapshot->graph;
}

static uint32_t
node_at(const struct ted_graph *graph, const char *text)
{
	struct addr addr;

	cr_assert(addr_parse(text, &addr));
	return ted_node_by_address(graph, 0, &addr);
}

static void
expect_sid(struct ted_sid sid, uint32_t value, enum ted_sid_kind kind, enum addr_family family)
{
	cr_expect_eq(sid.value, value, "%u, not %u", sid.value, value);
	cr_expect_eq(sid.kind, kind, "SID %u", value);
	cr_expect_eq(sid.family, family, "SID %u", value);
}

Test(import, no_file_gives_an_empty_topology)
{
	struct warnings warnings = { 0 };

	snapshot = ted_import(&(struct ted_import){ 0 }, &warnings, &outcome.error);
	cr_assert_not_null(snapshot);
	cr_expect_eq(snapshot->graph->node_count, 0);
}

Test(import, a_name_comes_from_te_else_l3_else_the_id)
{
	const struct ted_graph *graph = load(NODE("'te': {'te-node-attributes': {'name': 'Oslo'}}, "
						  "'l3-node-attributes': {'name': 'osl1'}"));

	cr_expect_str_eq(graph->networks[0].id, "n");
	cr_expect_str_eq(graph->nodes[0].name, "Oslo");
	cr_expect_str_eq(graph->nodes[1].name, "b");
	graph = load(NODE("'l3-node-attributes': {'name': 'osl1'}"));
	cr_expect_str_eq(graph->nodes[0].name, "osl1");
}

Test(import, every_address_leads_to_its_node)
{
	static const char *const addresses[] = {
		"192.0.2.1",   "192.0.2.2",    "192.0.2.3",    "192.0.2.4",
		"2001:db8::4", "198.51.100.1", "198.51.100.2", "fe80::1",
	};
	const struct ted_graph *graph = load(TOPOLOGY(
		"'te-node-id': '192.0.2.1', 'l3-node-attributes': {"
		"'router-id': ['192.0.2.2', '192.0.2.3'], 'prefix': [{'prefix': '192.0.2.4/32'},"
		"{'prefix': '2001:db8::4/128'}, {'prefix': '203.0.113.0/24'}]},"
		"'termination-point': [{'tp-id': 'p', 'te-tp-id': '198.51.100.1',"
		"'l3-termination-point-attributes': {"
		"'ip-address': ['198.51.100.2', 'fe80::1%eth0']}}]",
		""));

	for (size_t i = 0; i < COUNT_OF(addresses); i++)
		cr_expect_eq(node_at(graph, addresses[i]), 0, "%s", addresses[i]);
	cr_expect_eq(node_at(graph, "203.0.113.0"), TED_NONE);
	cr_expect_str_eq(addr_text(&graph->nodes[0].router_id[0]).s, "192.0.2.1");
	cr_expect_str_eq(addr_text(&graph->links[0].local.addr[0]).s, "198.51.100.1");
	cr_expect_not(graph->links[0].local.has_number);
}

Test(import, parallel_unnumbered_and_open_ended_links)
{
	const struct ted_graph *graph =
		load("{'network-id': 'n', 'node': [{'node-id': 'a'}, {'node-id': 'b', "
		     "'termination-point': [{'tp-id': 'p', 'te-tp-id': 0, "
		     "'l3-termination-point-attributes': {'unnumbered-id': 5}}, {'tp-id': 'q', "
		     "'l3-termination-point-attributes': {'unnumbered-id': 6}}]}], 'link': ["
		     "{'link-id': '1', 'source': {'source-node': 'a'},"
		     " 'destination': {'dest-node': 'b', 'dest-tp': 'p'}},"
		     "{'link-id': '2', 'source': {'source-node': 'a'},"
		     " 'destination': {'dest-node': 'b', 'dest-tp': 'q'}},"
		     "{'link-id': '3', 'source': {'source-node': 'a'}}]}");
	const struct ted_link *one = &graph->links[ted_link_by_id(graph, 0, "1")];
	const struct ted_link *two = &graph->links[ted_link_by_id(graph, 0, "2")];

	cr_assert_eq(graph->link_count, 2);
	cr_expect_eq(graph->open_link_count, 1);
	cr_expect(one->source == 0 && one->destination == 1);
	cr_expect(two->source == 0 && two->destination == 1);
	cr_expect(one->remote.has_number && one->remote.number == 0);
	cr_expect(two->remote.has_number && two->remote.number == 6);
}

#define STATUS(admin, oper)                                                                     \
	LINK("'te': {'oper-status': '" oper "', 'te-link-attributes': {'admin-status': '" admin \
	     "'}}")

Test(import, a_link_has_the_worst_state_of_itself_its_nodes_and_its_ports)
{
	static const struct {
		const char *document;
		enum ted_state state;
	} samples[] = {
		{ LINK(""), TED_UP },
		{ STATUS("up", "unknown"), TED_UP },
		{ STATUS("down", "up"), TED_DOWN },
		{ STATUS("up", "down"), TED_DOWN },
		{ STATUS("maintenance", "down"), TED_DOWN },
		{ STATUS("maintenance", "up"), TED_DRAINED },
		{ STATUS("preparing-maintenance", "up"), TED_DRAINED },
		{ STATUS("unknown", "testing"), TED_DRAINED },
		{ NODE("'te': {'oper-status': 'down'}"), TED_DOWN },
		{ NODE("'te': {'te-node-attributes': {'admin-status': 'testing'}}"), TED_DRAINED },
		{ TOPOLOGY(PORT("'te': {'oper-status': 'down'}"), ""), TED_DOWN },
		{ TOPOLOGY(PORT("'te': {'admin-status': 'maintenance'}"), ""), TED_DRAINED },
	};

	for (size_t i = 0; i < COUNT_OF(samples); i++) {
		load(samples[i].document);
		cr_expect_eq(ted_state_of(snapshot, 0), samples[i].state, "sample %zu", i);
	}
}

#define METRIC1 "'l3-link-attributes': {'metric1': '30'}, "
#define ONE_WAY "'performance-metrics-one-way': {'one-way-delay': 900}"

Test(import, metrics_and_their_fallbacks)
{
	static const struct {
		const char *document;
		uint32_t te, igp, delay;
	} samples[] = {
		{ LINK(METRIC1 TE("'te-default-metric': 0, 'te-igp-metric': 20, "
				  "'te-delay-metric': 1500, " ONE_WAY)),
		  0, 20, 1500 },
		{ LINK(METRIC1 TE(ONE_WAY)), 30, 30, 900 },
		{ LINK(""), 1, 1, TED_UNSTATED },
	};

	for (size_t i = 0; i < COUNT_OF(samples); i++) {
		const uint32_t *metric = ted_link_arc(load(samples[i].document), 0)->metric;

		cr_expect_eq(metric[TED_METRIC_TE], samples[i].te, "sample %zu", i);
		cr_expect_eq(metric[TED_METRIC_IGP], samples[i].igp, "sample %zu", i);
		cr_expect_eq(metric[TED_METRIC_DELAY], samples[i].delay, "sample %zu", i);
	}
}

#define MAXIMUM(members) LINK(TE("'max-link-bandwidth': {'te-bandwidth': {" members "}}"))

Test(import, bandwidth_in_every_form)
{
	static const struct {
		const char *document;
		uint64_t offer;
	} samples[] = {
		{ MAXIMUM(""), TED_UNLIMITED },
		{ MAXIMUM("'generic': '0'"), 0 },
		{ MAXIMUM("'generic': '012500000001'"), 12500000001 },
		{ MAXIMUM("'generic': '0x4a817c81'"), 1250000001 },
		{ MAXIMUM("'generic': '0x1p10'"), 1024 },
		{ MAXIMUM("'generic': '0x1.74876ep33'"), 12500000000 },
		{ MAXIMUM("'generic': '0x0p0'"), 0 },
		{ MAXIMUM("'generic': 1.25e9"), 1250000000 },
		{ MAXIMUM("'packet-bandwidth': '10000000007'"), 1250000000 },
		{ MAXIMUM("'packet-bandwidth': '800', 'generic': '100'"), 100 },
		{ MAXIMUM("'generic': '1,250,000'"), 0 },
	};

	for (size_t i = 0; i < COUNT_OF(samples); i++)
		cr_expect_eq(load(samples[i].document)->offer[0][0], samples[i].offer, "%zu", i);
	expect_part(outcome.warnings, "a bandwidth with commas is a list");
}

Test(import, bandwidth_by_priority)
{
	const struct ted_graph *graph = load(LINK(
		TE("'max-link-bandwidth': {'te-bandwidth': {'generic': '900'}},"
		   "'max-resv-link-bandwidth': {'te-bandwidth': {'generic': '800'}},"
		   "'unreserved-bandwidth': [{'te-bandwidth': {'generic': '100'}, 'priority': 7},"
		   "{'priority': 0, 'te-bandwidth': {'generic': '700'}}]")));

	cr_expect_eq(graph->offer[0][0], 700);
	cr_expect_eq(graph->offer[3][0], 800);
	cr_expect_eq(graph->offer[7][0], 100);
}

Test(import, a_link_that_states_some_priorities_is_limited_at_all)
{
	const struct ted_graph *graph = load(LINK(
		TE("'unreserved-bandwidth': [{'te-bandwidth': {'generic': '100'}, 'priority': 4},"
		   "{'priority': 1, 'te-bandwidth': {'generic': '700'}}]")));

	cr_expect_eq(graph->offer[0][0], 700);
	cr_expect_eq(graph->offer[3][0], 700);
	cr_expect_eq(graph->offer[7][0], 100);
}

Test(import, group_0_is_the_lowest_bit_of_the_last_byte)
{
	static const struct {
		const char *document;
		uint32_t count, words[2];
	} samples[] = {
		{ LINK(TE("'administrative-group': ''")), 0, { 0 } },
		{ LINK(TE("'administrative-group': '01:05'")), 1, { 0x105 } },
		{ LINK(TE("'administrative-group': 'F0:00:00:0a'")), 1, { 0xf000000a } },
		{ LINK(TE("'administrative-group': '02:00:00:00:01'")), 2, { 1, 2 } },
		{ LINK(TE("'administrative-group': '00:00:00:00:00:00:00:01'")), 1, { 1 } },
	};

	for (size_t i = 0; i < COUNT_OF(samples); i++) {
		struct ted_numbers affinity = load(samples[i].document)->links[0].affinity;

		cr_assert_eq(affinity.count, samples[i].count, "sample %zu", i);
		for (uint32_t word = 0; word < affinity.count; word++)
			cr_expect_eq(affinity.items[word], samples[i].words[word], "sample %zu", i);
	}
}

Test(import, srlgs)
{
	struct ted_numbers srlgs =
		load(LINK(TE("'te-srlgs': {'value': [4294967295, 7]}")))->links[0].srlgs;

	cr_assert_eq(srlgs.count, 2);
	cr_expect(srlgs.items[0] == 7 && srlgs.items[1] == UINT32_MAX);
}

Test(import, label_blocks_keep_their_order_and_the_network_gives_a_default)
{
	const struct ted_graph *graph = load(
		"{'node': [{'node-id': 'a', 'l3-node-attributes': {'sr-mpls': {" SRLB ", 'srgb': ["
		"{'lower-bound': 900, 'upper-bound': 999}, {'lower-bound': 100, 'upper-bound': 199}"
		"]}}}, {'node-id': 'b'}], 'l3-topology-attributes': {'sr-mpls': {" SRGB "}}, "
		"'network-id': 'n'}");
	const struct ted_node *a = &graph->nodes[0], *b = &graph->nodes[1];

	cr_assert(a->srgb.count == 2 && a->srlb.count == 1 && b->srgb.count == 1);
	cr_expect(a->srgb.ranges[0].first == 900 && a->srgb.ranges[1].last == 199);
	cr_expect(a->srlb.ranges[0].first == 15000 && a->srlb.ranges[0].last == 15999);
	cr_expect(b->srgb.ranges[0].first == 16000 && b->srgb.ranges[0].last == 16999);
	cr_expect_eq(b->srlb.count, 0);
}

Test(import, prefix_sids_follow_shortest_paths_network_wide)
{
	static const struct {
		const char *document;
		enum ted_sid_kind kind;
		uint32_t value;
	} samples[] = {
		{ PREFIX_SIDS("{" STRICT "'start-sid': 2}, {" SPF "'start-sid': 1}"),
		  TED_SID_GLOBAL_INDEX, 1 },
		{ PREFIX_SIDS("{" SPF "'start-sid': 1, 'is-local': true}, {" STRICT
			      "'start-sid': 2}"),
		  TED_SID_GLOBAL_INDEX, 2 },
		{ PREFIX_SIDS("{" SPF "'start-sid': 16003, 'value-type': 'absolute'}"),
		  TED_SID_LABEL, 16003 },
		{ PREFIX_SIDS("{'algorithm': 'acme:low-delay', 'start-sid': 1}"), TED_SID_NONE, 0 },
		{ PREFIX_SIDS("{" SPF "'start-sid': 1, 'is-readvertisment': true}"), TED_SID_NONE,
		  0 },
		{ PREFIX_SIDS("{" SPF "'start-sid': 1, 'range': 0}"), TED_SID_NONE, 0 },
		{ PREFIX_SIDS("{" SPF "'start-sid': 4, 'range': 9}"), TED_SID_GLOBAL_INDEX, 4 },
	};

	for (size_t i = 0; i < COUNT_OF(samples); i++) {
		const struct ted_node *node = load(samples[i].document)->nodes;

		/* The first sample keeps its strict SID too, behind the other. */
		cr_assert_eq(node->sid_count, i == 0 ? 2 : samples[i].kind != TED_SID_NONE,
			     "sample %zu", i);
		if (node->sid_count)
			expect_sid(node->sids[0].sid, samples[i].value, samples[i].kind, ADDR_IPV4);
	}
}

Test(import, adjacency_sids_select_one_link_and_come_best_first)
{
	const struct ted_graph *graph = load(
		SR(SRGB ", " SRLB,
		   "'sids': {'sid': ["
		   "{'value-type': 'absolute', 'sid': 24001, 'is-eligible-for-protection': true},"
		   "{'value-type': 'absolute', 'sid': 24002, 'is-part-of-set': true},"
		   "{'value-type': 'index', 'sid': 3, 'is-persistent': false},"
		   "{'value-type': 'index', 'sid': 4, 'is-local': true,"
		   " 'address-family': 'ipv6'}]}"));
	const struct ted_link *link = graph->links;

	cr_assert_eq(link->sid_count, 3);
	expect_sid(link->sids[0], 4, TED_SID_LOCAL_INDEX, ADDR_IPV6);
	expect_sid(link->sids[1], 3, TED_SID_GLOBAL_INDEX, ADDR_IPV4);
	expect_sid(link->sids[2], 24001, TED_SID_LABEL, ADDR_IPV4);
}

Test(import, only_the_base_imposition_msd_counts)
{
	const struct ted_graph *graph =
		load(SR("'msds': {'node-msd': [{'msd-type': 'msd-erld', 'msd-value': 3},"
			"{'msd-type': 'msd-mpls', 'msd-value': 10}]}",
			"'msds': {'link-msd': [{'msd-type': 'msd-mpls', 'msd-value': 0}]}"));

	cr_expect_eq(graph->nodes[0].msd, 10);
	cr_expect_eq(graph->nodes[1].msd, TED_NO_MSD);
	cr_expect_eq(graph->links[0].msd, 0);
}

#define MATRICES(members) \
	NODE("'te': {'te-node-attributes': {'connectivity-matrices': {" members "}}}")
#define CAPABILITY(kind, members)                                                  \
	"'interface-switching-capability': [{'switching-capability': '" kind "', " \
	"'encoding': 'lsp-encoding-packet', " members "}]"

Test(import, what_is_not_applied_is_named)
{
	static const struct sample samples[] = {
		{ NODE("'te': {'tunnel-termination-point': [{'tunnel-tp-id': 'AQ==', "
		       "'local-link-connectivities': {'is-allowed': false}}]}"),
		  "\"local-link-connectivities\"" },
		{ LINK(TE("'label-restrictions': {'label-restriction': [{'index': 1}]}")),
		  "\"label-restriction\"" },
		{ LINK(TE(CAPABILITY("switching-psc1", "'packet-switch-capable': "
						       "{'minimum-lsp-bandwidth': '0x1p10'}"))),
		  "\"minimum-lsp-bandwidth\"" },
	};

	for (size_t i = 0; i < COUNT_OF(samples); i++) {
		load(samples[i].document);
		expect_part(outcome.warnings, "not applied: ");
		expect_part(outcome.warnings, samples[i].expected);
	}
	load(MATRICES("'is-allowed': true"));
	cr_expect_null(strstr(outcome.warnings, "not applied"));
	load(LINK(TE("'access-type': 'point-to-point', " CAPABILITY("switching-psc1", ""))));
	cr_expect_null(strstr(outcome.warnings, "not applied"));
}

Test(import, what_could_give_a_wrong_path_is_refused)
{
	static const struct sample samples[] = {
		{ "{'node': [{'node-id': 'a'},\n{'node-id': 'a'}], 'network-id': 'n'}",
		  ":2: " NETWORK_PATH "[network-id='n']/node[node-id='a']: " },
		{ "{'network-id': 'n', 'link': [{'link-id': 'l'}, {'link-id': 'l'}]}",
		  "link[link-id='l']: " },
		{ "{'network': [{'network-id': 'n'}, {'network-id': 'n'}]}", "[network-id='n']: " },
		{ PREFIX_SIDS("{" SPF "}"), "the mandatory \"start-sid\" is missing" },
		{ MAXIMUM("'generic': '18446744073709551616'"), "does not fit in 64 bits" },
		{ MAXIMUM("'generic': '0x1p127'"), "does not fit in 64 bits" },
		{ MAXIMUM("'generic': '800', 'packet-bandwidth': '800'"), "disagree" },
	};

	for (size_t i = 0; i < COUNT_OF(samples); i++) {
		import_document(samples[i].document);
		cr_assert_null(snapshot, "sample %zu", i);
		expect_part(outcome.error.text, samples[i].expected);
	}
}
