/* Adds statements to a description.  Each of these says nothing of a value that is unstated. */
#ifndef TED_DESCRIBE_SAY_H
#define TED_DESCRIBE_SAY_H

#include <inttypes.h>

#include "ted/describe.h"
#include "ted/facts.h"

/* describe.c */
PRINTF_LIKE(3, 4) void say(struct ted_description *d, const char *fact, const char *format, ...);

/* Says what was written to d->text, if anything was. */
void say_written(struct ted_description *d, const char *fact);

/* Facts are about a part of the element, such as a port, until say_leave() gets the result. */
PRINTF_LIKE(2, 3) size_t say_enter(struct ted_description *d, const char *format, ...);
void say_leave(struct ted_description *d, size_t scope);

/* values.c */
void say_text(struct ted_description *d, const char *fact, const char *text);
void say_flag(struct ted_description *d, const char *fact, bool is_set);
void say_number(struct ted_description *d, const char *fact, struct ted_fact number);
void say_numbers(struct ted_description *d, const char *fact, struct ted_numbers set);
void say_identity(struct ted_description *d, const char *fact, const char *identity);
void say_state(struct ted_description *d, const char *fact, enum ted_state state);
void say_address(struct ted_description *d, const char *fact, const struct addr *addr);
void say_delay(struct ted_description *d, const char *fact, struct ted_fact delay);
void say_bandwidth(struct ted_description *d, const char *fact, struct ted_fact bandwidth);
void say_offers(struct ted_description *d, const char *fact, const uint64_t offers[TED_PRIORITIES]);
void say_by_priority(struct ted_description *d, const char *fact,
		     const struct ted_fact bandwidths[TED_PRIORITIES]);
void say_affinity(struct ted_description *d, struct ted_numbers words);
void say_groups(struct ted_description *d, const char *fact, struct ted_numbers words);
void say_block(struct ted_description *d, const char *fact, struct ted_label_block block);
void say_labels(struct ted_description *d, const char *fact, const struct ted_label_set *labels);
void say_msd(struct ted_description *d, uint16_t msd);
void say_sid(struct ted_description *d, const char *fact, struct ted_sid sid);
void say_layer(struct ted_description *d, enum ted_layer layer);

/* parts.c: what several kinds of element have. */
void say_location(struct ted_description *d, const struct ted_location *location);
void say_reference(struct ted_description *d, const char *fact, const struct ted_reference *to);
void say_supports(struct ted_description *d, struct ted_references supports);
void say_locator(struct ted_description *d, const char *fact, const struct ted_locator *at);
void say_capabilities(struct ted_description *d, const char *noun, struct ted_capabilities all);
void say_underlay(struct ted_description *d, const struct ted_underlay *underlay);

/* algorithms.c */
void say_winning_definitions(struct ted_description *d, uint32_t origin);
void say_node_algorithms(struct ted_description *d, const struct ted_node_detail *detail);
void say_srv6_sids(struct ted_description *d, struct ted_srv6_adverts sids);

/* matrix.c */
void say_matrix(struct ted_description *d, const struct ted_node *node);
void say_matrix_facts(struct ted_description *d, const char *noun,
		      const struct ted_matrix_facts *matrix);

/* sources.c */
void say_sources(struct ted_description *d, struct ted_sources sources);
void say_templates(struct ted_description *d, struct ted_templates templates);

/* network.c, node.c and link.c */
void say_network(struct ted_description *d, uint32_t index);
void say_node(struct ted_description *d, uint32_t index);
void say_node_detail(struct ted_description *d, const struct ted_node_detail *detail);
void say_link(struct ted_description *d, uint32_t index);
void say_link_detail(struct ted_description *d, const struct ted_link_detail *detail);

#endif
