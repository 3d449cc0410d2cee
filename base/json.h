/*
 * JSON output, on yajl's generator.  `key` names the value inside an object, and is NULL
 * elsewhere.  Failure is sticky, and json_finish() reports it.
 */
#ifndef BASE_JSON_H
#define BASE_JSON_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct json {
	struct yajl_gen_t *generator;
	bool failed;
};

void json_start(struct json *json, FILE *out, bool indented);

/* Frees the generator.  False if anything was left out. */
bool json_finish(struct json *json);

void json_object(struct json *json, const char *key);
void json_object_end(struct json *json);
void json_array(struct json *json, const char *key);
void json_array_end(struct json *json);
void json_empty(struct json *json, const char *key); /* YANG's [null] */
void json_bool(struct json *json, const char *key, bool value);
void json_uint(struct json *json, const char *key, uint64_t value);

/* Infinity and NaN, which JSON lacks, are written as strings. */
void json_double(struct json *json, const char *key, double value);

/* Text that is not UTF-8 is written with "?" for each byte beyond ASCII. */
void json_string(struct json *json, const char *key, const char *text);
void json_span(struct json *json, const char *key, const void *text, size_t length);

#endif
