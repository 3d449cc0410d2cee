/*
 * What an ASSOCIATION object says (RFC 8697), for each type that we know.
 *
 * The readers take decoded objects, and judge what can be judged without the other members of the
 * group.  An object with the R flag only names the group that is left: do not ask it for more.
 */
#ifndef PCEP_ASSOCIATION_H
#define PCEP_ASSOCIATION_H

#include "pcep/build.h"
#include "pcep/group.h"

/* All that tells one group from another (RFC 8697 section 6.1.3). */
struct pcep_group_id {
	uint16_t type, id;
	struct addr source;
	bool has_global_source;
	uint32_t global_source;
	struct pcep_bytes extended_id; /* may be empty; points into the message */
};

struct pcep_group_id pcep_group_id(const struct pcep_object *association);
bool pcep_same_group(const struct pcep_group_id *a, const struct pcep_group_id *b);

/* The first of that type which joins its group, or NULL. */
const struct pcep_object *pcep_find_association(struct pcep_objects associations,
						enum pcep_association_type type);

/* The object with the TLVs that name the group; those of its type may follow. */
void pcep_put_association(struct pcep_builder *b, const struct pcep_group_id *group,
			  unsigned flags);

/* RFC 8800 section 5 */
struct pcep_disjointness {
	uint32_t flags;     /* PCEP_DISJOINT_* */
	uint16_t objective; /* a PCEP_OF_MIN_SHARED_*, or 0 */
};

MUST_CHECK bool pcep_read_disjointness(const struct pcep_object *association,
				       struct pcep_disjointness *disjointness,
				       struct pcep_fault *fault);
void pcep_put_disjointness(struct pcep_builder *b, const struct pcep_disjointness *disjointness);

/* The PCE adds this.  Of the PCEP_DISJOINT_* that are `achieved`, it names those `asked` for. */
void pcep_put_disjointness_status(struct pcep_builder *b, uint32_t asked, uint32_t achieved);

/* RFC 8745 section 3.2.  Without its TLV, a member is the working LSP. */
struct pcep_protection {
	uint8_t type; /* enum pcep_protection_type */
	bool is_protecting, is_secondary;
};

struct pcep_protection pcep_read_protection(const struct pcep_object *association);
void pcep_put_protection(struct pcep_builder *b, const struct pcep_protection *protection);

/* RFC 9059 section 4.2: PCEP_BIDIRECTIONAL_* flags. */
uint32_t pcep_read_bidirectional(const struct pcep_object *association);
void pcep_put_bidirectional(struct pcep_builder *b, uint32_t flags);

/* The ways to say which SR policy an LSP is a candidate path of. */
enum pcep_policy_form {
	PCEP_POLICY_NONE,
	PCEP_POLICY_STANDARD, /* RFC 9862 */
	PCEP_POLICY_JUNOS,    /* the same with private codes, and without names */
	PCEP_POLICY_CISCO, /* a VENDOR object with only colour and preference; FRR reads it too */
};

struct pcep_policy {
	enum pcep_policy_form form;
	uint32_t color;
	uint32_t preference; /* PCEP_DEFAULT_PREFERENCE if a peer states none */
	struct addr head_end, endpoint;
	struct pcep_candidate_id candidate; /* its originator is IPv4 or IPv6 */
	const char *name, *candidate_name;  /* or NULL */
};

/*
 * Reads whichever form the attributes have, an association rather than a VENDOR object.  If they
 * have none, the form is PCEP_POLICY_NONE.  Names point into the message.
 */
MUST_CHECK bool pcep_read_policy(const struct pcep_attributes *attributes,
				 struct pcep_policy *policy, struct pcep_fault *fault);

/*
 * One object in the policy's form, or none.  An association precedes the ERO of a PCRpt or PCUpd
 * and follows that of a PCInitiate; a VENDOR object comes last.
 */
void pcep_put_policy(struct pcep_builder *b, const struct pcep_policy *policy);

#endif
