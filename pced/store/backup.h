/* A store as one file, and back.  Both block, and both verify what they write. */
#ifndef PCED_STORE_BACKUP_H
#define PCED_STORE_BACKUP_H

#include <limits.h>

#include "base/error.h"

struct store_summary {
	uint64_t records;
	uint32_t version;         /* of the format */
	char set_aside[PATH_MAX]; /* by a restore: the directory of the old store, or empty */
};

/* A daemon may be writing meanwhile.  `file` is replaced all at once, or not at all. */
MUST_CHECK bool store_backup(const char *directory, const char *file, struct store_summary *summary,
			     struct error *error);

/* Refused while a daemon has the store.  The old one is kept, whatever state it is in. */
MUST_CHECK bool store_restore(const char *directory, const char *file,
			      struct store_summary *summary, struct error *error);

#endif
