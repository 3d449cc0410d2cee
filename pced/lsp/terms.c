#include "pced/lsp/terms.h"

#include <string.h>

#include "pced/daemon.h"
#include "pced/peer/peer.h"
#include "pcep/association.h"

/* For one LSP.  Each report may add thousands, and is compared with all that are kept. */
#define MAX_ASSOCIATIONS 64

/* To be read, the objects are put behind a common header and an LSP object. */
#define PREAMBLE 12
#define MAX_LENGTH (PCEP_MAX_MESSAGE - PREAMBLE)

struct draft {
	struct writer out;
	size_t association_count;
	bool has_more_associations;
};

static void
put_header(struct writer *out, const struct pcep_object *object, size_t length)
{
	wr_u8(out, object->object_class);
	wr_u8(out, (uint8_t)(object->type << 4 | object->is_mandatory << 1));
	wr_u16(out, (uint16_t)(PCEP_HEADER_SIZE + length));
}

/* The others came in one message, so only associations can add up to more than fits. */
static void
put_object(struct draft *draft, const struct pcep_object *object)
{
	if (draft->out.length + PCEP_HEADER_SIZE + object->raw.length > MAX_LENGTH ||
	    (object->object_class == PCEP_OBJ_ASSOCIATION &&
	     ++draft->association_count > MAX_ASSOCIATIONS)) {
		draft->has_more_associations = true;
		return;
	}
	put_header(&draft->out, object, object->raw.length);
	wr_bytes(&draft->out, object->raw.bytes, object->raw.length);
}

static bool
has_ends(const struct pcep_lsp_group *report)
{
	return (report->ids && !addr_is_unspecified(&report->ids->endpoint)) || report->end_points;
}

static void
put_ends(struct draft *draft, const struct pcep_lsp_group *report)
{
	const struct pcep_lsp_ids *ids = report->ids;
	struct pcep_object object = { .object_class = PCEP_OBJ_END_POINTS };

	if (!ids || addr_is_unspecified(&ids->endpoint)) {
		if (report->end_points)
			put_object(draft, report->end_points);
		return;
	}
	object.type = ids->endpoint.family == ADDR_IPV6 ? PCEP_TYPE_IPV6 : PCEP_TYPE_IPV4;
	put_header(&draft->out, &object, 2 * addr_size(&ids->endpoint));
	wr_bytes(&draft->out, ids->sender.bytes, addr_size(&ids->endpoint));
	wr_bytes(&draft->out, ids->endpoint.bytes, addr_size(&ids->endpoint));
}

/* Nokia's routers state an attribute twice: what the path has, and with the P flag what it must. */
static bool
marks_constraints(struct pcep_objects objects)
{
	uint64_t seen[2] = { 0 };

	vec_each(object, &objects)
		if (object->object_class == PCEP_OBJ_LSPA ||
		    (object->object_class == PCEP_OBJ_BANDWIDTH &&
		     object->type != PCEP_BANDWIDTH_EXISTING))
			seen[object->is_mandatory] |= PCEP_BIT(object->object_class);
	return seen[false] & seen[true];
}

/*
 * RFC 8231 section 6.1: before an RRO come the values that the path has, not those it must have.
 * No LSPA is among those, so a router that puts one there, and nothing after, states constraints.
 */
static bool
has_actual_attributes(const struct pcep_lsp_group *report)
{
	return report->rro && !(report->intended.lspa && report->intended.lspa < report->rro &&
				report->rro == &report->objects.items[report->objects.count - 1]);
}

static bool
is_intended_attribute(const struct pcep_lsp_group *report, const struct pcep_object *object,
		      bool is_marked)
{
	bool is_actual = is_marked ? !object->is_mandatory
				   : has_actual_attributes(report) && object < report->rro;

	/* One that cannot be read is kept, to be refused by name. */
	if (object->is_raw)
		return demand_is_constraint(object->object_class);
	switch (object->object_class) {
	case PCEP_OBJ_SRP:
	case PCEP_OBJ_LSP:
	case PCEP_OBJ_END_POINTS:
	case PCEP_OBJ_ERO:
	case PCEP_OBJ_RRO:
	case PCEP_OBJ_ASSOCIATION:
		return false;
	case PCEP_OBJ_BANDWIDTH:
		return !is_actual && object->type != PCEP_BANDWIDTH_EXISTING;
	case PCEP_OBJ_METRIC:
		return !is_actual;
	case PCEP_OBJ_LSPA:
		return !is_marked || !is_actual;
	default:
		return true;
	}
}

static bool
is_mentioned(const struct pcep_object *association, struct pcep_objects objects)
{
	struct pcep_group_id group = pcep_group_id(association);

	for (size_t i = 0; i < objects.count; i++) {
		struct pcep_group_id other = pcep_group_id(&objects.items[i]);

		if (pcep_same_group(&group, &other) ||
		    (other.id == PCEP_ALL_ASSOCIATIONS && other.type == group.type &&
		     addr_equal(&other.source, &group.source)))
			return true;
	}
	return false;
}

/* RFC 8697 section 6.3.1: later reports list only the changes. */
static void
put_associations(struct draft *draft, struct pcep_objects stated, struct pcep_objects known)
{
	for (size_t i = 0; i < known.count; i++)
		if (!is_mentioned(&known.items[i], stated))
			put_object(draft, &known.items[i]);
	for (size_t i = 0; i < stated.count; i++)
		if (!(stated.items[i].association.flags & PCEP_ASSOCIATION_REMOVE))
			put_object(draft, &stated.items[i]);
}

struct lsp_terms *
terms_from_bytes(struct pcep_bytes objects, uint8_t setup_type)
{
	struct lsp_terms *terms =
		objects.length <= MAX_LENGTH ? calloc(1, sizeof(*terms) + objects.length) : NULL;

	if (!terms)
		return NULL;
	terms->traits.setup_type = setup_type;
	terms->length = (uint16_t)objects.length;
	if (objects.length)
		memcpy(terms->objects, objects.bytes, objects.length);
	return terms;
}

struct lsp_terms *
terms_from_report(const struct pcep_lsp_group *report, const struct lsp_terms *earlier,
		  struct arena *scratch)
{
	struct draft draft = { .has_more_associations = earlier && earlier->has_more_associations };
	struct pcep_lsp_group known = { 0 };
	struct lsp_terms *terms = NULL;
	bool is_marked = marks_constraints(report->objects);

	if (earlier && (earlier->has_associations || !has_ends(report)) &&
	    !terms_read(earlier, scratch, &known))
		return NULL;
	put_ends(&draft, has_ends(report) ? report : &known);
	for (size_t i = 0; i < report->objects.count; i++)
		if (is_intended_attribute(report, &report->objects.items[i], is_marked))
			put_object(&draft, &report->objects.items[i]);
	put_associations(&draft, report->intended.associations, known.intended.associations);
	if (!draft.out.failed)
		terms = terms_from_bytes((struct pcep_bytes){ draft.out.bytes, draft.out.length },
					 report->setup_type);
	if (terms)
		terms->has_more_associations = draft.has_more_associations;
	wr_free(&draft.out);
	return terms;
}

bool
terms_equal(const struct lsp_terms *a, const struct lsp_terms *b)
{
	return a->length == b->length && a->traits.setup_type == b->traits.setup_type &&
	       a->has_more_associations == b->has_more_associations &&
	       memcmp(a->objects, b->objects, a->length) == 0;
}

bool
terms_read(const struct lsp_terms *terms, struct arena *arena, struct pcep_lsp_group *report)
{
	size_t length = PREAMBLE + (size_t)terms->length;
	const uint8_t header[] = { PCEP_VERSION << 5, PCEP_MSG_PCRPT, (uint8_t)(length >> 8),
				   (uint8_t)length };
	const uint8_t lsp[] = { PCEP_OBJ_LSP, 1 << 4, 0, PREAMBLE - sizeof(header) };
	uint8_t *wire = arena_alloc(arena, length, 1);
	struct pcep_message message;
	struct pcep_lsp_groups groups;
	struct pcep_fault fault;

	if (!wire)
		return false;
	memcpy(wire, header, sizeof(header));
	memcpy(wire + sizeof(header), lsp, sizeof(lsp));
	memcpy(wire + PREAMBLE, terms->objects, terms->length);
	if (!pcep_decode((struct pcep_bytes){ wire, length }, arena, &message, &fault) ||
	    !pcep_group_lsps(&message, arena, &groups) || groups.items->fault)
		return false;
	*report = groups.items[0];
	report->setup_type = terms->traits.setup_type;
	report->is_end_of_sync = false;
	return true;
}

static uint8_t
class_type_of(const struct pcep_lsp_group *report)
{
	return report->intended.class_type ? report->intended.class_type->class_type : 0;
}

static uint8_t
setup_priority_of(const struct pcep_lsp_group *report)
{
	return report->intended.lspa
		       ? MIN(report->intended.lspa->lspa.setup_priority, PCEP_WORST_PRIORITY)
		       : 0;
}

/* Leaves the report in the scratch arena. */
static struct demand *
make_demand(const struct lsp_terms *terms, const struct peer *peer, struct pcep_lsp_group *report)
{
	struct lsps *lsps = &peer->daemon->lsps;
	struct demand *demand;

	arena_reset(&lsps->scratch);
	if (!terms_read(terms, &lsps->scratch, report))
		return NULL;
	demand = demand_from_report(peer, report);
	if (!demand)
		return NULL;
	demand->request.priority = setup_priority_of(report);
	if (!lsp_settings_find_class(&lsps->settings, class_type_of(report),
				     &demand->request.priority))
		demand->unsupported = "its class type and setup priority are no TE class";
	if (terms->has_more_associations)
		demand->unsupported = "an LSP in so many associations is not supported";
	return demand;
}

struct demand *
terms_demand(const struct lsp_terms *terms, const struct peer *peer)
{
	struct pcep_lsp_group report;

	return make_demand(terms, peer, &report);
}

void
traits_take_request(struct lsp_traits *traits, const struct path_request *request)
{
	traits->bandwidth = request->bandwidth;
	traits->looks_beyond_path = request->algorithm.is_set || request->is_bidirectional;
	for (size_t i = 0; i < request->exclusion_count; i++)
		traits->looks_beyond_path |=
			request->exclusions[i].place.kind == PATH_SRLGS_OF_LINK;
}

struct demand *
terms_judge(struct lsp_terms *terms, const struct peer *peer)
{
	struct lsp_traits *traits = &terms->traits;
	struct pcep_lsp_group report;
	struct demand *demand = make_demand(terms, peer, &report);

	if (!demand)
		return NULL;
	traits_take_request(traits, &demand->request);
	traits->class_type = class_type_of(&report);
	traits->setup_priority = setup_priority_of(&report);
	traits->hold_priority = MIN(demand->hold_priority, traits->setup_priority);
	traits->is_unsupported = demand->unsupported != NULL;
	terms->has_associations =
		report.intended.associations.count || report.intended.vendors.count;
	return demand;
}
