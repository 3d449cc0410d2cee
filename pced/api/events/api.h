/* What subscriptions add to RESTCONF. */
#ifndef PCED_API_EVENTS_API_H
#define PCED_API_EVENTS_API_H

#include "pced/api/resource.h"

#define STREAMS_FOLDER "/streams"
#define SUBSCRIPTIONS_FOLDER "/subscriptions"

/* operations.c */
extern const struct api_operation establish_subscription_operation, modify_subscription_operation,
	delete_subscription_operation, kill_subscription_operation, resync_subscription_operation;

/* The members of an operation's input that it reads by itself, ending with NULL; or NULL. */
const char *const *events_raw_members(const struct api_operation *operation);

/* `path` is what follows the folder. */
void events_serve_stream(struct exchange *exchange, const char *path);
void events_serve_subscription(struct exchange *exchange, const char *path);

/* state.c */
extern const struct api_resource restconf_streams_resource, streams_resource,
	subscriptions_resource;

#endif
