#include "tests/unit/yang/document.h"

#define NETWORK_N "network{network-id=n}"

Test(normalise, entries_are_handed_over_one_by_one_in_any_order)
{
	expect_read(
		"{'ietf-network:networks': {'network': ["
		"{'ietf-network-topology:link': [{'source': {'source-node': 'a'}, 'link-id': 'l'}],"
		" 'node': [{'node-id': 'a'}, {'node-id': 'b'}], 'network-id': 'n',"
		" 'network-types': {'ietf-te-topology:te-topology': {}}},"
		"{'network-id': 'm', 'node': [{'node-id': 'a'}]}]}}",
		"link{source{source-node=a} link-id=l}node{node-id=a}node{node-id=b}"
		"network{network-id=n network-types{te-topology{}}}"
		"node{node-id=a}network{network-id=m}",
		"");
}

Test(normalise, module_names_are_repaired)
{
	const char *link = "link{link-id=l}";

	expect_read(IN_NETWORK("'link': [{'link-id': 'l'}],\n'te': {}"), link,
		    "t:1: repaired: a missing module name, at \"link\" (the first of 2)\n");
	expect_read(IN_NETWORK("\n'nt:link': [{'network-topology:link-id': 'l'}]"), link,
		    "t:2: repaired: a prefix for a module name, at \"link\" (the first of 2)\n");
	expect_read(IN_NETWORK("'ietf-network:link': [{'link-id': 'l'}]"), link,
		    "t:1: repaired: the wrong module name, at \"link\"\n");
	expect_read(IN_NETWORK("'ietf-network:node': [{'node-id': 'a'}]"), "node{node-id=a}", "");
}

Test(normalise, wrappers_and_bare_networks_are_repaired)
{
	const char *bare = "t:1: repaired: the outer levels are left out\n";

	expect_read("{'ietf-restconf:data': " IN_NETWORK("'node': []") "}", NETWORK_N,
		    "t:1: repaired: a RESTCONF wrapper\n");
	expect_read("{'ietf-network:network': [{'network-id': 'n'}]}", NETWORK_N, bare);
	expect_read("{'node': [{'node-id': 'a'}], 'network-id': 'n'}", "node{node-id=a}" NETWORK_N,
		    bare);
}

#define OLDER "t:1: repaired: a name or form of an older revision, at "

Test(normalise, older_names_and_forms_are_repaired)
{
	expect_read(IN_NETWORK("'provider-id': 1, 'node': [], 'te-topology-id': 'x'"),
		    "te-topology-identifier{provider-id=#1 topology-id=x}",
		    OLDER "\"provider-id\" (the first of 2)\n");
	expect_read(IN_NODE("'ietf-te-topology:te': {'te-node-attributes': {'underlay-topology': "
			    "'u'}}"),
		    "underlay-topology{network-ref=u}", OLDER "\"underlay-topology\"\n");
	expect_read(IN_TE_LINK("'link-protection-type': 'ietf-te:link-protection-shared'"),
		    "=ietf-te-types:link-protection-shared", OLDER "\"link-protection-shared\"\n");
	expect_read(
		IN_LINK("'ietf-te-topology:te': {'config': {'te-link-attributes': {'name': 'a'}},"
			"'state': {'te-link-attributes': {'name': 'b'}, 'oper-status': 'down'}}"),
		"te{te-link-attributes{name=a} oper-status=down}",
		OLDER "\"te\" (the first of 2)\n"
		      "t:1: skipped: a second \"te-link-attributes\", in an older level\n");
}

Test(normalise, a_value_listed_twice_counts_once)
{
	expect_read(IN_TE_LINK("'te-srlgs': {'value': [7, 3, 7, 3, 5, 7]}"),
		    "te-srlgs{value=#7 value=#3 value=#5}",
		    "t:1: repaired: a value listed twice, at \"value\" (the first of 3)\n");
}

Test(normalise, a_single_entry_needs_no_array)
{
	expect_read(IN_NETWORK("'node': {'node-id': 'a'}"), "node{node-id=a}",
		    "t:1: repaired: a single entry without its array, at \"node\"\n");
	expect_read(IN_TE_LINK("'te-srlgs': {'value': 7}"), "te-srlgs{value=#7}",
		    "t:1: repaired: a single entry without its array, at \"value\"\n");
	expect_read(IN_TE_LINK("'is-abstract': null"), "{is-abstract=}",
		    "t:1: repaired: a single entry without its array, at \"is-abstract\"\n");
}

Test(normalise, what_follows_unknown_data_is_still_read)
{
	expect_read(IN_TE_LINK("'x': [[], {'name': 'no'}, [{}]], 'acme:name': 'no', '@name': {},"
			       "'acme:y': {'z': null}, 'name': 'yes'"),
		    "te-link-attributes{name=yes}",
		    "t:1: skipped: unknown member \"x\" in \"te-link-attributes\"\n"
		    "t:1: skipped: data of the unknown module \"acme\"; did you mean "
		    "\"ietf-te-topology\"?\n"
		    "t:1: skipped: an annotation\n"
		    "t:1: skipped: data of the unknown module \"acme\"\n");
}

Test(normalise, the_name_probably_meant_is_suggested)
{
	static const struct sample samples[] = {
		{ IN_TE_LINK("'te-defualt-metric': 1"), "did you mean \"te-default-metric\"?" },
		{ IN_TE_LINK("'Admin_Status': 'up'"), "did you mean \"admin-status\"?" },
		{ IN_TE_LINK("'srlgs': {}"), "did you mean \"te-srlgs\"?" },
		{ IN_NETWORK("'nodes': []"), "did you mean \"node\"?" },
		{ IN_LINK("'te-igp-metric': 1"), "does it belong in \"te-link-attributes\"?" },
	};

	for (size_t i = 0; i < COUNT_OF(samples); i++)
		expect_part(read_document(samples[i].document).warnings, samples[i].expected);
}

Test(normalise, unknown_names_cannot_flood_the_warnings)
{
	struct writer text = { 0 };

	wr_printf(&text, "{'network-id': 'n'");
	for (int i = 0; i < 1000; i++)
		wr_printf(&text, ", 'x%d': 0", i);
	wr_printf(&text, "}");
	expect_part(read_document(wr_text(&text)).warnings,
		    "further unknown data (the first of 950)");
	wr_free(&text);
}

Test(normalise, an_error_names_keys_that_come_after_it)
{
	struct outcome outcome = read_document(
		"{'networks': {'network': [{'link': [{'link-id': 'first'},\n"
		"{'te': {'te-link-attributes': {'te-default-metric': 'x', 'admin-status': 0}},\n"
		"'link-id': 'second'}, {'link-id': 'third'}], 'network-id': 'n'}]}}");

	cr_expect_not(outcome.ok);
	cr_expect_str_eq(outcome.entries, "link{link-id=first}");
	expect_part(outcome.error.text,
		    "t:2: " NETWORK_PATH "[network-id='n']/ietf-network-topology:link"
		    "[link-id='second']/ietf-te-topology:te/te-link-attributes/te-default-metric: "
		    "bad value \"x\": ");
}

Test(normalise, repeats_and_missing_keys_are_refused)
{
	static const struct sample samples[] = {
		{ IN_TE_LINK("'name': 'a', 'name': 'a'"), "the member \"name\" is repeated" },
		{ IN_NETWORK("'node': [], 'nw:node': []"), "the member \"node\" is repeated" },
		{ "{'data': {'networks': {}}, 'networks': {}}", "\"networks\" is repeated" },
		{ IN_TE_LINK("'unreserved-bandwidth': [{'priority': 1},\n{'priority': 2},\n"
			     "{'priority': '01'}]"),
		  "unreserved-bandwidth[priority='1']: the entry on line 1 has the same key" },
		{ IN_NETWORK("'node': [\n{\n}]"),
		  "t:2: " NETWORK_PATH "[network-id='n']/node: the key \"node-id\" is missing" },
		{ IN_NODE("'supporting-node': [{'network-ref': 'm'}]"), "\"node-ref\" is missing" },
		{ IN_NETWORK("'client-id': 1, 'client-id': 2"), "\"client-id\" is repeated" },
		{ IN_TE_LINK("'is-abstract': [null, null]"), "found several" },
		{ "{'node': []}", "the key \"network-id\" is missing" },
	};

	expect_refusals(samples, COUNT_OF(samples));
}

Test(normalise, wrong_shapes_are_refused)
{
	static const struct sample samples[] = {
		{ "[]", "the document is an array, not an object" },
		{ "'text'", "the document is a single value, not an object" },
		{ IN_LINK("'source': 'a'"), "/source: expected an object, found a single value" },
		{ IN_LINK("'source': [{}, {}]"), "/source: expected an object, found several" },
		{ IN_NETWORK("'node': null"), "/node: expected an array of objects, found null" },
		{ IN_NETWORK("'node': ['a']"), "/node: expected an object, found a single value" },
		{ IN_NETWORK("'node': [[]]"), "/node: expected an object, found an array" },
		{ IN_TE_LINK("'name': {}"), "/name: expected a single value, found an object" },
		{ IN_TE_LINK("'name': ['a']"), "/name: expected a single value, found an array" },
		{ "{'network-id': 'n', 'networks': {}}", "different levels" },
		{ "{'networks': {'network': {'network-id': 'n'}}, 'link': []}",
		  "different levels" },
	};

	expect_refusals(samples, COUNT_OF(samples));
}

Test(normalise, a_document_without_a_network_is_refused)
{
	static const struct sample samples[] = {
		{ "{}", "holds no network" },
		{ "{'ietf-te:te': {'tunnels': {}}}", "holds no network" },
		{ "{'ietf-network:networks': {'network': []}}", "holds no network" },
		{ "{'ietf-network:networks': {'netwrok': [{}]}}", "holds no network" },
	};

	expect_refusals(samples, COUNT_OF(samples));
}

Test(normalise, a_container_may_stand_in_an_array)
{
	expect_read(IN_LINK("'source': [{'source-node': 'a'}]"), "source{source-node=a}",
		    "t:1: repaired: an array around a container, at \"source\"\n");
}
