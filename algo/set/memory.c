/* What one thread keeps from one set to the next. */
#include "algo/set/set.h"

void
set_memory_free(struct set_memory *memory)
{
	free(memory);
}
