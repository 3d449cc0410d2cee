/* pcectl admin-group, srlg and constraint: the names of te/globals. */
#include "pced/te/globals/globals.h"
#include "base/program.h"
#include "base/units.h"
#include "pced/ctl/edit.h"
#include "pced/ctl/tunnel_body.h"

#define FROM_FILES \
	"Those that a topology file defines are listed too.  One that is set here prevails.\n"

static struct writer
target_of(const char *list, const char *name)
{
	struct writer target = { 0 };

	wr_printf(&target, "/restconf/data%s", list);
	if (name)
		remote_add_key(&target, '=', name);
	return target;
}

static int
list(const struct invocation *invocation, const char *path, const struct column *columns)
{
	struct writer target = target_of(path, NULL);

	return remote_get(&invocation->options, &target,
			  &(struct view){ .path = path, .columns = columns, .if_empty = "None." });
}

static int
erase(const struct invocation *invocation, const char *path)
{
	struct writer target = target_of(path, invocation->operands[0]);

	return remote_send(&invocation->options, EVHTTP_REQ_DELETE, &target, NULL, NULL);
}

static int
set_number(const struct invocation *invocation, const char *path, enum te_global_kind kind)
{
	const char *name = invocation->operands[0], *cost_text = invocation->values[0];
	struct remote_input input;
	struct writer target;
	uint64_t number, cost = 0;

	if (!number_parse(invocation->operands[1], UINT32_MAX, &number))
		return program_fail("%s: expected a number of 32 bits", invocation->operands[1]);
	if (cost_text && !number_parse(cost_text, UINT32_MAX, &cost))
		return program_fail("--cost %s: expected a number of 32 bits", cost_text);
	target = target_of(path, name);
	remote_input_start(&input);
	json_array(&input.json,
		   kind == TE_SRLG ? "ietf-te:named-srlg" : "ietf-te:named-admin-group");
	json_object(&input.json, NULL);
	json_string(&input.json, "name", name);
	json_uint(&input.json, te_global_leaf(kind), number);
	if (cost_text)
		json_uint(&input.json, "cost", cost);
	json_object_end(&input.json);
	json_array_end(&input.json);
	return remote_send(&invocation->options, EVHTTP_REQ_PUT, &target, &input, NULL);
}

static int
list_groups(const struct invocation *invocation)
{
	static const struct column columns[] = {
		{ "NAME", "name", NULL },
		{ "BIT", "bit-position", NULL },
		{ 0 },
	};

	return list(invocation, TE_ADMIN_GROUP_PATH, columns);
}

static int
set_group(const struct invocation *invocation)
{
	return set_number(invocation, TE_ADMIN_GROUP_PATH, TE_ADMIN_GROUP);
}

static int
erase_group(const struct invocation *invocation)
{
	return erase(invocation, TE_ADMIN_GROUP_PATH);
}

const struct command admin_group_command = {
	.name = "admin-group",
	.summary = "list, set and delete the names of admin groups",
	.usage = "Usage: pcectl admin-group list\n"
		 "       pcectl admin-group set GROUP BIT   name a bit position, counted from 0\n"
		 "       pcectl admin-group delete GROUP\n"
		 "\n" FROM_FILES,
	.verbs = (const struct verb[]){ { "list", "", .run = list_groups },
					{ "set", "GROUP BIT", .run = set_group },
					{ "delete", "GROUP", .run = erase_group },
					{ 0 } },
};

static int
list_srlgs(const struct invocation *invocation)
{
	static const struct column columns[] = {
		{ "NAME", "name", NULL },
		{ "VALUE", "value", NULL },
		{ "COST", "cost", NULL },
		{ 0 },
	};

	return list(invocation, TE_SRLG_PATH, columns);
}

static int
set_srlg(const struct invocation *invocation)
{
	return set_number(invocation, TE_SRLG_PATH, TE_SRLG);
}

static int
erase_srlg(const struct invocation *invocation)
{
	return erase(invocation, TE_SRLG_PATH);
}

const struct command srlg_command = {
	.name = "srlg",
	.summary = "the same for SRLGs",
	.usage = "Usage: pcectl srlg list\n"
		 "       pcectl srlg set SRLG VALUE [--cost N]   name one; its links cost N more\n"
		 "       pcectl srlg delete SRLG\n"
		 "\n" FROM_FILES,
	.verbs = (const struct verb[]){ { "list", "", .run = list_srlgs },
					{ "set", "SRLG VALUE", set_srlg, .options = { "cost" } },
					{ "delete", "SRLG", .run = erase_srlg },
					{ 0 } },
};

static int
list_constraints(const struct invocation *invocation)
{
	static const struct column columns[] = {
		{ "NAME", "name", NULL },
		{ "BANDWIDTH", "te-bandwidth/generic", NULL },
		{ "SETUP", "setup-priority", NULL },
		{ "HOLD", "hold-priority", NULL },
		{ 0 },
	};

	return list(invocation, TE_CONSTRAINT_PATH, columns);
}

static int
show_constraint(const struct invocation *invocation)
{
	struct writer target = target_of(TE_CONSTRAINT_PATH, invocation->operands[0]);

	return remote_get(&invocation->options, &target,
			  &(struct view){ .path = TE_CONSTRAINT_PATH });
}

static int
set_constraint(const struct invocation *invocation)
{
	return tunnel_send_body(invocation, constraint_write_body, EVHTTP_REQ_PUT,
				target_of(TE_CONSTRAINT_PATH, invocation->operands[0]));
}

static int
erase_constraint(const struct invocation *invocation)
{
	return erase(invocation, TE_CONSTRAINT_PATH);
}

const struct command constraint_command = {
	.name = "constraint",
	.summary = "the same for named path constraints",
	.usage = "Usage: pcectl constraint list\n"
		 "       pcectl constraint show CONSTRAINT\n"
		 "       pcectl constraint set CONSTRAINT [OPTION]...   create or replace it\n"
		 "       pcectl constraint delete CONSTRAINT\n"
		 "\n"
		 "  --bandwidth RATE       in bits per second, such as 100M\n"
		 "  --priority SETUP[/HOLD]\n" PATH_LIMITS_USAGE EDIT_USAGE "\n" FROM_FILES,
	.verbs = (const struct verb[]){ { "list", "", .run = list_constraints },
					{ "show", "CONSTRAINT", .run = show_constraint },
					{ "set",
					  "CONSTRAINT",
					  set_constraint,
					  { "bandwidth", "priority", PATH_LIMITS, EDIT_OPTIONS },
					  { EDIT_FLAGS } },
					{ "delete", "CONSTRAINT", .run = erase_constraint },
					{ 0 } },
};
