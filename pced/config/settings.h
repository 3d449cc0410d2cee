/* The table of settings.  A new one is a row there, a member of the options and a YANG leaf. */
#ifndef PCED_CONFIG_SETTINGS_H
#define PCED_CONFIG_SETTINGS_H

#include "pced/options.h"

enum setting_trait {
	SETTING_REPEATS = 1 << 0,
	SETTING_NAMES_FILE = 1 << 1,
	SETTING_NEEDS_RESTART = 1 << 2,
	SETTING_HAS_NO_FLAG = 1 << 3,
};

struct setting {
	const char *name;     /* of the flag, and of the leaf in /pced:settings */
	const char *argument; /* NULL for a flag that takes none, and means "true" */
	const char *help;     /* NULL keeps it out of --help */

	/* Gets the member at `offset` in the options.  Returns NULL, or what is wrong. */
	const char *(*set)(void *member, const char *text);
	size_t offset;

	unsigned traits;
	const char *standard_name; /* of a leaf in ietf-pcep's entity that means the same */
};

extern const struct setting settings[];
extern const size_t setting_count;

/* The leaves whose values no message may quote; see struct yang_reading. */
extern const char *const settings_secrets[];

void settings_set_defaults(struct options *options);
void settings_print_usage(void);

/* Checks the settings against each other, derives what follows, and loads the certificates. */
MUST_CHECK bool settings_complete(struct options *options, struct warnings *warnings,
				  struct error *error);

/* Gives the options the values and the peers' rules of options->config_file. */
MUST_CHECK bool settings_read_file(struct options *options, const struct ly_ctx *schema,
				   struct warnings *warnings, struct error *error);

#endif
