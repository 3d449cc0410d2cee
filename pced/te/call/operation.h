#ifndef PCED_TE_CALL_OPERATION_H
#define PCED_TE_CALL_OPERATION_H

#include "pced/api/resource.h"

extern const struct api_operation te_path_compute_operation;

#endif
