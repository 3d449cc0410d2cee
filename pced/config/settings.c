#include "pced/config/settings.h"

#include <sched.h>
#include <string.h>

#include "pced/config/values.h"

#define AT(member) .offset = offsetof(struct options, member)
#define IS_FILE .traits = SETTING_NAMES_FILE
#define IN_FILE(leaf) .name = (leaf), .traits = SETTING_HAS_NO_FLAG
#define STANDARD(leaf) IN_FILE(leaf), .standard_name = (leaf)
#define HELP_COLUMN 27

const struct setting settings[] = {
	{ "config", "FILE", "these settings and more, as JSON, XML or CBOR", set_name,
	  AT(config_file) },
	{ "topology", "FILE", "a YANG TE topology; repeatable", add_topology,
	  .traits = SETTING_REPEATS | SETTING_NAMES_FILE },
	{ "strict", NULL, "refuse a topology that needs a repair", set_switch, AT(strict) },
	{ "yang-dir", "DIR", "also load the YANG modules in DIR", set_name, AT(yang_dir), IS_FILE },
	{ "state-dir", "DIR", "for the store, and the HTTP token in DIR/token", set_name,
	  AT(state_dir), .traits = SETTING_NAMES_FILE | SETTING_NEEDS_RESTART },
	{ "threads", "N", "for computing; default one for each processor", set_threads, AT(threads),
	  .traits = SETTING_NEEDS_RESTART },
	{ "log-level", "LEVEL", "error, warning, info (default) or debug", set_log_level,
	  AT(log_level) },

	{ "listen", "ADDR:PORT", "for PCEP; repeatable; default 127.0.0.1:4189", add_listener,
	  .traits = SETTING_REPEATS | SETTING_NEEDS_RESTART },
	{ "allow", "PREFIX",
	  "admit these peers, besides loopback and the\ntopology's nodes; repeatable", add_allowed,
	  .traits = SETTING_REPEATS },
	{ "dialect", "PREFIX=NAME",
	  "treat these peers as standard, frr, ios-xr, junos or\nnokia, whatever their Open "
	  "suggests; repeatable",
	  add_dialect, .traits = SETTING_REPEATS },
	{ "keepalive", "SECONDS", "default 30; 0 for none", set_byte, AT(keepalive),
	  .standard_name = "keepalive-timer" },
	{ "tls-cert", "FILE", "demand TLS of peers, and show them this certificate", set_name,
	  AT(pcep_files.certificate), IS_FILE },
	{ "tls-key", "FILE", "its private key, unless that is in the same file", set_name,
	  AT(pcep_files.key), IS_FILE },
	{ "tls-ca", "FILE", "trust the peers that these authorities vouch for", set_name,
	  AT(pcep_files.authorities), IS_FILE },
	{ "tls-crl", "FILE", "but not those on these revocation lists", set_name,
	  AT(pcep_files.revocations), IS_FILE },

	{ "restconf", "ADDR:PORT", "for HTTP; default 127.0.0.1:8189", set_http, AT(http),
	  .traits = SETTING_NEEDS_RESTART },
	{ "restconf-cert", "FILE", "serve HTTPS, as any address but loopback needs", set_name,
	  AT(http_files.certificate), IS_FILE },
	{ "restconf-key", "FILE", "its private key, unless that is in the same file", set_name,
	  AT(http_files.key), IS_FILE },
	{ "te-revision", "R", "of ietf-te in replies: current (default) or draft-29",
	  set_te_revision, AT(writes_draft_29), .traits = SETTING_NEEDS_RESTART },
	{ "restconf-ca", "FILE", "the authorities that vouch for users' certificates", set_name,
	  AT(http_files.authorities), IS_FILE },
	{ "restconf-crl", "FILE", "and their revocation lists", set_name,
	  AT(http_files.revocations), IS_FILE },
	{ "audit-log", "FILE", "record HTTP writes there, and not in the log", set_name,
	  AT(audit_log), IS_FILE },
	{ IN_FILE("restconf-rate"), .set = set_u32, AT(http_rate) },
	{ IN_FILE("restconf-max-body"), .set = set_u32, AT(http_max_body) },

	{ "hold-time", "TIME", "how long a reply holds its bandwidth; default 10s", set_time,
	  AT(hold_ms), .traits = SETTING_NEEDS_RESTART },
	{ "state-timeout", "TIME", "how long a lost peer's LSPs stay booked; default 60s", set_time,
	  AT(lsps.state_timeout_ms), .standard_name = "state-timeout" },
	{ "update-timeout", "TIME", "how long a router has to confirm a path; default 30s",
	  set_positive_time, AT(lsps.update_timeout_ms) },
	{ "sync-timer", "TIME", "how long an SVEC waits for its requests; default 60s",
	  set_positive_time, AT(sync_timer_ms), .standard_name = "sync-timer" },
	{ "overload-after", "TIME", "a wait for its turn that means overload; default 5s; 0 never",
	  set_time, AT(overload_ms) },
	{ "reoptimize-every", "TIME", "look for better paths this often; default 3600s; 0 never",
	  set_time, AT(lsps.reoptimise_every_ms) },
	{ "reoptimize-after", "TIME", "and this long after capacity returns; default 60s", set_time,
	  AT(lsps.reoptimise_after_ms) },
	{ "least-gain", "PERCENT", "that is worth moving an LSP for; default 10", set_percent,
	  AT(lsps.least_gain_percent) },

	{ IN_FILE("reoptimize-pace"), .set = set_time, AT(lsps.reoptimise_pace_ms) },
	{ IN_FILE("longest-damping"), .set = set_time, AT(lsps.longest_damping_ms) },
	{ IN_FILE("first-pause"), .set = set_positive_time, AT(lsps.first_pause_ms) },
	{ IN_FILE("longest-pause"), .set = set_positive_time, AT(lsps.longest_pause_ms) },
	{ IN_FILE("adoption-delay"), .set = set_time, AT(lsps.adoption_delay_ms) },
	{ IN_FILE("history-per-lsp"), .set = set_u32, AT(lsps.history_per_lsp) },
	{ IN_FILE("history-in-all"), .set = set_u32, AT(lsps.history_in_all) },
	{ IN_FILE("preempt"), .set = set_switch, AT(lsps.preempts) },
	{ IN_FILE("tear-down-victims"), .set = set_switch, AT(lsps.tears_down_victims) },
	{ "te-class", .set = add_te_class, .traits = SETTING_HAS_NO_FLAG | SETTING_REPEATS },

	{ STANDARD("role"), .set = check_role },
	{ STANDARD("dead-timer"), .set = set_dead_timer },
	{ STANDARD("min-keepalive-timer"), .set = set_byte, AT(min_keepalive) },
	{ STANDARD("max-keepalive-timer"), .set = set_byte, AT(max_keepalive) },
	{ STANDARD("allow-negotiation"), .set = set_switch, AT(allows_negotiation) },
	{ STANDARD("max-sessions"), .set = set_u32, AT(max_sessions) },
	{ STANDARD("connect-timer"), .set = set_positive_time, AT(connect_ms) },
	{ STANDARD("init-back-off-timer"), .set = set_positive_time, AT(first_back_off_ms) },
	{ STANDARD("max-back-off-timer"), .set = set_positive_time, AT(max_back_off_ms) },

	{ "domain", "ASN", .set = refuse_setting },
	{ "parent", "ADDR:PORT", .set = refuse_setting },
	{ "child", "ASN[=ADDR]", .set = refuse_setting },
	{ "neighbor", "ASN=ADDR:PORT", .set = refuse_setting },
	{ "bgp-ls", "ASN=ADDR:PORT", .set = refuse_setting },
	{ "etcd", "URL", .set = refuse_setting },
};

const size_t setting_count = COUNT_OF(settings);

static unsigned
processor_count(void)
{
	cpu_set_t allowed;

	if (sched_getaffinity(0, sizeof(allowed), &allowed) != 0)
		return 1;
	return (unsigned)MIN(CPU_COUNT(&allowed), MAX_THREADS);
}

void
settings_set_defaults(struct options *options)
{
	*options = (struct options){
		.threads = processor_count(),
		.log_level = LOG_LEVEL_INFO,
		.keepalive = 30,
		.allows_negotiation = true,
		.connect_ms = 60000,
		.first_back_off_ms = 1000,
		.max_back_off_ms = 60000,
		.http = { addr_from_u32(0x7f000001), HTTP_PORT },
		.http_rate = 10000,
		.http_max_body = 128 << 20,
		.hold_ms = 10000,
		.sync_timer_ms = 60000,
		.overload_ms = 5000,
		.lsps = lsp_default_settings,
	};
}

static void
print_flag(const char *name, const char *argument, const char *help)
{
	int column = printf("  --%s %s", name, argument ? argument : "");

	for (const char *end; *help; help = end + (*end != '\0'), column = 0) {
		end = strchrnul(help, '\n');
		printf("%*s%.*s\n", MAX(HELP_COLUMN - column, 1), "", (int)(end - help), help);
	}
}

void
settings_print_usage(void)
{
	puts("Usage: pced [OPTION]...\n"
	     "Serve paths to routers over PCEP.  SIGHUP reads all the files again.\n");
	for (size_t i = 0; i < setting_count; i++)
		if (settings[i].help)
			print_flag(settings[i].name, settings[i].argument, settings[i].help);
	print_flag("check", NULL, "validate the settings and the topologies, then exit");
	puts("  --help, --version");
}
