/* The facts of a link (RFC 8795, RFC 8346 and ietf-te-topology-packet). */
#include <string.h>

#include "ted/import/importer.h"

void
import_link_attributes(struct importer *importer, const struct yang_data *attributes,
		       struct ted_link_facts *facts, struct ted_link_detail *detail)
{
	import_admin_state(attributes, &facts->admin_state);
	import_fact(attributes, "te-default-metric", &facts->te_metric);
	import_fact(attributes, "te-igp-metric", &facts->igp_metric);
	import_fact(attributes, "te-delay-metric", &facts->delay);
	import_bandwidth(importer, yang_find(attributes, "max-link-bandwidth"),
			 &facts->max_bandwidth);
	import_bandwidth(importer, yang_find(attributes, "max-resv-link-bandwidth"),
			 &facts->reservable);
	import_by_priority(importer, attributes, "unreserved-bandwidth", facts->unreserved);
	import_bits(importer, yang_text(attributes, "administrative-group"), &facts->affinity);
	import_numbers(importer, importer->scratch, attributes, "te-srlgs/value", &facts->srlgs);
	facts->labels = import_labels(importer, attributes);
	if (yang_find(attributes, "access-type"))
		facts->is_multi_access =
			TED_STATED(yang_is(attributes, "access-type", "multi-access"));

	detail->name = import_text(importer, attributes, "name");
	detail->protection = import_text(importer, attributes, "link-protection-type");
	detail->is_abstract = yang_find(attributes, "is-abstract") != NULL;
	detail->performance = import_performance(importer, attributes);
	detail->external = import_external(importer, attributes);
	detail->underlay = import_underlay(importer, attributes);
	import_numbers(importer, importer->kept, attributes, "te-nsrlgs/id", &detail->nsrlgs);
	import_capabilities(importer, attributes, "interface-switching-capability",
			    &detail->capabilities);
}

static int
by_sequence(const void *a, const void *b)
{
	const struct ted_component_facts *x = a, *y = b;

	return COMPARE(x->sequence, y->sequence);
}

static void
read_components(struct importer *importer, const struct yang_data *te, struct ted_link_facts *facts)
{
	bool is_bundle = yang_find(te, "bundled-links/bundled-link") != NULL;
	const char *list =
		is_bundle ? "bundled-links/bundled-link" : "component-links/component-link";
	struct ted_component_facts *components =
		import_new(importer, importer->scratch, yang_count(te, list), sizeof(*components));

	if (!components)
		return;
	facts->components = components;
	yang_each(entry, te, list)
		components[facts->component_count++] = (struct ted_component_facts){
			.source_port =
				yang_text(entry, is_bundle ? "src-tp-ref" : "src-interface-ref"),
			.destination_port =
				yang_text(entry, is_bundle ? "des-tp-ref" : "des-interface-ref"),
			.sequence = (uint32_t)import_number(entry, "sequence").value,
		};
	qsort(components, facts->component_count, sizeof(*components), by_sequence);
}

static void
read_te(struct importer *importer, const struct yang_data *te, struct ted_link_facts *facts,
	struct ted_link_detail *detail)
{
	facts->state = import_state(yang_text(te, "oper-status"));
	detail->is_transitional = yang_find(te, "is-transitional") != NULL;
	import_names(importer, te, "te-link-template", &facts->templates);
	import_link_attributes(importer, yang_find(te, "te-link-attributes"), facts, detail);
	import_sources(importer, te, IMPORT_LINK, &detail->sources);
	read_components(importer, te, facts);
}

static void
read_l3(struct importer *importer, const struct yang_data *link, struct ted_link_facts *facts,
	struct ted_link_detail *detail)
{
	const struct yang_data *sr = yang_find(link, TOPO_LINK_L3 TOPO_SR);

	import_fact(link, TOPO_LINK_L3 "metric1", &facts->l3_metric);
	import_msds(sr, "msds/link-msd", &facts->msd, &detail->erld);
	import_adjacency_sids(importer, sr, facts, detail);
	import_end_x_sids(importer, link, detail);
	detail->te_twin = import_twin(importer, link,
				      TOPO_LINK_L3 "ietf-l3-te-topology:l3-te-link-attributes",
				      "link-ref", NULL);
}

void
import_link(struct importer *importer, const struct yang_data *link, struct ted_link_facts *facts)
{
	struct ted_link_detail detail;

	memset(&detail, 0, sizeof(detail));
	facts->id = yang_text(link, "link-id");
	facts->place = (struct ted_place){ importer->file, link->line };
	facts->source = yang_text(link, "source/source-node");
	facts->source_port = yang_text(link, "source/source-tp");
	facts->destination = yang_text(link, "destination/dest-node");
	facts->destination_port = yang_text(link, "destination/dest-tp");
	import_references(importer, link, "supporting-link", "link-ref", NULL, &detail.supports);
	read_te(importer, yang_find(link, TOPO_TE), facts, &detail);
	read_l3(importer, link, facts, &detail);
	facts->detail = import_keep(importer, &detail, sizeof(detail));
}
