/* Puts new settings in force in a running daemon: all of them, or none. */
#include "pced/api/events/events.h"
#include "pced/daemon.h"
#include "pced/peer/connection.h"

/* The steps that can fail. */
static bool
commit(struct daemon *daemon, const struct options *fresh, struct error *error)
{
	const struct peer_rules *old = &daemon->options->peers;
	struct error why;

	if (listeners_change_keys(&daemon->listeners, old, &fresh->peers, error) &&
	    lsps_configure(&daemon->lsps, &fresh->lsps, error))
		return true;
	if (!listeners_change_keys(&daemon->listeners, &fresh->peers, old, &why))
		log_error("the old keys are not all back: %s", why.text);
	return false;
}

static void
follow(struct daemon *daemon)
{
	log_set_level(daemon->options->log_level);
	list_each(entry, &daemon->connections)
		connection_configure(CONTAINER_OF(entry, struct connection, entry));
	dialler_configure(&daemon->dialler);
	http_configure(&daemon->http);
	events_note_settings(daemon);
}

bool
daemon_reconfigure(struct daemon *daemon, struct error *error)
{
	struct warnings warnings = { 0 };
	struct options fresh, old = *daemon->options;
	bool ok = options_reread(&fresh, &old, daemon->schema, &warnings, error) &&
		  commit(daemon, &fresh, error);

	if (ok) {
		*daemon->options = fresh;
		follow(daemon);
		vec_each(line, &warnings.lines)
			log_warning("%s", *line);
	}
	warnings_free(&warnings);
	options_free(ok ? &old : &fresh);
	return ok;
}
