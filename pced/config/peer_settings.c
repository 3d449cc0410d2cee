#include "pced/config/peer_settings.h"

#include <ctype.h>
#include <libyang/libyang.h>
#include <string.h>

#include "pced/peer/dialect.h"

#define DEFAULT_MAX_UNSENT (256 * 1024)

/* Each reader gets the leaf, or the first entry of a leaf-list.  It returns NULL, or the fault. */
typedef const char *field_reader(void *field, const struct yang_data *leaf, struct arena *arena);

static const char no_memory[] = "out of memory";

static const char *
read_flag(void *field, const struct yang_data *leaf, UNUSED struct arena *arena)
{
	*(bool *)field = strcmp(leaf->text, "true") == 0;
	return NULL;
}

static const char *
read_number(void *field, const struct yang_data *leaf, UNUSED struct arena *arena)
{
	*(uint32_t *)field = (uint32_t)leaf->number;
	return NULL;
}

static const char *
read_port(void *field, const struct yang_data *leaf, UNUSED struct arena *arena)
{
	*(uint16_t *)field = (uint16_t)leaf->number;
	return NULL;
}

static const char *
read_text(void *field, const struct yang_data *leaf, struct arena *arena)
{
	const char **text = field;

	*text = arena_strdup(arena, leaf->text);
	return *text ? NULL : no_memory;
}

static const char *
read_name(void *field, const struct yang_data *leaf, struct arena *arena)
{
	/* To OpenSSL a leading dot would mean any name below. */
	if (!leaf->text[0] || leaf->text[0] == '.')
		return "expected a DNS name or an address";
	return read_text(field, leaf, arena);
}

static const char *
read_key(void *field, const struct yang_data *leaf, struct arena *arena)
{
	if (!leaf->text[0] || strlen(leaf->text) > MD5_KEY_LIMIT)
		return "a key has 1 to 80 bytes";
	return read_text(field, leaf, arena);
}

static const char *
read_admission(void *field, const struct yang_data *leaf, UNUSED struct arena *arena)
{
	*(enum admission *)field = strcmp(leaf->text, "true") == 0 ? ADMIT_ALWAYS : ADMIT_NEVER;
	return NULL;
}

static const char *
read_role(void *field, const struct yang_data *leaf, UNUSED struct arena *arena)
{
	*(bool *)field = strcmp(leaf->text, "pce") == 0;
	return strcmp(leaf->text, "pcc-and-pce") == 0 ? "a peer is either pcc or pce" : NULL;
}

static const char *
read_dialect(void *field, const struct yang_data *leaf, UNUSED struct arena *arena)
{
	const struct dialect **dialect = field;

	*dialect = dialect_named(leaf->text);
	return *dialect ? NULL : "no dialect has that name; pced --help lists them";
}

static const char *
read_tls_mode(void *field, const struct yang_data *leaf, UNUSED struct arena *arena)
{
	*(enum tls_mode *)field = strcmp(leaf->text, "off") == 0        ? TLS_OFF
				  : strcmp(leaf->text, "optional") == 0 ? TLS_OPTIONAL
									: TLS_STRICT;
	return NULL;
}

static size_t
count_entries(const struct yang_data *leaf)
{
	size_t count = 0;

	for (; leaf; leaf = yang_next_entry(leaf))
		count++;
	return count;
}

static const char *
read_head_ends(void *field, const struct yang_data *leaf, struct arena *arena)
{
	struct peer_settings *settings = CONTAINER_OF(field, struct peer_settings, head_ends);
	const char **items = arena_alloc(arena, count_entries(leaf), sizeof(*items));

	settings->head_ends.items = items;
	for (; items && leaf; leaf = yang_next_entry(leaf))
		if (!(items[settings->head_ends.count++] = arena_strdup(arena, leaf->text)))
			return no_memory;
	return items ? NULL : no_memory;
}

bool
fingerprint_parse(const char *text, struct fingerprint *fingerprint)
{
	for (size_t i = 0; i < sizeof(fingerprint->bytes); i++, text += 2) {
		text += i && *text == ':';
		if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]))
			return false;
		fingerprint->bytes[i] = (uint8_t)strtoul((char[]){ text[0], text[1], 0 }, NULL, 16);
	}
	return !*text;
}

static const char *
read_fingerprints(void *field, const struct yang_data *leaf, struct arena *arena)
{
	struct peer_settings *settings = CONTAINER_OF(field, struct peer_settings, fingerprints);
	struct fingerprint *items = arena_alloc(arena, count_entries(leaf), sizeof(*items));

	settings->fingerprints.items = items;
	for (; items && leaf; leaf = yang_next_entry(leaf))
		if (!fingerprint_parse(leaf->text, &items[settings->fingerprints.count++]))
			return "each must be a SHA-256 fingerprint, of 64 hexadecimal digits";
	return items ? NULL : no_memory;
}

#define MEMBER(name) offsetof(struct peer_settings, name), sizeof((struct peer_settings){ 0 }.name)

enum {
	FIELD_ADMIT,
	FIELD_DIALECT
};

/* NOLINTBEGIN(bugprone-sizeof-expression): some members are pointers. */
static const struct field {
	const char *leaf; /* no two leaves of a rule have one name */
	size_t offset, size;
	field_reader *read;
} fields[] = {
	[FIELD_ADMIT] = { "admit", MEMBER(admission), read_admission },
	[FIELD_DIALECT] = { "dialect", MEMBER(dialect), read_dialect },
	{ "description", MEMBER(description), read_text },
	{ "role", MEMBER(is_pce), read_role },
	{ "connect-to-port", MEMBER(connect_port), read_port },
	{ "head-end", MEMBER(head_ends), read_head_ends },
	{ "md5-key", MEMBER(md5_key), read_key },
	{ "keystring", MEMBER(md5_key), read_key },
	{ "mode", MEMBER(tls_mode), read_tls_mode },
	{ "name", MEMBER(tls_name), read_name },
	{ "check-address", MEMBER(checks_address), read_flag },
	{ "fingerprint", MEMBER(fingerprints), read_fingerprints },
	{ "compress-sids", MEMBER(takes_compressed_sids), read_flag },
	{ "optimize-sync", MEMBER(optimises_sync), read_flag },
	{ "trust-speaker-id", MEMBER(trusts_speaker_id), read_flag },
	{ "monitoring", MEMBER(may_monitor), read_flag },
	{ "lsps", MEMBER(max_lsps), read_number },
	{ "request-rate", MEMBER(max_request_rate), read_number },
	{ "unsent-bytes", MEMBER(max_unsent), read_number },
};
/* NOLINTEND(bugprone-sizeof-expression) */

static const char *
check_algorithm(const struct yang_data *leaf)
{
	if (strcmp(leaf->text, "ietf-key-chain:md5") != 0)
		return "only ietf-key-chain:md5 is supported";
	if (!yang_find(leaf->parent, "keystring"))
		return "the keystring is missing";
	return yang_find(leaf->parent->parent, "pced:md5-key") ? "md5-key gives a key too" : NULL;
}

static const char *
read_leaf(struct peer_rule *rule, const struct yang_data *leaf, struct arena *arena)
{
	const char *name = leaf->schema->name;

	if (lysc_is_key(leaf->schema))
		return prefix_parse(leaf->text, &rule->prefix) ? NULL : "expected an address";
	if (strcmp(name, "crypto-algorithm") == 0)
		return check_algorithm(leaf);
	if (strcmp(name, "keystring") == 0 && !yang_find(leaf->parent, "crypto-algorithm"))
		return "the crypto-algorithm is missing";
	for (size_t i = 0; i < COUNT_OF(fields); i++) {
		if (strcmp(name, fields[i].leaf) != 0)
			continue;
		/* The first entry of a leaf-list has read them all. */
		if (rule->stated & 1U << i)
			return NULL;
		rule->stated |= 1U << i;
		return fields[i].read((char *)&rule->settings + fields[i].offset, leaf, arena);
	}
	return "this version does not support it";
}

static bool
read_members(struct peer_rule *rule, const struct yang_data *object, struct arena *arena,
	     struct yang_report *report)
{
	for (const struct yang_data *data = object->first_child; data; data = data->next) {
		const char *fault = data->text ? read_leaf(rule, data, arena) : NULL;

		if (fault)
			return yang_fail(report, data, "%s", fault);
		if (!read_members(rule, data, arena, report))
			return false;
	}
	return true;
}

static bool
add_rule(struct peer_rules *peers, struct peer_rule rule)
{
	rule.order = (uint32_t)peers->rules.count;
	return vec_push(&peers->rules, rule);
}

bool
peer_rules_read(struct peer_rules *peers, const struct yang_data *entry, struct arena *arena,
		struct yang_report *report)
{
	struct peer_rule rule = { 0 };

	if (!read_members(&rule, entry, arena, report))
		return false;
	if (yang_find(entry, "addr") && !(rule.stated & 1U << FIELD_ADMIT)) {
		rule.stated |= 1U << FIELD_ADMIT;
		rule.settings.admission = ADMIT_ALWAYS;
	}
	return add_rule(peers, rule) || yang_no_memory(report);
}

bool
peer_rules_add_dialect(struct peer_rules *peers, struct prefix prefix,
		       const struct dialect *dialect)
{
	return add_rule(peers, (struct peer_rule){ prefix,
						   { .dialect = dialect },
						   .stated = 1U << FIELD_DIALECT });
}

static bool
is_for_host(const struct peer_rule *rule)
{
	return rule->prefix.addr.family != ADDR_NONE && prefix_is_host(&rule->prefix);
}

static int
rank(const struct peer_rule *rule)
{
	if (rule->prefix.addr.family == ADDR_NONE)
		return -1;
	return is_for_host(rule) ? UINT8_MAX : rule->prefix.length;
}

static int
compare_rules(const void *first, const void *second)
{
	const struct peer_rule *a = first, *b = second;
	int by_address = is_for_host(a) ? addr_compare(&a->prefix.addr, &b->prefix.addr) : 0;

	if (rank(a) != rank(b))
		return COMPARE(rank(a), rank(b));
	return by_address ? by_address : COMPARE(a->order, b->order);
}

void
peer_rules_sort(struct peer_rules *peers)
{
	vec_sort(&peers->rules, compare_rules);
	peers->first_host = 0;
	vec_each(rule, &peers->rules)
		peers->first_host += !is_for_host(rule);
}

static void
overlay(struct peer_settings *settings, const struct peer_rule *rule)
{
	for (size_t i = 0; i < COUNT_OF(fields); i++)
		if (rule->stated & 1U << i)
			memcpy((char *)settings + fields[i].offset,
			       (const char *)&rule->settings + fields[i].offset, fields[i].size);
}

static void
overlay_host(struct peer_settings *settings, const struct peer_rules *peers,
	     const struct addr *addr)
{
	const struct peer_rule *rules = peers->rules.items;
	size_t low = peers->first_host, high = peers->rules.count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (addr_compare(&rules[middle].prefix.addr, addr) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	for (; low < peers->rules.count && addr_equal(&rules[low].prefix.addr, addr); low++)
		overlay(settings, &rules[low]);
}

struct peer_settings
peer_settings_within(const struct peer_rules *peers, const struct prefix *prefix)
{
	struct peer_settings settings = { .tls_mode = peers->default_tls_mode,
					  .optimises_sync = true,
					  .may_monitor = true,
					  .max_unsent = DEFAULT_MAX_UNSENT };

	for (size_t i = 0; i < peers->first_host; i++) {
		const struct peer_rule *rule = &peers->rules.items[i];

		if (rule->prefix.addr.family == ADDR_NONE ||
		    (rule->prefix.length <= prefix->length &&
		     prefix_contains(&rule->prefix, &prefix->addr)))
			overlay(&settings, rule);
	}
	if (prefix_is_host(prefix))
		overlay_host(&settings, peers, &prefix->addr);
	return settings;
}

struct peer_settings
peer_settings_for(const struct peer_rules *peers, const struct addr *addr)
{
	struct prefix host = prefix_of_host(addr);

	return peer_settings_within(peers, &host);
}

const char *
peer_rules_key_of_prefix(const struct peer_rules *peers, const struct prefix *prefix)
{
	struct peer_settings settings = { 0 };

	if (prefix_is_host(prefix))
		overlay_host(&settings, peers, &prefix->addr);
	for (size_t i = 0; i < peers->first_host; i++) {
		const struct peer_rule *rule = &peers->rules.items[i];

		if (rule->prefix.length == prefix->length &&
		    (rule->prefix.addr.family == ADDR_NONE ||
		     addr_equal(&rule->prefix.addr, &prefix->addr)))
			overlay(&settings, rule);
	}
	return settings.md5_key;
}

struct peer_rule_text
peer_rule_text(const struct peer_rule *rule)
{
	struct peer_rule_text text = { "every peer" };

	if (is_for_host(rule))
		snprintf(text.s, sizeof(text.s), "peer %s", addr_text(&rule->prefix.addr).s);
	else if (rule->prefix.addr.family != ADDR_NONE)
		snprintf(text.s, sizeof(text.s), "peers %s/%u", addr_text(&rule->prefix.addr).s,
			 rule->prefix.length);
	return text;
}
