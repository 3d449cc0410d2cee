/* Those who must not acknowledge a change to an intent before it is durable. */
#include "pced/daemon.h"
#include "pced/lsp/keep/keeper.h"

struct waiter {
	struct list entry;
	store_callback *done;
	void *argument;
};

bool
waiters_add(struct list *waiters, store_callback *done, void *argument)
{
	struct waiter *waiter = malloc(sizeof(*waiter));

	if (!waiter)
		return false;
	*waiter = (struct waiter){ .done = done, .argument = argument };
	list_append(waiters, &waiter->entry);
	return true;
}

bool
keep_await_intents(struct daemon *daemon, store_callback *done, void *argument)
{
	struct keeper *keeper = daemon->lsps.keeper;

	if (!keeper) {
		done(NULL, argument);
		return true;
	}
	if (!waiters_add(&keeper->waiters, done, argument))
		return false;
	batch_begin(keeper);
	return true;
}

void
waiters_release(struct list *waiters, const struct error *refusal)
{
	struct list due;

	list_init(&due);
	list_move_all(&due, waiters);
	for (struct list *entry; (entry = list_pop(&due));) {
		struct waiter *waiter = CONTAINER_OF(entry, struct waiter, entry);

		waiter->done(refusal, waiter->argument);
		free(waiter);
	}
}

void
waiters_dismiss(struct list *waiters)
{
	static const struct error stopping = { "pced is stopping" };

	waiters_release(waiters, &stopping);
}
