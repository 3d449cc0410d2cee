#include "pced/peer/draft.h"

#include <stdio.h>
#include <string.h>

#include "pced/peer/peer.h"

bool
draft_begin(struct draft *draft, uint8_t setup_type, size_t objects)
{
	struct demand *demand = calloc(1, sizeof(*demand));
	struct path_request *request;

	draft->demand = demand;
	draft->is_out_of_memory = !demand;
	if (!demand)
		return false;
	demand->references = 1;
	demand->objective_function = PCEP_OF_MIN_COST;
	demand->stated = draft->stated = draft_alloc(draft, objects, sizeof(*draft->stated));
	request = &demand->request;
	request->needs_route = true;
	if (setup_type == PCEP_SETUP_SR)
		request->setup = PATH_SR_MPLS;
	else if (setup_type == PCEP_SETUP_SRV6)
		request->setup = PATH_SRV6;
	peer_limit_request(draft->peer, request);
	return draft->stated != NULL;
}

void *
draft_alloc(struct draft *draft, size_t count, size_t size)
{
	void *memory = arena_alloc(&draft->demand->arena, count, size);

	draft->is_out_of_memory |= !memory;
	return memory;
}

struct pcep_bytes
draft_copy(struct draft *draft, struct pcep_bytes data)
{
	const uint8_t *copy = arena_copy(&draft->demand->arena, data.bytes, data.length, 1);

	draft->is_out_of_memory |= !copy;
	return (struct pcep_bytes){ copy, copy ? data.length : 0 };
}

struct stated *
draft_keep(struct draft *draft, const struct pcep_object *object, unsigned constraints)
{
	struct stated *stated = &draft->stated[draft->demand->stated_count++];

	*stated = (struct stated){
		.body = draft_copy(draft, object->raw),
		.object_class = object->object_class,
		.type = object->type,
		.is_mandatory = object->is_mandatory,
		.constraints = constraints,
	};
	return stated;
}

PRINTF_LIKE(3, 0)
static void
refuse(struct draft *draft, unsigned error, const char *format, va_list arguments)
{
	char text[sizeof(draft->fault->text)];

	if (draft->is_refused)
		return;
	vsnprintf(text, sizeof(text), format, arguments);
	pcep_fail(draft->fault, error, "%s", text);
	draft->is_refused = true;
}

void
draft_refuse(struct draft *draft, unsigned error, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	refuse(draft, error, format, arguments);
	va_end(arguments);
}

/*
 * RFC 5440 section 7.2 defines the P flag for requests alone.  In a report it is believed only on
 * metrics and objective functions, where routers use it to tell constraints from information.
 */
static bool
is_optional(const struct draft *draft, const struct pcep_object *object)
{
	return !object->is_mandatory &&
	       (!draft->is_report || object->object_class == PCEP_OBJ_METRIC ||
		object->object_class == PCEP_OBJ_OF);
}

void
draft_pass_over(struct draft *draft, const struct pcep_object *object, unsigned error,
		const char *format, ...)
{
	va_list arguments;

	if (is_optional(draft, object)) {
		draft_keep(draft, object, 0)->is_ignored = true;
		return;
	}
	va_start(arguments, format);
	refuse(draft, error, format, arguments);
	va_end(arguments);
}
