/* Lists of those who wait to hear that something is done, or refused. */
#ifndef PCED_LSP_KEEP_WAITERS_H
#define PCED_LSP_KEEP_WAITERS_H

#include "base/list.h"
#include "pced/store/store.h"

/* False without memory. */
MUST_CHECK bool waiters_add(struct list *waiters, store_callback *done, void *argument);

/* Calls each of them once, and empties the list.  The second tells them that pced is stopping. */
void waiters_release(struct list *waiters, const struct error *refusal);
void waiters_dismiss(struct list *waiters);

#endif
