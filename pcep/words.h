/* Code points in words.  The strings are static; an unassigned code gets "unknown ...". */
#ifndef PCEP_WORDS_H
#define PCEP_WORDS_H

#include <stdbool.h>

const char *pcep_message_words(unsigned type);
const char *pcep_class_words(unsigned object_class);
const char *pcep_metric_words(unsigned type);
const char *pcep_objective_words(unsigned code);
const char *pcep_setup_type_words(unsigned type);
const char *pcep_association_words(unsigned type);
const char *pcep_exclusion_words(unsigned attribute);
const char *pcep_lsp_error_words(unsigned code);
const char *pcep_close_words(unsigned reason);

/* One bit of a NO-PATH-VECTOR, as a mask. */
const char *pcep_vector_words(unsigned mask);

/* These take a PCEP_CODE().  An error with an unknown value gets the words of its type. */
const char *pcep_notification_words(unsigned code);
const char *pcep_error_words(unsigned code);

/* "PCErr 6/3 (END-POINTS object missing)".  Returned by value, for use within one expression. */
struct pcep_error_text {
	char s[112];
};

struct pcep_error_text pcep_error_text(unsigned code);

/* Whether the class is one that we have heard of, supported or not. */
bool pcep_class_is_assigned(unsigned object_class);

#endif
