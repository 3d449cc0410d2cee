/* The resources and operations, by file. */
#ifndef PCED_API_RESOURCES_ALL_H
#define PCED_API_RESOURCES_ALL_H

#include "pced/api/resource.h"

/* entity.c */
extern const struct api_resource entity_resource;

/* library.c */
extern const struct api_resource library_resource;

/* peers.c */
extern const struct api_resource peer_resource;
extern const struct api_operation reset_peer_operation;

#endif
