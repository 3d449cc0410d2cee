/* The facts of a node and its termination points (RFC 8795 and RFC 8346). */
#include <stdio.h>
#include <string.h>

#include "ted/import/importer.h"

#define PORT "ietf-network-topology:termination-point"

/* A plug id is a number, and zero is none (RFC 8795 section 4.3). */
static const char *
read_plug(struct importer *importer, const struct yang_data *te)
{
	size_t length;
	const uint8_t *bytes =
		import_binary(importer, yang_text(te, "inter-domain-plug-id"), &length);
	char *text = length ? import_new(importer, importer->kept, 2 * length + 1, 1) : NULL;

	for (size_t i = 0; text && i < length; i++)
		snprintf(text + 2 * i, sizeof("ff"), "%02x", bytes[i]);
	return text;
}

static void
read_port(struct importer *importer, const struct yang_data *port, struct ted_port_facts *facts)
{
	const struct yang_data *te = yang_find(port, TOPO_TE);
	const struct yang_data *l3 =
		yang_find(port, "ietf-l3-unicast-topology:l3-termination-point-attributes");
	struct ted_port_detail detail;

	memset(&detail, 0, sizeof(detail));
	facts->id = yang_text(port, "tp-id");
	facts->state = import_both_states(te);
	facts->te_number = import_number(l3, "unnumbered-id");
	import_te_tp_id(importer, yang_find(port, "ietf-te-topology:te-tp-id"), &facts->te_address,
			&facts->te_number);
	facts->addresses = import_addresses(importer, importer->scratch, l3, "ip-address",
					    &facts->address_count);
	detail.name = import_text(importer, te, "name");
	detail.plug = read_plug(importer, te);
	detail.location = import_location(importer, te);
	detail.te_twin = import_twin(importer, l3, "ietf-l3-te-topology:l3-te-tp-attributes",
				     "node-ref", "tp-ref");
	import_numbers(importer, importer->kept, te, "inter-layer-lock-id", &detail.locks);
	import_capabilities(importer, te, "interface-switching-capability", &detail.capabilities);
	import_references(importer, port, "supporting-termination-point", "node-ref", "tp-ref",
			  &detail.supports);
	facts->detail = import_keep(importer, &detail, sizeof(detail));
}

static void
read_ports(struct importer *importer, const struct yang_data *node, struct ted_node_facts *facts)
{
	struct ted_port_facts *ports =
		import_new(importer, importer->scratch, yang_count(node, PORT), sizeof(*ports));

	if (!ports)
		return;
	facts->ports = ports;
	yang_each(port, node, PORT)
		read_port(importer, port, &ports[facts->port_count++]);
}

void
import_node_attributes(struct importer *importer, const struct yang_data *attributes,
		       struct ted_node_facts *facts, struct ted_node_detail *detail)
{
	facts->name = yang_text(attributes, "name");
	facts->matrix = import_matrix(importer, attributes);
	import_admin_state(attributes, &facts->admin_state);
	import_fact(attributes, "domain-id", &detail->domain);
	detail->is_abstract = yang_find(attributes, "is-abstract") != NULL;
	detail->underlay_network =
		import_text(importer, attributes, "underlay-topology/network-ref");
	detail->signalling_addresses =
		import_addresses(importer, importer->kept, attributes, "signaling-address",
				 &detail->signalling_address_count);
}

static void
read_te(struct importer *importer, const struct yang_data *te, struct ted_node_facts *facts,
	struct ted_node_detail *detail)
{
	facts->state = import_state(yang_text(te, "oper-status"));
	import_names(importer, te, "te-node-template", &facts->templates);
	import_node_attributes(importer, yang_find(te, "te-node-attributes"), facts, detail);
	import_sources(importer, te, IMPORT_NODE, &detail->sources);
	import_tunnel_points(importer, te, detail);
	detail->location = import_location(importer, te);
	detail->is_pseudonode = yang_find(te, "is-multi-access-dr") != NULL;
}

static void
read_l3(struct importer *importer, const struct yang_data *node, struct ted_node_facts *facts,
	struct ted_node_detail *detail)
{
	const struct yang_data *sr = yang_find(node, TOPO_NODE_L3 TOPO_SR);

	facts->igp_name = yang_text(node, TOPO_NODE_L3 "name");
	facts->router_ids = import_addresses(importer, importer->scratch, node,
					     TOPO_NODE_L3 "router-id", &facts->router_id_count);
	import_prefixes(importer, node, facts, detail);
	import_node_algorithms(importer, node, facts, detail);
	import_label_block(importer, sr, "srgb", &facts->srgb);
	import_label_block(importer, sr, "srlb", &facts->srlb);
	import_msds(sr, "msds/node-msd", &facts->msd, &detail->erld);
	detail->te_twin = import_twin(importer, node,
				      TOPO_NODE_L3 "ietf-l3-te-topology:l3-te-node-attributes",
				      "node-ref", NULL);
}

void
import_node(struct importer *importer, const struct yang_data *node, struct ted_node_facts *facts)
{
	struct ted_node_detail detail;

	memset(&detail, 0, sizeof(detail));
	facts->id = yang_text(node, "node-id");
	facts->place = (struct ted_place){ importer->file, node->line };
	import_address(importer, yang_find(node, "ietf-te-topology:te-node-id"),
		       &facts->te_node_id);
	import_references(importer, node, "supporting-node", "node-ref", NULL, &detail.supports);
	read_te(importer, yang_find(node, TOPO_TE), facts, &detail);
	read_l3(importer, node, facts, &detail);
	read_ports(importer, node, facts);
	facts->detail = import_keep(importer, &detail, sizeof(detail));
}
