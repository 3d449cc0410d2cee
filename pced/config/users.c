#include "pced/config/users.h"

#include <string.h>

#define SHORTEST_TOKEN 16
#define LONGEST_TOKEN 255

/* RFC 6750 section 2.1 */
static bool
is_fit_token(const char *text)
{
	size_t length = strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
				     "0123456789-._~+/=");

	return !text[length] && length >= SHORTEST_TOKEN && length <= LONGEST_TOKEN;
}

static bool
are_equal(const char *a, const char *b)
{
	return a && b && strcmp(a, b) == 0;
}

static bool
share_a_credential(const struct user *a, const struct user *b)
{
	return are_equal(a->token, b->token) ||
	       are_equal(a->certificate_name, b->certificate_name) ||
	       (a->fingerprint && b->fingerprint &&
		memcmp(a->fingerprint, b->fingerprint, sizeof(*a->fingerprint)) == 0);
}

static const char *
fault_of(const struct user *user)
{
	if (strcmp(user->name, OWNER_NAME) == 0)
		return "that name is kept for the token in the state directory";
	if (!user->token && !user->certificate_name && !user->fingerprint)
		return "give the user a token, a certificate-name or a fingerprint";
	if (user->token && !is_fit_token(user->token))
		return "a token has 16 to 255 letters, digits and -._~+/=";
	/* To OpenSSL a leading dot would mean any name below. */
	if (user->certificate_name && (!*user->certificate_name || *user->certificate_name == '.'))
		return "a certificate-name is a DNS name, an address or a common name";
	return NULL;
}

static bool
copy_text(const char **copy, const struct yang_data *entry, const char *leaf, struct arena *arena)
{
	const char *text = yang_text(entry, leaf);

	return !text || (*copy = arena_strdup(arena, text)) != NULL;
}

static bool
read_fingerprint(struct user *user, const struct yang_data *entry, struct arena *arena,
		 struct yang_report *report)
{
	const struct yang_data *leaf = yang_find(entry, "fingerprint");
	struct fingerprint *fingerprint;

	if (!leaf)
		return true;
	user->fingerprint = fingerprint = arena_alloc(arena, 1, sizeof(*fingerprint));
	if (!fingerprint)
		return yang_no_memory(report);
	return fingerprint_parse(leaf->text, fingerprint) ||
	       yang_fail(report, leaf, "expected a SHA-256 fingerprint, of 64 hexadecimal digits");
}

bool
users_read(users_t *users, const struct yang_data *entry, struct arena *arena,
	   struct yang_report *report)
{
	const struct yang_data *rate = yang_find(entry, "request-rate");
	struct user user = { .may_write = yang_is(entry, "role", "read-write"),
			     .has_rate = rate != NULL,
			     .rate = rate ? (uint32_t)rate->number : 0 };
	const char *fault;

	if (!copy_text(&user.name, entry, "name", arena) ||
	    !copy_text(&user.token, entry, "token", arena) ||
	    !copy_text(&user.certificate_name, entry, "certificate-name", arena))
		return yang_no_memory(report);
	if (!read_fingerprint(&user, entry, arena, report))
		return false;
	if ((fault = fault_of(&user)))
		return yang_fail(report, entry, "%s", fault);
	vec_each(other, users)
		if (share_a_credential(&user, other))
			return yang_fail(report, entry, "it has a credential of the user %s",
					 other->name);
	return vec_push(users, user) || yang_no_memory(report);
}
