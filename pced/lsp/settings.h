/* All that an operator can tune about LSPs.  lsps_configure() puts a changed copy in force. */
#ifndef PCED_LSP_SETTINGS_H
#define PCED_LSP_SETTINGS_H

#include "base/addr.h"
#include "ted/values.h"

/* The peer that speaks for a head end, where neither its address nor its reports say so. */
struct head_end_rule {
	const char *node; /* as ted_node_by_text() reads it */
	struct addr peer;
};

/* RFC 4124 section 4.2.1.  Its position says which of a link's eight bandwidths it draws on. */
struct te_class {
	bool is_used;
	uint8_t class_type, priority;
};

struct lsp_settings {
	uint64_t state_timeout_ms;                 /* how long a lost peer's LSPs stay booked */
	uint64_t update_timeout_ms;                /* how long a router may take to answer */
	uint64_t first_pause_ms, longest_pause_ms; /* after a failure; the pause doubles */
	uint64_t adoption_delay_ms; /* after a synchronisation, for initiated LSPs to turn up */
	uint32_t history_per_lsp, history_in_all; /* records */

	bool preempts;
	bool tears_down_victims; /* those that have no other path */
	struct te_class te_classes[TED_PRIORITIES];

	uint64_t reoptimise_every_ms; /* 0 for never */
	uint64_t reoptimise_after_ms; /* once capacity has returned; 0 for never */
	uint64_t longest_damping_ms;  /* that delay doubles with each flap of a link, up to this */
	uint64_t reoptimise_pace_ms;  /* between two moves on one router */
	uint8_t least_gain_percent;

	const struct head_end_rule *head_ends;
	size_t head_end_count;
};

extern const struct lsp_settings lsp_default_settings;

/* Replaces a priority by the position of its TE class.  False, and no change, if it has none. */
bool lsp_settings_find_class(const struct lsp_settings *settings, uint8_t class_type,
			     uint8_t *priority);

#endif
