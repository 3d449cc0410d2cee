/* The secret that HTTP clients show (RFC 6750).  It is the one line of the file `token`. */
#ifndef PCED_API_TOKEN_H
#define PCED_API_TOKEN_H

#include "base/error.h"

/* A zeroed token admits nobody. */
struct token {
	char text[256];
};

MUST_CHECK bool token_make(struct token *token, struct error *error);
MUST_CHECK bool token_read(struct token *token, const char *directory, struct error *error);

/* Reads it too, but first makes the directory and the file if they are missing. */
MUST_CHECK bool token_load(struct token *token, const char *directory, struct error *error);

/* `authorization` is the header's value, or NULL. */
bool token_is_shown(const char *token, const char *authorization);

#endif
