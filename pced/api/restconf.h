/* RESTCONF (RFC 8040).  Each of these ends the exchange, now or later. */
#ifndef PCED_API_RESTCONF_H
#define PCED_API_RESTCONF_H

#include "pced/api/resource.h"
#include "pced/datastore/target.h"

#define BODY_LIMIT ((size_t)1 << 20)
#define READING_METHODS (EVHTTP_REQ_GET | EVHTTP_REQ_HEAD)

/* restconf.c.  `path` is what follows /restconf. */
void restconf_serve(struct exchange *exchange, const char *path);

/* These two return whether to go on.  OPTIONS is answered here. */
MUST_CHECK bool restconf_check_method(struct exchange *exchange, unsigned allowed);
MUST_CHECK bool restconf_check_no_query(struct exchange *exchange);

/* get.c */
void restconf_get(struct exchange *exchange, const struct target *target);

/* body.c: reads the body as one instance of `schema`, which `take` gets; NULL for no body. */
typedef void restconf_taker(struct exchange *exchange, const struct yang_data *data);
void restconf_read_body(struct exchange *exchange, const struct lysc_node *schema,
			restconf_taker *take);

#endif
