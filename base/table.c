/* Open addressing with linear probing, at most three quarters full. */
#include "base/table.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct table_slot {
	const void *key;
	void *value; /* NULL: the slot is free */
	uint32_t length, hash;
};

uint64_t
digest_bytes(const unsigned char *bytes, size_t length)
{
	uint64_t hash = 0xcbf29ce484222325;

	for (size_t i = 0; i < length; i++)
		hash = (hash ^ bytes[i]) * 0x100000001b3;
	return hash;
}

/* With a final mix, because only the low bits choose the slot. */
static uint32_t
hash_bytes(const unsigned char *bytes, size_t length)
{
	uint64_t hash = digest_bytes(bytes, length);

	return (uint32_t)(((hash ^ (hash >> 32)) * 0x9e3779b97f4a7c15) >> 32);
}

/* The key's slot, or the free one where it belongs. */
static struct table_slot *
probe(const struct table *table, const void *key, size_t length, uint32_t hash)
{
	for (size_t i = hash;; i++) {
		struct table_slot *slot = &table->slots[i & (table->capacity - 1)];

		if (!slot->value || (slot->hash == hash && slot->length == length &&
				     memcmp(slot->key, key, length) == 0))
			return slot;
	}
}

static bool
grow(struct table *table)
{
	struct table larger = { .count = table->count, .capacity = MAX(8, table->capacity * 2) };

	larger.slots = calloc(larger.capacity, sizeof(*larger.slots));
	if (!larger.slots)
		return false;
	for (size_t i = 0; i < table->capacity; i++) {
		const struct table_slot *slot = &table->slots[i];

		if (slot->value)
			*probe(&larger, slot->key, slot->length, slot->hash) = *slot;
	}
	free(table->slots);
	*table = larger;
	return true;
}

bool
table_reserve(struct table *table, size_t total)
{
	while (total >= table->capacity / 4 * 3)
		if (!grow(table))
			return false;
	return true;
}

void *
table_get(const struct table *table, const void *key, size_t length)
{
	return table->count ? probe(table, key, length, hash_bytes(key, length))->value : NULL;
}

bool
table_put(struct table *table, const void *key, size_t length, void *value)
{
	uint32_t hash = hash_bytes(key, length);
	struct table_slot *slot;

	if (length > UINT32_MAX || (table->count >= table->capacity / 4 * 3 && !grow(table)))
		return false;
	slot = probe(table, key, length, hash);
	table->count += !slot->value;
	*slot = (struct table_slot){ key, value, (uint32_t)length, hash };
	return true;
}

void
table_remove(struct table *table, const void *key, size_t length)
{
	size_t mask = table->capacity - 1, hole;
	struct table_slot *slots = table->slots;

	if (!table->count)
		return;
	hole = (size_t)(probe(table, key, length, hash_bytes(key, length)) - slots);
	if (!slots[hole].value)
		return;
	/* Close the gap with later entries that probed past it, so that no tombstone is needed. */
	for (size_t i = (hole + 1) & mask; slots[i].value; i = (i + 1) & mask) {
		if (((i - slots[i].hash) & mask) >= ((i - hole) & mask)) {
			slots[hole] = slots[i];
			hole = i;
		}
	}
	slots[hole].value = NULL;
	table->count--;
}

void
table_free(struct table *table)
{
	free(table->slots);
	*table = (struct table){ 0 };
}
