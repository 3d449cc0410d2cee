/* Whether the subobjects or TLVs of one object go together.  These are checks for its layout. */
#ifndef PCEP_CONSISTENCY_H
#define PCEP_CONSISTENCY_H

#include "pcep/message.h"

bool pcep_check_ero(const void *element, struct pcep_fault *fault);
bool pcep_check_rro(const void *element, struct pcep_fault *fault);
bool pcep_check_bindings(const void *element, struct pcep_fault *fault);

#endif
