/* RESTCONF (RFC 8040, 8072, 8527).  What returns nothing here ends the exchange, now or later. */
#ifndef PCED_API_RESTCONF_H
#define PCED_API_RESTCONF_H

#include "pced/api/resource.h"
#include "pced/datastore/target.h"

#define READING_METHODS (EVHTTP_REQ_GET | EVHTTP_REQ_HEAD)
#define RESTCONF_ROOT "/restconf"
#define SCHEMA_FOLDER "/yang"

/* restconf.c.  `path` is what follows RESTCONF_ROOT. */
void restconf_serve(struct exchange *exchange, const char *path);

/* The path of a datastore's URL. */
const char *restconf_root_of(enum api_datastore datastore);

/* Returns whether to go on.  OPTIONS is answered here. */
MUST_CHECK bool restconf_check_method(struct exchange *exchange, unsigned allowed);

/* read/get.c */
void restconf_get(struct exchange *exchange, const struct target *target);
MUST_CHECK bool restconf_check_exists(struct exchange *exchange, const struct target *target);

/* read/module.c.  `file` is NAME.yang or NAME@REVISION.yang. */
void restconf_get_module(struct exchange *exchange, const char *file);

/* write/write.c: POST, PUT, PATCH and DELETE. */
void restconf_write(struct exchange *exchange, const struct target *target);

/* operation.c.  `encoded` is the path that follows /operations. */
void restconf_serve_rpc(struct exchange *exchange, const char *encoded);
void restconf_serve_action(struct exchange *exchange, const struct target *target);

#endif
