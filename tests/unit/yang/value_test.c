#include "tests/unit/yang/document.h"

#define BANDWIDTH(value) \
	IN_TE_LINK("'max-link-bandwidth': {'te-bandwidth': {'generic': " value "}}")
#define UTILISED(value)                                                      \
	IN_TE_LINK("'ietf-te-topology-packet:performance-metrics-one-way': " \
		   "{'one-way-utilized-bandwidth': " value "}")
#define PROTECTION(value) IN_TE_LINK("'link-protection-type': " value)
#define METRIC(value) IN_TE_LINK("'te-igp-metric': " value)
#define PORT_ID(value)                                                        \
	IN_NODE("'ietf-network-topology:termination-point': [{'tp-id': 'p', " \
		"'ietf-te-topology:te-tp-id': " value "}]")

#define REPAIRED(what, where) "t:1: repaired: " what ", at \"" where "\"\n"

Test(value, valid_values_come_out_canonical)
{
	expect_read(METRIC("4294967295"), "te-igp-metric=#4294967295", "");
	expect_read(IN_TE_LINK("'link-index': '018446744073709551615'"),
		    "link-index=#18446744073709551615", "");
	expect_read(IN_TE_LINK("'is-abstract': [null]"), "{is-abstract=}", "");
	expect_read(IN_TE_LINK("'name': 'Z\\u00fcrich'"), "name=Z\xc3\xbcrich", "");
	expect_read(PORT_ID("7"), "te-tp-id=#7", "");
	expect_read(PORT_ID("'2001:DB8:0::1'"), "te-tp-id=2001:db8::1", "");
}

Test(value, quotes_are_repaired)
{
	expect_read(METRIC("'010'"), "te-igp-metric=#10",
		    REPAIRED("a number or boolean in quotes", "te-igp-metric"));
	expect_read(PORT_ID("'7'"), "te-tp-id=#7",
		    REPAIRED("a number or boolean in quotes", "te-tp-id"));
	expect_read(IN_TE_LINK("'underlay': {'enabled': 'false'}"), "enabled=false",
		    REPAIRED("a number or boolean in quotes", "enabled"));
	expect_read(IN_TE_LINK("'link-index': 9007199254740993"), "link-index=#9007199254740993",
		    REPAIRED("a number that needs quotes", "link-index"));
	expect_read(IN_LINK("'source': {'source-node': 12}"), "source-node=12",
		    REPAIRED("a number that needs quotes", "source-node"));
	expect_read(IN_NODE("'ietf-te-topology:te': {'geolocation': {'latitude': -3.50}}"),
		    "latitude=-3.5", REPAIRED("a number that needs quotes", "latitude"));
}

Test(value, other_notations_of_whole_numbers_are_repaired_exactly)
{
	static const struct sample samples[] = {
		{ BANDWIDTH("'1e9'"), "generic=1000000000}" },
		{ BANDWIDTH("1.25E+9"), "generic=1250000000}" },
		{ BANDWIDTH("'1250.0'"), "generic=1250}" },
		{ BANDWIDTH("'1200e-2'"), "generic=12}" },
		{ BANDWIDTH("'9.007199254740993e15'"), "generic=9007199254740993}" },
		{ BANDWIDTH("'0x2e90edd00'"), "generic=12500000000}" },
		{ BANDWIDTH("'0x1.8000000000000p+30'"), "generic=0x1.8p+30}" },
		{ UTILISED("'1250000000'"), "bandwidth=0x1.2a05f2p+30}" },
		{ UTILISED("'0'"), "bandwidth=0x0p+0}" },
		{ METRIC("10.0"), "te-igp-metric=#10}" },
	};

	for (size_t i = 0; i < COUNT_OF(samples); i++) {
		struct outcome outcome = read_document(samples[i].document);

		expect_part(outcome.entries, samples[i].expected);
		expect_part(outcome.warnings, "repaired: a number in another notation");
	}
}

Test(value, a_bandwidth_that_a_float_would_round_is_refused)
{
	struct outcome outcome = read_document(UTILISED("'1250000001'"));

	cr_expect_not(outcome.ok);
	expect_part(outcome.error.text, "single-precision");
}

Test(value, identities_get_their_module)
{
	const char *shared = "link-protection-type=ietf-te-types:link-protection-shared";

	expect_read(PROTECTION("'ietf-te-types:link-protection-shared'"), shared, "");
	expect_read(PROTECTION("'link-protection-shared'"), shared,
		    REPAIRED("a missing module name", "link-protection-shared"));
	expect_read(PROTECTION("'te-types:link-protection-shared'"), shared,
		    REPAIRED("a prefix for a module name", "link-protection-shared"));
	expect_read(PROTECTION("'acme:ring'"), "link-protection-type=acme:ring",
		    "t:1: skipped: \"acme:ring\", a link-protection-type of an unknown module\n");
}

Test(value, bad_values_are_refused)
{
	static const struct sample samples[] = {
		{ METRIC("4294967296"), "te-igp-metric: bad value 4294967296: " },
		{ METRIC("-1"), "bad value -1: " },
		{ METRIC("1.5"), "bad value 1.5: " },
		{ METRIC("1e10"), "bad value 1e10: " },
		{ METRIC("'0x10'"), "bad value \"0x10\": " },
		{ METRIC("''"), "bad value \"\": " },
		{ METRIC("true"), "bad value true: " },
		{ METRIC("null"), "bad value null: " },
		{ IN_TE_LINK("'unreserved-bandwidth': [{'priority': 8}]"),
		  "priority: bad value 8" },
		{ IN_TE_LINK("'admin-status': 'Down'"), "did you mean \"down\"?" },
		{ IN_TE_LINK("'admin-status': 1"), "bad value 1: " },
		{ IN_TE_LINK("'underlay': {'enabled': 'yes'}"), "bad value \"yes\": " },
		{ IN_TE_LINK("'name': 'a\\u0000b'"), "control character" },
		{ IN_TE_LINK("'administrative-group': 10"), "expected hexadecimal bytes" },
		{ IN_TE_LINK("'administrative-group': '0x5'"), "expected hexadecimal bytes" },
		{ IN_NODE("'ietf-te-topology:te-node-id': '192.0.2.256'"),
		  "te-node-id: bad value" },
		{ PORT_ID("'eth0'"), "te-tp-id: bad value \"eth0\": " },
		{ BANDWIDTH("'10G'"), "expected whole bytes per second" },
		{ BANDWIDTH("'1.5'"), "expected whole bytes per second" },
		{ BANDWIDTH("-1"), "expected whole bytes per second" },
		{ BANDWIDTH("1e20"), "expected whole bytes per second" },
		{ PROTECTION("'link-protection-shard'"), "mean \"link-protection-shared\"?" },
		{ PROTECTION("'ietf-te-types:switching-psc1'"), "no known link-protection-type" },
	};

	expect_refusals(samples, COUNT_OF(samples));
}
