/* Packs a tree into one block, which never changes. */
#include "pced/datastore/internal.h"

struct size {
	size_t nodes, text;
};

struct packer {
	struct yang_data *node;
	char *text;
};

bool
tree_is_void(const struct yang_data *data)
{
	if (!lysc_is_np_cont(data->schema))
		return false;
	for (const struct yang_data *child = data->first_child; child; child = child->next)
		if (!tree_is_void(child))
			return false;
	return true;
}

static void
measure(const struct yang_data *data, struct size *size)
{
	size->nodes++;
	size->text += data->text ? strlen(data->text) + 1 : 0;
	for (const struct yang_data *child = data->first_child; child; child = child->next)
		if (!tree_is_void(child))
			measure(child, size);
}

bool
entry_check_size(const struct yang_data *tree, struct yang_report *report)
{
	struct size size = { 0 };

	measure(tree, &size);
	return size.nodes <= ENTRY_NODE_LIMIT ||
	       yang_refuse(report, YANG_FAULT_TOO_BIG, tree, "it may have at most %d nodes",
			   ENTRY_NODE_LIMIT);
}

static void *
pack_bytes(struct packer *packer, const void *bytes, size_t length)
{
	char *copy = packer->text;

	packer->text += length;
	return length ? memcpy(copy, bytes, length) : copy;
}

static struct yang_data *
pack(struct packer *packer, const struct yang_data *data, struct yang_data *parent)
{
	struct yang_data *node = packer->node++;

	*node = (struct yang_data){
		.schema = data->schema,
		.parent = parent,
		.type = data->type,
		.text = data->text ? pack_bytes(packer, data->text, strlen(data->text) + 1) : NULL,
		.number = data->number,
		.is_number = data->is_number,
	};
	for (const struct yang_data *child = data->first_child; child; child = child->next)
		if (!tree_is_void(child))
			yang_link(pack(packer, child, node), NULL);
	return node;
}

struct entry *
entry_new(const struct shelf *shelf, const struct yang_data *tree, struct yang_report *report)
{
	struct writer key = { 0 };
	struct size size = { 0 };
	struct entry *entry = NULL;

	if (!entry_check_size(tree, report))
		return NULL;
	measure(tree, &size);
	entry_write_key(&key, tree);
	if (key.length > ENTRY_KEY_LIMIT)
		yang_refuse(report, YANG_FAULT_TOO_BIG, tree, "its key is too long");
	else if (!key.failed)
		entry = malloc(sizeof(*entry) + size.nodes * sizeof(*tree) + size.text +
			       key.length);
	if (entry) {
		struct packer packer = { entry->nodes, (char *)(entry->nodes + size.nodes) };

		*entry = (struct entry){ .key = { pack_bytes(&packer, key.bytes, key.length),
						  key.length } };
		pack(&packer, tree, shelf->parent);
	} else {
		yang_no_memory(report);
	}
	wr_free(&key);
	return entry;
}

/* The leading byte keeps a key from being empty. */
void
entry_write_key(struct writer *out, const struct yang_data *tree)
{
	wr_u8(out, 0);
	for (const struct lysc_node *key = lysc_node_child(tree->schema); lysc_is_key(key);
	     key = key->next) {
		const char *text = yang_child_of_schema(tree, key)->text;

		wr_bytes(out, text, strlen(text) + 1);
	}
}
