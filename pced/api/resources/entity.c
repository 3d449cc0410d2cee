/* The PCEP settings that are in force (RFC 9826). */
#include "pced/api/resources/all.h"
#include "pced/daemon.h"
#include "pcep/session.h"

static void
put_seconds(struct yang_builder *b, struct yang_data *entity, const char *path, uint64_t ms,
	    uint64_t most)
{
	yang_put_number(b, entity, path, MIN((ms + 999) / 1000, most));
}

static void
describe(struct yang_builder *b, struct yang_data *entity, struct daemon *daemon,
	 UNUSED const void *item)
{
	const struct options *options = daemon->options;

	yang_put(b, entity, "role", "pce");
	yang_put(b, entity, "oper-status",
		 daemon->is_stopping       ? "oper-status-going-down"
		 : daemon_is_ready(daemon) ? "oper-status-up"
					   : "oper-status-going-up");
	put_seconds(b, entity, "open-wait-timer", PCEP_OPENING_MS, UINT16_MAX);
	put_seconds(b, entity, "keep-wait-timer", PCEP_OPENING_MS, UINT16_MAX);
	put_seconds(b, entity, "connect-timer", options->connect_ms, UINT16_MAX);
	put_seconds(b, entity, "init-back-off-timer", options->first_back_off_ms, UINT16_MAX);
	put_seconds(b, entity, "max-back-off-timer", options->max_back_off_ms, UINT32_MAX);
	yang_put_number(b, entity, "keepalive-timer", options->keepalive);
	yang_put_number(b, entity, "dead-timer", options->dead_timer);
	yang_put_bool(b, entity, "allow-negotiation", options->allows_negotiation);
	yang_put_number(b, entity, "min-keepalive-timer", options->min_keepalive);
	yang_put_number(b, entity, "max-keepalive-timer", options->max_keepalive);
	put_seconds(b, entity, "sync-timer", options->sync_timer_ms, UINT16_MAX);
	yang_put_number(b, entity, "max-sessions", options->max_sessions);
	put_seconds(b, entity, "stateful-parameter/state-timeout", options->lsps.state_timeout_ms,
		    UINT32_MAX);
}

const struct api_resource entity_resource = {
	.path = "/ietf-pcep:pcep/entity",
	.describe = describe,
};
