/* An edit is a run of changes: each an action, the lengths of key and record, and those two. */
#include "pced/store/backend.h"

#define RECORD_LENGTH_AT 3 /* from the start of a change */

/* Returns where it starts. */
static size_t
begin_change(struct store_edit *edit, enum store_action action, const char *prefix,
	     struct record_bytes key)
{
	size_t start = edit->changes.length, length = strlen(prefix);
	bool is_own = prefix[0] == '!';

	if (key.length > STORE_MAX_KEY)
		edit->flaw = "a key is longer than 1024 bytes";
	edit->count++;
	wr_u8(&edit->changes, (uint8_t)action);
	wr_u16(&edit->changes, (uint16_t)(length + !is_own + key.length));
	wr_u32(&edit->changes, 0);
	wr_bytes(&edit->changes, prefix, length);
	if (!is_own)
		wr_u8(&edit->changes, '/');
	wr_bytes(&edit->changes, key.bytes, key.length);
	return start;
}

static size_t
begin_change_in(struct store_edit *edit, enum store_action action, const char *collection,
		struct record_bytes key)
{
	size_t length = strspn(collection, "abcdefghijklmnopqrstuvwxyz-");

	if (!length || length > STORE_MAX_COLLECTION || collection[length])
		edit->flaw = "a collection's name is not up to 32 small letters and hyphens";
	return begin_change(edit, action, collection, key);
}

static void
end_record(struct store_edit *edit, size_t change, size_t length)
{
	if (edit->changes.failed)
		return;
	if (length > STORE_MAX_RECORD)
		edit->flaw = "a record is larger than 1 MiB";
	wr_patch_u16(&edit->changes, change + RECORD_LENGTH_AT, (uint16_t)(length >> 16));
	wr_patch_u16(&edit->changes, change + RECORD_LENGTH_AT + 2, (uint16_t)length);
}

static void
put_record(struct store_edit *edit, size_t change, const struct record_shape *shape,
	   const void *value)
{
	size_t start = edit->changes.length;

	record_write(&edit->changes, shape, value);
	end_record(edit, change, edit->changes.length - start);
}

void
store_put_encoded(struct store_edit *edit, const char *collection, struct record_bytes key,
		  struct record_bytes record)
{
	size_t change = begin_change_in(edit, STORE_PUT, collection, key);

	wr_bytes(&edit->changes, record.bytes, record.length);
	end_record(edit, change, record.length);
}

void
store_put(struct store_edit *edit, const char *collection, struct record_bytes key,
	  const struct record_shape *shape, const void *value)
{
	put_record(edit, begin_change_in(edit, STORE_PUT, collection, key), shape, value);
}

void
store_put_own(struct store_edit *edit, const char *key, const struct record_shape *shape,
	      const void *value)
{
	put_record(edit, begin_change(edit, STORE_PUT, key, store_text("")), shape, value);
}

void
store_delete(struct store_edit *edit, const char *collection, struct record_bytes key)
{
	begin_change_in(edit, STORE_DELETE, collection, key);
}

void
store_clear(struct store_edit *edit, const char *collection)
{
	begin_change_in(edit, STORE_DELETE_PREFIX, collection, store_text(""));
}

void
store_edit_free(struct store_edit *edit)
{
	wr_free(&edit->changes);
	*edit = (struct store_edit){ 0 };
}

bool
store_edit_check(const struct store_edit *edit, struct error *error)
{
	if (edit->changes.failed)
		return error_no_memory(error);
	return !edit->flaw || error_set(error, "cannot be stored: %s", edit->flaw);
}

bool
store_next_change(struct reader *changes, struct store_change *change)
{
	struct reader rest = *changes, key, record;
	uint32_t record_length;
	uint16_t key_length;
	uint8_t action;

	if (!rd_u8(&rest, &action) || !rd_u16(&rest, &key_length) ||
	    !rd_u32(&rest, &record_length) || !rd_split(&rest, key_length, &key) ||
	    !rd_split(&rest, record_length, &record))
		return false;
	*change = (struct store_change){ action,
					 { key.next, key.left },
					 { record.next, record.left } };
	*changes = rest;
	return true;
}
