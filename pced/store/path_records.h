/* The shapes of requests and routes, for the records that hold them. */
#ifndef PCED_STORE_PATH_RECORDS_H
#define PCED_STORE_PATH_RECORDS_H

#include "pced/store/record.h"

extern const struct record_shape path_request_shape; /* struct path_request */
extern const struct record_shape path_route_shape;   /* struct path_route */
extern const struct record_shape path_hop_shape;     /* struct path_hop */

#endif
