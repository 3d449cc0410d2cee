/* An LSP as its router's configuration has it, and the words that describe one. */
#ifndef INTEROP_PCC_SPEC_H
#define INTEROP_PCC_SPEC_H

#include "base/error.h"
#include "pcep/build.h"
#include "pcep/group.h"

#define SPEC_METRICS 5 /* TE, IGP, hops, delay and SID depth */

struct spec_metric {
	const char *name;
	uint8_t type;
};

extern const struct spec_metric spec_metrics[SPEC_METRICS];

struct lsp_spec {
	const char *name;
	struct addr from, to;
	uint8_t setup_type;
	bool requests, delegates;
	bool yields; /* it is delegated once the PCE asks for that (RFC 8741) */
	bool has_lspa;
	struct pcep_lspa lspa;
	float bandwidth;
	uint16_t objective; /* 0 for none */
	uint8_t minimized;  /* a metric type; 0 for none */
	uint8_t bounded;    /* a bit for each of `bounds` */
	float bounds[SPEC_METRICS];
	uint8_t class_type;
	bool has_algorithm;
	struct pcep_algorithm algorithm;
	uint32_t color, preference; /* colour 0 for no SR policy */
	uint16_t group;             /* the id of a disjoint group; 0 for none */
	uint8_t disjointness;       /* PCEP_DISJOINT_* */
	uint32_t binding_label;     /* as configured; 0 for none */
	struct addr binding_sid;
};

/* A description that has been read, before its ends are looked up. */
struct spec_draft {
	struct lsp_spec spec;
	const char *from, *to;
	bool prefers_ipv6;
	bool states_mode; /* in these words, rather than those read earlier */
};

/* An RSVP-TE LSP that is delegated, with no constraint. */
struct spec_draft spec_plain(void);

/* Adds what the text says to the draft.  Cuts the text into words, to which the draft points. */
MUST_CHECK bool spec_parse(char *text, struct spec_draft *draft, struct error *error);

/* False if words that each are valid do not go together. */
MUST_CHECK bool spec_check(const struct lsp_spec *spec, struct error *error);

/* `metric` is a place in spec_metrics. */
void spec_set_bound(struct lsp_spec *spec, size_t metric, float value);
struct pcep_binding spec_binding(const struct lsp_spec *spec);

/* The constraints as objects, and back.  Those that a PCE leaves out stay as they were. */
void spec_put_attributes(struct pcep_builder *b, const struct lsp_spec *spec, bool has_algorithms);
void spec_take_reservation(struct lsp_spec *spec, const struct pcep_attributes *attributes);
void spec_take_goals(struct lsp_spec *spec, const struct pcep_attributes *attributes);

#endif
