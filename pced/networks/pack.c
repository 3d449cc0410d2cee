/*
 * A node is two bytes: its word's code, and whether it is a number.  A leaf's text follows, or
 * else the children and two zero bytes.
 */
#include "pced/networks/pack.h"

#include <string.h>

#include "yang/encoding.h"
#include "yang/schema.h"

#define IS_NUMBER 0x8000U

struct known_word {
	struct word word;
	uint16_t code; /* its position in the lexicon, from 1; 0 if it is not there */
};

static bool
add_types(struct lexicon *lexicon, const struct lysc_node *leaf, const struct lysc_type *type)
{
	struct lysc_type **members;

	if (type->basetype != LY_TYPE_UNION)
		return vec_push(&lexicon->words, (struct word){ leaf, type });
	members = ((const struct lysc_type_union *)type)->types;
	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(members); i++)
		if (!add_types(lexicon, leaf, yang_real_type(members[i])))
			return false;
	return true;
}

/* pced's own state tells of bookings, which are no part of a topology. */
static bool
add_words(struct lexicon *lexicon, const struct lysc_node *schema)
{
	if ((schema->flags & LYS_CONFIG_R) && strcmp(schema->module->name, "pced") == 0)
		return true;
	if (schema->nodetype & LYD_NODE_TERM)
		return add_types(lexicon, schema, yang_type_of(schema));
	for (const struct lysc_node *child = NULL; (child = yang_schema_next_child(schema, child));)
		if (!add_words(lexicon, child))
			return false;
	return vec_push(&lexicon->words, (struct word){ schema, NULL });
}

bool
lexicon_init(struct lexicon *lexicon, const struct ly_ctx *context, struct error *error)
{
	*lexicon = (struct lexicon){ .context = context };
	for (enum ted_entry_kind kind = 0; kind < TED_ENTRY_KINDS; kind++) {
		const struct lysc_node *list =
			lys_find_path(context, NULL, ted_entry_path(kind), 0);

		lexicon->lists[kind] = list;
		if (!list)
			return error_set(error, "the schema lacks %s", ted_entry_path(kind));
		if (!ted_entry_is_in_network(kind) && !add_words(lexicon, list))
			return error_no_memory(error);
	}
	lexicon->networks = lexicon->lists[TED_ENTRY_NETWORK]->parent;
	return lexicon->words.count < IS_NUMBER || error_set(error, "the schema is too large");
}

void
lexicon_free(struct lexicon *lexicon)
{
	vec_free(&lexicon->words);
}

static bool
has_same_path(const struct lysc_node *a, const struct lysc_node *b)
{
	if (a == b || !a || !b)
		return a == b;
	return strcmp(a->name, b->name) == 0 && strcmp(a->module->name, b->module->name) == 0 &&
	       has_same_path(lysc_data_parent(a), lysc_data_parent(b));
}

/* Members of a union that have the same base are written alike. */
static uint16_t
look_up(const struct lexicon *lexicon, struct word word)
{
	uint16_t code = 0;

	vec_each(own, &lexicon->words) {
		if (own->schema->nodetype != word.schema->nodetype ||
		    !has_same_path(own->schema, word.schema))
			continue;
		code = (uint16_t)(own - lexicon->words.items + 1);
		if (!word.type || own->type->basetype == word.type->basetype)
			break;
	}
	return code;
}

static uint16_t
code_of(struct packer *packer, const struct yang_data *data)
{
	const struct word word = { data->schema, data->type };
	struct known_word *known = table_get(&packer->codes, &word, sizeof(word));

	if (known)
		return known->code;
	known = arena_alloc(&packer->arena, 1, sizeof(*known));
	if (known)
		*known = (struct known_word){ word, look_up(packer->lexicon, word) };
	packer->out.failed |= !known || !table_put(&packer->codes, known, sizeof(word), known);
	return known ? known->code : 0;
}

static void
put_node(struct packer *packer, const struct yang_data *data)
{
	uint16_t code = code_of(packer, data);

	if (!code)
		return;
	wr_u16(&packer->out, (uint16_t)(code | (data->is_number ? IS_NUMBER : 0)));
	if (data->text) {
		wr_bytes(&packer->out, data->text, strlen(data->text) + 1);
		return;
	}
	for (const struct yang_data *child = data->first_child; child; child = child->next)
		put_node(packer, child);
	wr_u16(&packer->out, 0);
}

bool
pack_tree(struct packer *packer, const struct yang_data *tree)
{
	wr_rewind(&packer->out, 0);
	put_node(packer, tree);
	return !packer->out.failed && packer->out.length;
}

void
packer_free(struct packer *packer)
{
	table_free(&packer->codes);
	arena_free(&packer->arena);
	wr_free(&packer->out);
}

/* NULL at the end of an object, and without memory. */
static struct yang_data *
open_node(const struct lexicon *lexicon, const uint8_t **next, struct yang_builder *builder)
{
	unsigned code = (unsigned)(*next)[0] << 8 | (*next)[1];
	const struct word *word = code ? &lexicon->words.items[(code & ~IS_NUMBER) - 1] : NULL;
	struct yang_data *data = word ? yang_new(builder, word->schema) : NULL, *child;

	*next += 2;
	if (!data)
		return NULL;
	if (word->type) {
		data->type = word->type;
		data->text = (const char *)*next;
		data->is_number = code & IS_NUMBER;
		data->number = data->is_number ? strtoull(data->text, NULL, 10) : 0;
		*next += strlen(data->text) + 1;
		return data;
	}
	while ((child = open_node(lexicon, next, builder))) {
		child->parent = data;
		yang_link(child, NULL);
	}
	return builder->failed ? NULL : data;
}

struct yang_data *
pack_open(const struct lexicon *lexicon, const uint8_t *bytes, struct yang_builder *builder)
{
	return open_node(lexicon, &bytes, builder);
}
