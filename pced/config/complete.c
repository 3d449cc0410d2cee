/* What only the settings as a whole can show. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "pced/config/settings.h"
#include "pcep/codes.h"

#define DEAD_TIMER_FACTOR 4 /* RFC 5440 section 7.3 */

static bool
complete_timers(struct options *options, struct error *error)
{
	unsigned keepalive = options->keepalive;

	if (!options->has_dead_timer && keepalive > UINT8_MAX / DEAD_TIMER_FACTOR)
		return error_set(error, "--keepalive %u: above %u it needs a dead-timer", keepalive,
				 UINT8_MAX / DEAD_TIMER_FACTOR);
	if (!options->has_dead_timer)
		options->dead_timer = (uint8_t)(DEAD_TIMER_FACTOR * keepalive);
	if (options->dead_timer && (!keepalive || options->dead_timer <= keepalive))
		return error_set(error,
				 "the dead-timer must be 0, or above a keepalive that is not");
	if (options->max_keepalive && options->max_keepalive < options->min_keepalive)
		return error_set(error, "the max-keepalive-timer is below the min-keepalive-timer");
	options->first_back_off_ms = MIN(options->first_back_off_ms, options->max_back_off_ms);
	return true;
}

static bool
load_tls(SSL_CTX **context, const struct tls_files *files, const char *flag, struct error *error)
{
	if (files->certificate)
		return (*context = tls_context_new(files, error)) != NULL;
	return (!files->key && !files->authorities && !files->revocations) ||
	       error_set(error, "--%s-cert is missing, and the other --%s-* settings need it", flag,
			 flag);
}

static bool
check_users(const struct options *options, struct error *error)
{
	bool has_names = false;

	vec_each(user, &options->users) {
		if (user->certificate_name && !options->http_files.authorities)
			return error_set(error, "user %s: a certificate-name needs --restconf-ca",
					 user->name);
		if (user->fingerprint && !options->http_tls)
			return error_set(error, "user %s: a fingerprint needs --restconf-cert",
					 user->name);
		has_names |= user->certificate_name != NULL;
	}
	return has_names || !options->http_files.authorities ||
	       error_set(error,
			 "--restconf-ca: no user in the configuration has a certificate-name");
}

/* Each reload opens it anew, so that it can be rotated.  A mere check must not make the file. */
static bool
open_audit_log(struct options *options, struct error *error)
{
	int fd;

	if (!options->audit_log || options->action == ACTION_CHECK)
		return true;
	fd = open(options->audit_log, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC | O_NONBLOCK, 0600);
	if (fd >= 0 && (options->audit_file = fdopen(fd, "a")))
		return true;
	error_set(error, "--audit-log %s: %s", options->audit_log, strerror(errno));
	if (fd >= 0)
		close(fd);
	return false;
}

static bool
complete_http(struct options *options, struct error *error)
{
	if (!load_tls(&options->http_tls, &options->http_files, "restconf", error) ||
	    !check_users(options, error) || !open_audit_log(options, error))
		return false;
	return options->http_tls || addr_is_loopback(&options->http.addr) ||
	       error_set(error,
			 "--restconf %s: an address other than loopback needs TLS; see "
			 "--restconf-cert",
			 endpoint_text(&options->http).s);
}

static bool
check_rule(const struct options *options, const struct peer_rule *rule, struct warnings *warnings,
	   struct error *error)
{
	const struct peer_settings *own = &rule->settings;
	struct peer_settings all = peer_settings_within(&options->peers, &rule->prefix);
	struct peer_rule_text text = peer_rule_text(rule);
	const char *who = text.s;

	if (own->tls_mode != TLS_OFF && !options->pcep_tls)
		return error_set(error, "%s: TLS needs pced's own certificate, --tls-cert", who);
	if (all.tls_mode == TLS_OFF &&
	    (own->tls_name || own->checks_address || own->fingerprints.count))
		return error_set(error, "%s: a certificate is to be checked, but TLS is off", who);
	if (own->connect_port && all.admission == ADMIT_NEVER)
		return error_set(error, "%s: pced is to connect to it, but not to admit it", who);
	if (own->tls_mode == TLS_OPTIONAL)
		warnings_add(warnings, "%s: TLS is optional, so a session may be unprotected", who);
	return true;
}

static bool
complete_peers(struct options *options, struct warnings *warnings, struct error *error)
{
	bool trusts_someone = options->pcep_files.authorities != NULL;

	if (!load_tls(&options->pcep_tls, &options->pcep_files, "tls", error))
		return false;
	options->peers.default_tls_mode = options->pcep_tls ? TLS_STRICT : TLS_OFF;
	peer_rules_sort(&options->peers);
	vec_each(rule, &options->peers.rules) {
		if (!check_rule(options, rule, warnings, error))
			return false;
		trusts_someone |= rule->settings.fingerprints.count > 0;
	}
	return !options->pcep_tls || trusts_someone ||
	       error_set(error, "--tls-cert: no peer could be trusted; give --tls-ca, or "
				"fingerprints in the configuration");
}

static bool
list_head_ends(struct options *options, struct error *error)
{
	struct head_end_rule *all;
	size_t count = 0;

	vec_each(rule, &options->peers.rules)
		count += rule->settings.head_ends.count;
	options->lsps.head_ends = all = arena_alloc(&options->arena, count, sizeof(*all));
	if (!all)
		return error_no_memory(error);
	vec_each(rule, &options->peers.rules)
		for (size_t i = 0; i < rule->settings.head_ends.count; i++)
			all[options->lsps.head_end_count++] =
				(struct head_end_rule){ rule->settings.head_ends.items[i],
							rule->prefix.addr };
	return true;
}

static bool
check_head_ends(const struct lsp_settings *lsps, struct error *error)
{
	struct table seen = { 0 };
	bool ok = true;

	for (size_t i = 0; ok && i < lsps->head_end_count; i++) {
		const char *node = lsps->head_ends[i].node;

		if (table_get(&seen, node, strlen(node)))
			ok = error_set(error, "two peers have the head-end %s", node);
		else
			ok = table_put(&seen, node, strlen(node), &seen) || error_no_memory(error);
	}
	table_free(&seen);
	return ok;
}

static bool
complete_lsps(struct options *options, struct error *error)
{
	options->state_timeout_ms = options->lsps.state_timeout_ms;
	options->update_timeout_ms = options->lsps.update_timeout_ms;
	if (options->lsps.first_pause_ms > options->lsps.longest_pause_ms)
		return error_set(error, "the longest-pause is below the first-pause");
	return list_head_ends(options, error) && check_head_ends(&options->lsps, error);
}

bool
settings_complete(struct options *options, struct warnings *warnings, struct error *error)
{
	struct endpoint loopback = { addr_from_u32(0x7f000001), PCEP_PORT };

	if (!options->listen.count && !vec_push(&options->listen, loopback))
		return error_no_memory(error);
	return complete_timers(options, error) && complete_http(options, error) &&
	       complete_peers(options, warnings, error) && complete_lsps(options, error);
}
