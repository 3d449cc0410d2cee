/* Shorthand for writing layouts.  The including file defines ELEMENT as the struct they fill. */
#ifndef PCEP_FIELDS_H
#define PCEP_FIELDS_H

#include "pcep/layout.h"

/* clang-format off */
#define MEMBER(kind_, name_, member, bits_)                          \
	.name = (name_), .kind = PCEP_FIELD_##kind_, .bits = (bits_), \
	.size = sizeof(((ELEMENT *)0)->member), .offset = offsetof(ELEMENT, member)

#define RESERVED(bits_)                    { .kind = PCEP_FIELD_RESERVED, .bits = (bits_) }
#define NUMBER(name, member, bits)         { MEMBER(NUMBER, name, member, bits) }
#define NAMED(name, member, bits, words_)  { MEMBER(NUMBER, name, member, bits), .words = (words_) }
#define FLAGS(member, bits, flags_)        { MEMBER(FLAGS, "flags", member, bits), .flags = (flags_) }
#define CODE(name, member, words_)         { MEMBER(CODE, name, member, 16), .words = (words_) }
#define FLOAT(name, member)                { MEMBER(FLOAT, name, member, 32) }
#define IPV4(name, member)                 { MEMBER(ADDRESS, name, member, 32) }
#define IPV6(name, member)                 { MEMBER(ADDRESS, name, member, 128) }
#define COUNTED(name, member, bits)        { MEMBER(COUNTED, name, member, bits) }
#define CHOICE(choose_)                    { .kind = PCEP_FIELD_CHOICE, .choose = (choose_) }
#define NUMBERS(name, member, bits)        { MEMBER(NUMBERS, name, member, bits) }
#define PAIRS(name, member)                { MEMBER(PAIRS, name, member, 16) }
#define BYTES(name, member)                { MEMBER(BYTES, name, member, 0) }
#define TEXT(name, member)                 { MEMBER(TEXT, name, member, 0) }
#define TLVS(member, space_)               { MEMBER(TLVS, "tlvs", member, 0), .space = (space_) }
#define SUBOBJECTS(member, space_)         { MEMBER(SUBOBJECTS, "subobjects", member, 0), .space = (space_) }

/* NOLINTBEGIN(bugprone-macro-parentheses): a member's name takes no parentheses. */
#define SID_STRUCTURE(parts)                                                          \
	NUMBER("block_bits", parts.block, 8), NUMBER("node_bits", parts.node, 8),     \
	NUMBER("function_bits", parts.function, 8), NUMBER("argument_bits", parts.argument, 8)
/* NOLINTEND(bugprone-macro-parentheses) */

#define LAYOUT(code_, name_, fields_, check_) \
	{ .code = (code_), .name = (name_), .fields = (fields_), .check = (check_) }
#define PRIVATE_LAYOUT(code_, name_, fields_) \
	{ .code = (code_), .is_private = true, .name = (name_), .fields = (fields_) }
#define END { 0 }
/* clang-format on */

#endif
