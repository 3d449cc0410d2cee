/* Numbers that mean one thing exactly, but are not written as their YANG type wants them. */
#ifndef YANG_CHECK_NUMBER_H
#define YANG_CHECK_NUMBER_H

#include <stdbool.h>

#include "base/util.h"

struct yang_number {
	char text[32];
};

/* A whole number below 2^64 with a fraction or an exponent, as "1e9" or "10.0", in plain digits. */
MUST_CHECK bool yang_respell_whole(const char *text, struct yang_number *number);

/* The same, and hexadecimal numbers with more digits than a te-bandwidth allows. */
MUST_CHECK bool yang_respell_bandwidth(const char *text, struct yang_number *number);

/* Either of those as a bandwidth-ieee-float32, if reading that gives the same number back. */
MUST_CHECK bool yang_respell_float(const char *text, struct yang_number *number);

#endif
