#include "pced/secure/md5.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <openssl/crypto.h>
#include <string.h>

/* An IPv6 socket knows IPv4 peers by mapped addresses, but with IPv4's prefix lengths. */
static struct addr
as_mapped(const struct addr *ipv4)
{
	struct addr mapped = { ADDR_IPV6, { [10] = 0xff, [11] = 0xff } };

	memcpy(mapped.bytes + 12, ipv4->bytes, 4);
	return mapped;
}

bool
md5_set_key(int fd, const struct prefix *peers, const char *key)
{
	struct tcp_md5sig request = { .tcpm_flags = TCP_MD5SIG_FLAG_PREFIX,
				      .tcpm_prefixlen = peers->length };
	struct endpoint endpoint = { .addr = peers->addr };
	int domain, result;

	if (getsockopt(fd, SOL_SOCKET, SO_DOMAIN, &domain, &(socklen_t){ sizeof(domain) }) != 0)
		return false;
	if (domain == AF_INET && peers->addr.family == ADDR_IPV6)
		return true;
	if (domain == AF_INET6 && peers->addr.family == ADDR_IPV4)
		endpoint.addr = as_mapped(&peers->addr);
	endpoint_to_sockaddr(&endpoint, &request.tcpm_addr);
	if (key) {
		request.tcpm_keylen = (uint16_t)strnlen(key, sizeof(request.tcpm_key));
		memcpy(request.tcpm_key, key, request.tcpm_keylen);
	}
	result = setsockopt(fd, IPPROTO_TCP, TCP_MD5SIG_EXT, &request, sizeof(request));
	OPENSSL_cleanse(&request, sizeof(request));
	return result == 0 || (!key && errno == ENOENT);
}

static bool
refuse(const struct peer_rule *rule, struct error *error)
{
	const char *cause = strerror(errno);

	if (errno == ENOPROTOOPT)
		cause = "this kernel lacks TCP-MD5";
	else if (errno == ENOMEM)
		cause = "a socket has no room for so many; raise net.core.optmem_max";
	return error_set(error, "%s: cannot set the MD5 key: %s", peer_rule_text(rule).s, cause);
}

/* Gives the prefix of `rule` the key that `rules` state for that very prefix, if any. */
static bool
follow(int fd, const struct peer_rule *rule, const struct peer_rules *rules)
{
	static const struct prefix everyone[] = { { .addr.family = ADDR_IPV4 },
						  { .addr.family = ADDR_IPV6 } };
	bool is_default = rule->prefix.addr.family == ADDR_NONE;
	const struct prefix *prefixes = is_default ? everyone : &rule->prefix;

	for (size_t i = 0; i < (is_default ? COUNT_OF(everyone) : 1); i++)
		if (!md5_set_key(fd, &prefixes[i], peer_rules_key_of_prefix(rules, &prefixes[i])))
			return false;
	return true;
}

static bool
follow_each(int fd, const struct peer_rules *these, const struct peer_rules *rules,
	    struct error *error)
{
	vec_each(rule, &these->rules)
		if (rule->settings.md5_key && !follow(fd, rule, rules))
			return refuse(rule, error);
	return true;
}

bool
md5_follow_rules(int fd, const struct peer_rules *old, const struct peer_rules *rules,
		 struct error *error)
{
	return follow_each(fd, rules, rules, error) && (!old || follow_each(fd, old, rules, error));
}
