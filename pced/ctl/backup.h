/* pcectl's commands for the store. */
#ifndef PCED_CTL_BACKUP_H
#define PCED_CTL_BACKUP_H

#include "pced/ctl/ctl.h"

int ctl_backup(struct ctl_options options, int argc, char *argv[]);
int ctl_restore(struct ctl_options options, int argc, char *argv[]);

#endif
