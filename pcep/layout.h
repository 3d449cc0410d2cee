/*
 * The tables that drive the decoder, the encoder and any printer.
 *
 * A layout lists the fields of one element in wire order, and says where each lives in the
 * element's struct.  To add an object, TLV or subobject, give it a code in pcep/codes.h, a union
 * member in pcep/message.h if none fits, and a layout in objects.c, tlvs*.c or subobjects.c.
 */
#ifndef PCEP_LAYOUT_H
#define PCEP_LAYOUT_H

#include "base/reader.h"
#include "pcep/message.h"

enum pcep_field_kind {
	PCEP_FIELD_END,
	/* These need not start or end on a byte; all the others do. */
	PCEP_FIELD_RESERVED,
	PCEP_FIELD_NUMBER,
	PCEP_FIELD_FLAGS,
	PCEP_FIELD_CODE, /* a PCEP_CODE() */

	PCEP_FIELD_FLOAT,
	PCEP_FIELD_ADDRESS,
	PCEP_FIELD_COUNTED, /* a count byte, that many numbers, padding */
	PCEP_FIELD_CHOICE,  /* further fields, which depend on the earlier ones */

	/* These take the rest of the element. */
	PCEP_FIELD_NUMBERS,
	PCEP_FIELD_PAIRS, /* NUMBERS that each are a byte of type and a byte of value */
	PCEP_FIELD_BYTES,
	PCEP_FIELD_TEXT,
	PCEP_FIELD_TLVS,
	PCEP_FIELD_SUBOBJECTS,
};

/* A list of these ends with a zeroed one.  A mask of several bits holds a number. */
struct pcep_flag {
	uint32_t mask;
	const char *name;
};

struct pcep_field {
	const char *name;
	uint8_t kind;   /* enum pcep_field_kind */
	uint8_t bits;   /* on the wire; of each item, for a list of numbers */
	uint8_t size;   /* of the member */
	uint8_t offset; /* of the member */
	union {
		const char *(*words)(unsigned value); /* NUMBER, CODE; optional */
		const struct pcep_flag *flags;        /* FLAGS */
		const struct pcep_field *(*choose)(const void *element); /* CHOICE */
		const struct pcep_space *space;                          /* TLVS, SUBOBJECTS */
	};
};

struct pcep_layout {
	uint16_t code;   /* the type; for an object, PCEP_OBJECT_CODE() */
	bool is_private; /* others use the code too, so a body that does not fit is no fault */
	const char *name;
	const struct pcep_field *fields; /* NULL if the code is assigned, but we do not read it */

	/* Judges an element whose fields were read.  May be NULL. */
	bool (*check)(const void *element, struct pcep_fault *fault);
};

/* The elements that may appear in one place. */
struct pcep_space {
	const char *noun;
	uint8_t header_size;
	const struct pcep_layout *layouts;
	size_t count;
	const struct pcep_space *wider; /* serves the codes that have no layout here; optional */
	const char *top_bit; /* subobjects: its meaning; NULL if it is part of the type */
	bool has_draft_sr;   /* subobjects: PCEP_SUB_DRAFT_SR may occur */
	bool is_nested;      /* lies within a TLV or subobject, whose length contains any damage */
};

extern const struct pcep_space pcep_object_space, pcep_tlv_space;
extern const struct pcep_space pcep_policy_tlv_space, pcep_auto_bandwidth_space;
extern const struct pcep_space pcep_explicit_space, pcep_recorded_space, pcep_excluded_space;

#define PCEP_OBJECT_CODE(object_class, type) ((object_class) << 4 | (type))

/* Bits of the headers (RFC 5440 sections 6.1 and 7.2; RFC 3209 section 4.3.3). */
#define PCEP_VERSION_SHIFT 5
#define PCEP_OBJECT_P 0x2
#define PCEP_OBJECT_I 0x1
#define PCEP_SUBOBJECT_TOP_BIT 0x80

static inline const struct pcep_layout *
pcep_layout_of(const struct pcep_space *space, unsigned code)
{
	for (; space; space = space->wider)
		for (size_t i = 0; i < space->count; i++)
			if (space->layouts[i].code == code)
				return &space->layouts[i];
	return NULL;
}

static inline const struct pcep_layout *
pcep_object_layout(const struct pcep_object *object)
{
	return pcep_layout_of(&pcep_object_space,
			      PCEP_OBJECT_CODE((unsigned)object->object_class, object->type));
}

static inline const void *
pcep_member(const struct pcep_field *field, const void *element)
{
	return (const char *)element + field->offset;
}

/* The value of a NUMBER, FLAGS or CODE field. */
static inline uint64_t
pcep_number(const struct pcep_field *field, const void *element)
{
	const void *member = pcep_member(field, element);

	switch (field->size) {
	case sizeof(uint8_t):
		return *(const uint8_t *)member;
	case sizeof(uint16_t):
		return *(const uint16_t *)member;
	case sizeof(uint32_t):
		return *(const uint32_t *)member;
	default:
		return *(const uint64_t *)member;
	}
}

/* RFC 9603 section 4.3.1.1 */
static inline bool
pcep_check_structure(const struct pcep_sid_structure *parts, struct pcep_fault *fault)
{
	unsigned bits = (unsigned)parts->block + parts->node + parts->function + parts->argument;

	return bits <= 128 || pcep_fail(fault, PCERR_BAD_SID_STRUCTURE,
					"the parts of its SID add up to %u bits", bits);
}

/* The bytes that bring `length` to a multiple of 4. */
static inline size_t
pcep_padding(size_t length)
{
	return -length & 3;
}

/* Takes the next TLV and its padding, which the last sub-TLV may lack (RFC 8408 section 3). */
MUST_CHECK static inline bool
pcep_split_tlv(struct reader *rd, uint16_t *type, struct reader *value)
{
	uint16_t length;

	return rd_u16(rd, type) && rd_u16(rd, &length) && rd_split(rd, length, value) &&
	       rd_skip(rd, MIN(pcep_padding(length), rd->left));
}

#endif
