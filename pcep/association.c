/* Groups, and the TLVs of disjoint, protection and bidirectional ones.  policy.c has the rest. */
#include "pcep/association.h"

#include <string.h>

#include "base/vec.h"
#include "pcep/words.h"

struct pcep_group_id
pcep_group_id(const struct pcep_object *association)
{
	const struct pcep_tlv *global =
		pcep_find_tlv(association->tlvs, PCEP_TLV_GLOBAL_ASSOCIATION_SOURCE);
	const struct pcep_tlv *extended =
		pcep_find_tlv(association->tlvs, PCEP_TLV_EXTENDED_ASSOCIATION_ID);

	return (struct pcep_group_id){
		.type = association->association.type,
		.id = association->association.id,
		.source = association->association.source,
		.has_global_source = global,
		.global_source = global ? global->value : 0,
		.extended_id = extended ? extended->raw : (struct pcep_bytes){ 0 },
	};
}

bool
pcep_same_group(const struct pcep_group_id *a, const struct pcep_group_id *b)
{
	size_t length = a->extended_id.length;

	return a->type == b->type && a->id == b->id && addr_equal(&a->source, &b->source) &&
	       a->has_global_source == b->has_global_source &&
	       a->global_source == b->global_source && length == b->extended_id.length &&
	       (!length || memcmp(a->extended_id.bytes, b->extended_id.bytes, length) == 0);
}

const struct pcep_object *
pcep_find_association(struct pcep_objects associations, enum pcep_association_type type)
{
	vec_each(object, &associations)
		if (object->association.type == type &&
		    !(object->association.flags & PCEP_ASSOCIATION_REMOVE))
			return object;
	return NULL;
}

static void
put_value(struct pcep_builder *b, enum pcep_tlv_type type, uint32_t value)
{
	pcep_put_tlv(b, &(struct pcep_tlv){ .type = (uint16_t)type, .value = value });
}

void
pcep_put_association(struct pcep_builder *b, const struct pcep_group_id *group, unsigned flags)
{
	struct pcep_object object = {
		.object_class = PCEP_OBJ_ASSOCIATION,
		.type = group->source.family == ADDR_IPV6 ? PCEP_TYPE_IPV6 : PCEP_TYPE_IPV4,
		.is_mandatory = b->is_mandatory,
		.association = { (uint16_t)flags, group->type, group->id, group->source },
	};
	struct pcep_tlv extended = {
		.type = PCEP_TLV_EXTENDED_ASSOCIATION_ID,
		.is_raw = true,
		.raw = group->extended_id,
	};

	pcep_put(b, &object);
	if (group->has_global_source)
		put_value(b, PCEP_TLV_GLOBAL_ASSOCIATION_SOURCE, group->global_source);
	if (group->extended_id.length)
		pcep_put_tlv(b, &extended);
}

/* RFC 8800 sections 5.2 and 5.3 */
bool
pcep_read_disjointness(const struct pcep_object *association,
		       struct pcep_disjointness *disjointness, struct pcep_fault *fault)
{
	const struct pcep_tlv *flags = pcep_find_tlv(association->tlvs, PCEP_TLV_DISJOINTNESS);
	const struct pcep_tlv *list = pcep_find_tlv(association->tlvs, PCEP_TLV_OF_LIST);
	uint32_t objective;

	if (!flags)
		return pcep_fail(fault, PCERR_MISSING_DISJOINTNESS,
				 "disjoint group %u has no DISJOINTNESS-CONFIGURATION TLV",
				 association->association.id);
	*disjointness = (struct pcep_disjointness){ .flags = flags->value };
	if (!list || !list->numbers.count)
		return true;
	objective = list->numbers.items[0];
	if (objective < PCEP_OF_MIN_SHARED_LINKS || objective > PCEP_OF_MIN_SHARED_NODES)
		return pcep_fail(fault, PCERR_INCOMPATIBLE_OBJECTIVE,
				 "objective function %u (%s) is not one for a disjoint group",
				 objective, pcep_objective_words(objective));
	disjointness->objective = (uint16_t)objective;
	return true;
}

void
pcep_put_disjointness(struct pcep_builder *b, const struct pcep_disjointness *disjointness)
{
	uint32_t objective = disjointness->objective;
	struct pcep_tlv list = { .type = PCEP_TLV_OF_LIST, .numbers = { &objective, 1 } };

	put_value(b, PCEP_TLV_DISJOINTNESS, disjointness->flags);
	if (objective)
		pcep_put_tlv(b, &list);
}

void
pcep_put_disjointness_status(struct pcep_builder *b, uint32_t asked, uint32_t achieved)
{
	put_value(b, PCEP_TLV_DISJOINTNESS_STATUS,
		  asked & achieved & ~(uint32_t)PCEP_DISJOINT_STRICT);
}

struct pcep_protection
pcep_read_protection(const struct pcep_object *association)
{
	const struct pcep_tlv *tlv = pcep_find_tlv(association->tlvs, PCEP_TLV_PROTECTION);
	struct pcep_protection protection = { 0 };

	if (tlv) {
		protection.type = tlv->protection.type;
		protection.is_protecting = tlv->protection.flags & PCEP_PROTECTION_PROTECTING;
		protection.is_secondary = protection.is_protecting &&
					  tlv->protection.flags & PCEP_PROTECTION_SECONDARY;
	}
	return protection;
}

void
pcep_put_protection(struct pcep_builder *b, const struct pcep_protection *protection)
{
	struct pcep_tlv tlv = {
		.type = PCEP_TLV_PROTECTION,
		.protection.type = protection->type,
		.protection.flags = (protection->is_protecting ? PCEP_PROTECTION_PROTECTING : 0) |
				    (protection->is_secondary ? PCEP_PROTECTION_SECONDARY : 0),
	};

	pcep_put_tlv(b, &tlv);
}

uint32_t
pcep_read_bidirectional(const struct pcep_object *association)
{
	const struct pcep_tlv *tlv = pcep_find_tlv(association->tlvs, PCEP_TLV_BIDIRECTIONAL);

	return tlv ? tlv->value : 0;
}

void
pcep_put_bidirectional(struct pcep_builder *b, uint32_t flags)
{
	put_value(b, PCEP_TLV_BIDIRECTIONAL, flags);
}
