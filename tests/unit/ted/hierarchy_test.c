/* Overlays, layers, joined domains, and what is loaded beside the search. */
#include "ted/labels.h"
#include "tests/unit/ted/topology.h"

#define UNDERLAY                                                                                  \
	NETWORK("u",                                                                              \
		NODE("x", "'te-node-id': '192.0.2.1'," PORTS(PORT("p", "'te-tp-id': 1") PORT(     \
				  "dead", TE(DOWN)))) NODE("y", "'te-node-id': '192.0.2.2'")      \
			NODE("z", "'te-node-id': '192.0.2.3'") NODE("dead", TE(DOWN)),            \
		LINK("xy", FROM("x", "p") "'destination': {'dest-node': 'y'}," LINK_TE(SRLGS(1))) \
			LINK("yz", BETWEEN("y", "z") TE(DOWN ATTRIBUTES(SRLGS(2))))               \
				LINK("xz", BETWEEN("x", "z") LINK_TE(SRLGS(3)))                   \
					LINK("yz2", BETWEEN("y", "y"))                            \
						LINK("xz2", BETWEEN("x", "z") TE(DOWN)),          \
		"")
#define OVERLAY(a, link)                         \
	NETWORK("o", NODE("a", a) NODE("b", ""), \
		LINK("l", FROM("a", "p") "'destination': {'dest-node': 'b'}," link), "")
#define ON(link) OVERLAY(PORTS(PORT("p", "")), link)
#define SUPPORT(id) "{'network-ref': 'u', 'link-ref': '" id "'},"
#define HOP(index, node) \
	"{'path-element-id': " #index ", 'numbered-node-hop': {'node-id': '192.0.2." #node "'}},"
#define PATH(hops) "'network-ref': 'u', 'path-element': [" hops "]"
#define BY_Y "'primary-path': {" PATH(HOP(3, 3) HOP(1, 1) HOP(2, 2)) "},"

Test(hierarchy, an_overlay_link_has_the_state_and_the_risks_of_its_underlay)
{
	static const struct {
		const char *overlay;
		enum ted_state state;
		const char *srlgs;
	} samples[] = {
		{ ON("'supporting-link': [" SUPPORT("xy") "]," LINK_TE(SRLGS(9))), TED_UP, "1 9 " },
		{ ON("'supporting-link': [" SUPPORT("xy") SUPPORT("yz") "]"), TED_DOWN, "1 2 " },
		{ ON("'supporting-link': [" SUPPORT("xz") SUPPORT("xz2") "]"), TED_UP, "3 " },
		{ ON("'supporting-link': [{'network-ref': 'o', 'link-ref': 'l'}]"), TED_UP, "" },
		{ ON(LINK_TE("'underlay': {" BY_Y "}")), TED_DOWN, "1 2 " },
		{ ON(LINK_TE("'underlay': {" BY_Y "'enabled': false}")), TED_UP, "" },
		{ ON(LINK_TE("'underlay': {" BY_Y
			     "'backup-path': [{'index': 1, " PATH(HOP(1, 1) HOP(2, 3)) "}]}")),
		  TED_UP, "3 " },
		{ ON(LINK_TE("'underlay': {'primary-path': {" PATH(
			  "{'path-element-id': 1, 'unnumbered-link-hop': {'node-id': '192.0.2.1', "
			  "'link-tp-id': 1}}") "}}")),
		  TED_UP, "1 " },
		{ OVERLAY(PORTS(PORT("p", "")) "'supporting-node': [{'network-ref': 'u', "
					       "'node-ref': 'dead'}]",
			  ""),
		  TED_DOWN, "" },
		{ OVERLAY(PORTS(PORT("p", "'supporting-termination-point': [{'network-ref': 'u', "
					  "'node-ref': 'x', 'tp-ref': 'dead'}]")),
			  ""),
		  TED_DOWN, "" },
	};

	for (size_t i = 0; i < COUNT_OF(samples); i++) {
		struct loaded loaded = LOAD(UNDERLAY, samples[i].overlay);

		cr_expect_eq(loaded.graph->network_count, 2);
		cr_expect_eq(state_of(&loaded, "l"), samples[i].state, "%zu", i);
		expect_numbers(loaded.graph->links[link_called(&loaded, "l")].srlgs,
			       samples[i].srlgs);
		ted_snapshot_release(loaded.snapshot);
	}
}

Test(hierarchy, each_node_is_searched_in_its_highest_layer)
{
	struct loaded loaded = LOAD(NETWORK(
		"n", NODE("a", "") NODE("b", "") NODE("c", "") NODE("d", ""),
		LINK("packet", BETWEEN("a", "b"))
			LINK("edge", BETWEEN("b", "c") LINK_TE(SWITCHING("otn", "")))
				LINK("core", BETWEEN("c", "d") LINK_TE(SWITCHING("otn", ""))) LINK(
					"down", BETWEEN("a", "c") TE("'is-transitional': [null]")),
		""));
	const struct ted_graph *graph = loaded.graph;

	cr_assert(graph->link_count == 2 && graph->idle_link_count == 2 && !graph->open_link_count);
	cr_expect_eq(graph->links[link_called(&loaded, "core")].layer, TED_LAYER_OTN);
	cr_expect_eq(graph->idle_links[0].reason, TED_IDLE_SERVER_LAYER);
	cr_expect_eq(graph->idle_links[1].reason, TED_IDLE_TRANSITIONAL);
	cr_expect_eq(graph->idle_links[1].link.destination, 2);
	ted_snapshot_release(loaded.snapshot);
}

#define IDENTIFIER(provider, id) \
	"'te-topology-identifier': {'provider-id': " #provider ", 'topology-id': '" id "'},"
#define PLUGGED(plug) NODE("s", PORTS(PORT("p", TE("'inter-domain-plug-id': '" plug "'"))))
#define DOMAIN(id, plug, more) NETWORK(id, PLUGGED(plug), LINK("out", FROM("s", "p")), more)

Test(hierarchy, both_views_of_an_inter_domain_link_bind_it)
{
	struct loaded loaded =
		LOAD(NETWORK("west", PLUGGED("AAAH"),
			     LINK("out", FROM("s", "p") LINK_TE(METRIC(4) CAPACITY(900) SRLGS(1))),
			     IDENTIFIER(1, "w")),
		     NETWORK("east", PLUGGED("Bw=="),
			     LINK("in", TO("s", "p") LINK_TE(METRIC(6) CAPACITY(300) SRLGS(2)))
				     LINK("out", FROM("s", "p")),
			     ""));
	const struct ted_graph *graph = loaded.graph;
	uint32_t link = link_called(&loaded, "west/out");

	cr_assert(graph->network_count == 1 && graph->file_network_count == 2);
	cr_expect(graph->link_count == 2 && graph->idle_link_count == 1 && !graph->open_link_count);
	cr_expect_eq(graph->idle_links[0].part_of, link);
	cr_expect_eq(metric_of(&loaded, "west/out", TED_METRIC_TE), 4);
	cr_expect_eq(graph->offer[7][link], 300);
	cr_expect_eq(ted_link_arc(graph, link)->flags, TED_ARC_NO_IGP);
	expect_numbers(graph->links[link].srlgs, "1 2 ");
	cr_expect_eq(ted_node_by_text(graph, 0, "east/s"), graph->links[link].destination);
	cr_expect_eq(ted_node_by_text(graph, 0, "s"), TED_AMBIGUOUS);
	cr_expect_eq(ted_link_by_id(graph, 0, "out"), TED_NONE);
	cr_expect(ted_network_is_called(graph->networks, "east") &&
		  ted_network_is_called(graph->networks, "w"));
	cr_expect(ted_network_is_called(graph->networks, "1/0/w") &&
		  !ted_network_is_called(graph->networks, "2/0/w"));
	ted_snapshot_release(loaded.snapshot);
}

Test(hierarchy, what_is_not_joined)
{
	const char *const samples[][4] = {
		{ DOMAIN("a", "AA==", ""), DOMAIN("b", "AA==", "") },
		{ DOMAIN("a", "AQ==", IDENTIFIER(1, "x")),
		  DOMAIN("b", "AQ==", IDENTIFIER(1, "y")) },
		{ DOMAIN("a", "AQ==", ""), DOMAIN("b", "AQ==", ""), DOMAIN("c", "AQ==", "") },
		{ DOMAIN("a", "AQ==", "'supporting-network': [{'network-ref': 'b'}]"),
		  NETWORK("b", "", "", "'supporting-network': [{'network-ref': 'c'}]"),
		  DOMAIN("c", "AQ==", "") },
	};

	for (size_t i = 0; i < COUNT_OF(samples); i++) {
		struct loaded loaded = accepted(try_files(NULL, samples[i]));

		cr_expect_eq(loaded.graph->link_count, 0, "%zu", i);
		cr_expect_eq(loaded.graph->network_count, loaded.graph->file_network_count, "%zu",
			     i);
		ted_snapshot_release(loaded.snapshot);
	}
	expect_refused(TRY(NULL, DOMAIN("a", "AQ==", ""), DOMAIN("a", "AQ==", "")),
		       "is already loaded, from /");
}

#define INNER(id, plug)                          \
	NETWORK(id, PLUGGED(plug) NODE("t", ""), \
		LINK("out", FROM("s", "p")) LINK("inner", BETWEEN("s", "t")), "")

Test(hierarchy, links_are_matched_across_a_merge)
{
	struct loaded alone = LOAD(INNER("b", "AQ==")),
		      merged = LOAD(INNER("a", "AQ=="), INNER("b", "AQ=="));
	uint32_t match;

	cr_assert_eq(alone.graph->resource_count, 1);
	ted_match_links(alone.graph, merged.graph, &match);
	cr_expect_eq(match, link_called(&merged, "b/inner"));
	ted_snapshot_release(alone.snapshot);
	ted_snapshot_release(merged.snapshot);
}

#define SID(prefix, members)                                                   \
	"{'prefix': '" prefix "', 'sr-mpls': {'sids': {'sid': [{'algorithm': " \
	"'prefix-sid-algorithm-shortest-path', " members "}]}}},"
#define ROUTER(id, prefixes) NODE(id, "'l3-node-attributes': {'prefix': [" prefixes "]}")
#define SRGB                                                                                    \
	"'l3-topology-attributes': {'sr-mpls': {'srgb': [{'lower-bound': 1000, 'upper-bound': " \
	"1999}]}}"
#define ANYCAST SID("192.0.2.99/32", "'start-sid': 99")

Test(hierarchy, anycast_sids_and_ranges)
{
	struct loaded loaded =
		LOAD(NETWORK("n",
			     ROUTER("a", SID("192.0.2.1/32", "'start-sid': 10, 'range': 3") ANYCAST)
				     ROUTER("b", "{'prefix': '192.0.2.3/32'}")
					     ROUTER("c", "{'prefix': '192.0.2.4/32'}," ANYCAST),
			     "", SRGB));
	const struct ted_graph *graph = loaded.graph;
	const struct ted_node_sid *anycast =
		ted_node_sid_by_label(graph->networks, graph->nodes, 1099);

	cr_assert_not_null(anycast);
	expect_numbers(anycast->owners, "0 2 ");
	cr_expect_eq(ted_node_sid_by_label(graph->networks, graph->nodes, 1012)->node, 1);
	cr_expect_eq(graph->nodes[2].sid_count, 0);
	cr_expect_eq(graph->nodes[0].detail->prefix_sids[0].range, 3);
	ted_snapshot_release(loaded.snapshot);
}

#define SR_DOMAIN(id, prefix)                                                   \
	NETWORK(id, PLUGGED("AQ==") ROUTER("r", SID(prefix, "'start-sid': 1")), \
		LINK("out", FROM("s", "p")), SRGB)

Test(hierarchy, joined_domains_keep_their_own_sids)
{
	struct loaded loaded = LOAD(SR_DOMAIN("a", "192.0.2.1/32"), SR_DOMAIN("b", "192.0.2.2/32"));
	const struct ted_graph *graph = loaded.graph;

	cr_expect_eq(ted_node_sid_by_label(graph->networks, &graph->nodes[0], 1001)->node, 1);
	cr_expect_eq(ted_node_sid_by_label(graph->networks, &graph->nodes[2], 1001)->node, 3);
	ted_snapshot_release(loaded.snapshot);
}

Test(hierarchy, details_are_loaded)
{
	struct loaded loaded = LOAD(NETWORK(
		"n",
		NODE("a",
		     PORTS(PORT("p", TE("'inter-layer-lock-id': [5]")) PORT("q", "")) TE(
			     "'geolocation': {'latitude': '59.5', 'longitude': '-10.25'}, "
			     "'tunnel-termination-point': [{'tunnel-tp-id': 'AQ==', "
			     "'inter-layer-lock-id': [5, 6],"
			     "'client-layer-adaptation': {'switching-capability': "
			     "[{'switching-capability': 'switching-otn', 'encoding': "
			     "'lsp-encoding-oduk', " BYTES(
				     40) "}]},"
					 "'local-link-connectivities': {'local-link-connectivity': "
					 "[{'link-tp-ref': 'q'}]}}]")),
		LINK("l",
		     BETWEEN("a", "a") LINK_TE(
			     "'link-protection-type': 'link-protection-1-plus-1', "
			     "'performance-metrics-one-way': {"
			     "'one-way-delay-variation': 12, 'one-way-packet-loss': '0.000003', "
			     "'one-way-utilized-bandwidth': '0x1p10'}") "'l3-link-attributes': "
									"{'sr-mpls': {'sids': "
									"{'sid': [{'value-type': "
									"'absolute', 'sid': 99, "
									"'is-eligible-for-"
									"protection': true}]}}}"),
		""));
	const struct ted_node *node = loaded.graph->nodes;
	const struct ted_tunnel_point *point = node->detail->tunnel_points;
	const struct ted_link *link = loaded.graph->links;
	const struct ted_performance *measured = link->detail->performance;
	struct ted_turn_facts terms;

	cr_expect_float_eq(node->detail->location->longitude, -10.25, 1e-9);
	expect_numbers(node->ports[0].detail->locks, "5 ");
	expect_numbers(point->locks, "5 6 ");
	cr_expect(point->clients.items->layer == TED_LAYER_OTN &&
		  point->clients.items->bandwidth.value == 40);
	cr_expect(ted_tunnel_point_reaches(point, "q", &terms) &&
		  !ted_tunnel_point_reaches(point, "p", &terms));
	cr_expect_str_eq(link->detail->protection, "ietf-te-types:link-protection-1-plus-1");
	cr_expect(measured->delay_variation.value == 12 && measured->loss.value == 3 &&
		  measured->utilised.value == 1024);
	cr_expect(link->sids[0].is_protected);
	ted_snapshot_release(loaded.snapshot);
}
