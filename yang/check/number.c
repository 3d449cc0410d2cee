#include "yang/check/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/units.h"

static const char decimal_digits[] = "0123456789";

/* The rest of a number after its digits: nothing, or "e" and a power of ten. */
static bool
parse_exponent(const char *text, long *exponent)
{
	size_t sign, digits;

	*exponent = 0;
	if (*text != 'e' && *text != 'E')
		return !*text;
	text++;
	sign = *text == '+' || *text == '-';
	digits = strspn(text + sign, decimal_digits);
	if (digits < 1 || digits > 3 || text[sign + digits])
		return false;
	*exponent = strtol(text, NULL, 10);
	return true;
}

static bool
append_digit(uint64_t *value, int digit)
{
	return !__builtin_mul_overflow(*value, 10, value) &&
	       !__builtin_add_overflow(*value, digit, value);
}

/* In integers throughout, because a double would round above 2^53. */
bool
yang_respell_whole(const char *text, struct yang_number *number)
{
	size_t whole = strspn(text, decimal_digits);
	const char *end = text + whole;
	uint64_t value = 0;
	long places; /* digits still to come before the point */

	if (*end == '.')
		end += 1 + strspn(end + 1, decimal_digits);
	if (!whole || !parse_exponent(end, &places))
		return false;
	places += (long)whole;
	for (; text < end; text++) {
		if (*text == '.')
			continue;
		if (places-- > 0 ? !append_digit(&value, *text - '0') : *text != '0')
			return false;
	}
	for (; places > 0; places--)
		if (!append_digit(&value, 0))
			return false;
	snprintf(number->text, sizeof(number->text), "%" PRIu64, value);
	return true;
}

bool
yang_respell_bandwidth(const char *text, struct yang_number *number)
{
	double value;
	char *end;

	if (strncasecmp(text, "0x", 2) != 0)
		return yang_respell_whole(text, number);
	value = strtod(text, &end);
	if (*end || value >= 0x1p53 || value != floor(value))
		return false;
	/* A single-precision float stays one, since its reader allows for the rounding. */
	if (strpbrk(text, "pP") && (float)value == value)
		snprintf(number->text, sizeof(number->text), "%a", value);
	else
		snprintf(number->text, sizeof(number->text), "%.0f", value);
	return true;
}

bool
yang_respell_float(const char *text, struct yang_number *number)
{
	double value;

	if (!yang_respell_bandwidth(text, number))
		return false;
	value = strtod(number->text, NULL);
	snprintf(number->text, sizeof(number->text), "%a", (float)value);
	return float_meant((float)value) == value;
}
