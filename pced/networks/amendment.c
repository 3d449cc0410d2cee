#include "pced/networks/amendment.h"

#include <string.h>

#include "pced/datastore/mount.h"

static void
remove_at(struct yang_data *tree, const struct target *target)
{
	struct yang_data *data = target_find(target, tree);

	if (data)
		tree_unlink(data);
}

/* A path that this release's schema lacks has nothing to remove. */
static void
remove_path(struct yang_data *tree, const char *path, struct yang_builder *builder)
{
	static const char *any_key[] = { "", NULL };
	const struct target own = { .schema = tree->schema, .keys = any_key };
	struct yang_report report = { 0 };
	const struct target *target = target_parse(&own, path, builder, &report);

	if (target && target != &own)
		remove_at(tree, target);
	else if (report.fault == YANG_FAULT_RESOURCE)
		yang_run_out(builder);
	yang_report_free(&report);
}

void
amendment_apply(const struct lexicon *lexicon, const struct element *amended,
		struct yang_data *tree, struct yang_builder *builder)
{
	const struct yang_data *additions = pack_open(lexicon, amended->tree, builder);
	char *rest = arena_strdup(&builder->arena, amended->removals);

	if (!additions || !rest) {
		yang_run_out(builder);
		return;
	}
	while (rest && *rest)
		remove_path(tree, strsep(&rest, "\n"), builder);
	tree_merge(builder, tree, additions);
}

static void
copy_keys(struct yang_builder *builder, struct yang_data *to, const struct yang_data *from)
{
	for (const struct yang_data *child = from->first_child; child; child = child->next)
		if (lysc_is_key(child->schema))
			yang_copy(builder, yang_add_schema(builder, to, child->schema), child);
}

struct amendment
amendment_open(const struct lexicon *lexicon, const struct element *amended,
	       const struct yang_data *tree, struct yang_builder *builder)
{
	struct amendment amendment = { .builder = builder };

	if (amended) {
		wr_printf(&amendment.removals, "%s", amended->removals);
		amendment.additions = pack_open(lexicon, amended->tree, builder);
	} else {
		amendment.additions = yang_new(builder, tree->schema);
		copy_keys(builder, amendment.additions, tree);
	}
	return amendment;
}

/* Below `root`, a node where `data` stands in its own tree, with the keys of those above it. */
static struct yang_data *
trace(struct yang_builder *builder, struct yang_data *root, const struct yang_data *data)
{
	struct yang_data *parent;

	if (data->schema == root->schema)
		return root;
	parent = trace(builder, root, data->parent);
	if (parent != root)
		copy_keys(builder, parent, data->parent);
	return yang_add_schema(builder, parent, data->schema);
}

void
amendment_merge(struct amendment *amendment, struct yang_data *tree, const struct target *target,
		const struct yang_data *data)
{
	struct yang_builder *builder = amendment->builder;
	const struct yang_data *place = target_find(target, tree);
	struct yang_data *root = yang_new(builder, tree->schema);

	if (!root || !place)
		return;
	yang_copy(builder, trace(builder, root, place), data);
	if (!builder->failed)
		tree_merge(builder, amendment->additions, root);
}

static void
write_path(struct writer *out, const struct target *target, const struct yang_data *tree,
	   struct yang_builder *builder)
{
	const struct yang_data *sketch = target_sketch(target, builder), *root = sketch;
	size_t above;

	if (!sketch)
		return;
	while (root->schema != tree->schema)
		root = root->parent;
	target_write(out, root);
	above = out->length;
	wr_rewind(out, 0);
	target_write(out, sketch);
	if (!out->failed)
		wr_consume(out, above + 1);
}

/* It takes the place of those within it, so that the list cannot grow by repeating an edit. */
static void
add_removal(struct writer *removals, const char *path)
{
	size_t length = strlen(path);
	struct writer kept = { .failed = removals->failed };

	for (const char *line = wr_text(removals), *end; (end = strchr(line, '\n')); line = end + 1)
		if (strncmp(line, path, length) != 0 || !strchr("/\n", line[length]))
			wr_bytes(&kept, line, (size_t)(end - line) + 1);
	wr_printf(&kept, "%s\n", path);
	wr_free(removals);
	*removals = kept;
}

void
amendment_replace(struct amendment *amendment, struct yang_data *tree, const struct target *target)
{
	const struct yang_data *result = target_find(target, tree);
	struct writer path = { 0 };

	write_path(&path, target, tree, amendment->builder);
	if (!result || !result->text)
		add_removal(&amendment->removals, wr_text(&path));
	remove_at(amendment->additions, target);
	if (result)
		amendment_merge(amendment, tree, target, result);
	if (path.failed || amendment->removals.failed)
		yang_run_out(amendment->builder);
	wr_free(&path);
}
