/* The text of the modules in this folder, which the build turns into C. */
#ifndef YANG_MODULES_EMBEDDED_H
#define YANG_MODULES_EMBEDDED_H

struct yang_embedded {
	const char *file; /* without its folder */
	const char *text;
};

/* Ends with an entry whose file is NULL. */
extern const struct yang_embedded yang_embedded[];

/* Those that differ in draft-ietf-teas-yang-te-29. */
extern const struct yang_embedded yang_embedded_draft_29[];

#endif
