/*
 * Who is on which link, and with how much bandwidth; "link" stands here for any of the graph's
 * resources.  It belongs to the loop, which alone decides what is booked; workers get its totals
 * with their snapshot.
 *
 * Each link has an account, whose number outlives a reload although the link's own may not.  LSPs
 * name accounts, so a new topology renumbers none of them.  An account lists its tenants, those
 * without bandwidth too: it is the index from a link to its LSPs.
 */
#ifndef PCED_COMPUTE_LEDGER_H
#define PCED_COMPUTE_LEDGER_H

#include "algo/request.h"
#include "base/list.h"
#include "pced/loop.h"
#include "ted/snapshot.h"

/* Bytes per second, some 140 Tbit/s: so that no sum of bookings overflows. */
#define LEDGER_MAX_BANDWIDTH ((uint64_t)1 << 44)

#define LEDGER_CLASS_TYPES 8

/* Accounts of no link.  They list the LSPs that a change elsewhere can concern. */
enum {
	ACCOUNT_FOLLOWS_IGP,
	ACCOUNT_UNSETTLED, /* their verdict may turn on any part of the topology */
	ACCOUNT_FIRST_LINK,
};

struct claim {
	uint32_t account;
	uint64_t bandwidth;
	uint64_t leaving; /* the part that goes when a move under way is done */
};

typedef VEC(struct claim) claims_t;
typedef VEC(struct path_credit) credits_t;

/* All claims of one LSP or hold, packed; see booking_claim().  A zeroed struct is empty. */
struct booking {
	struct ledger *ledger;
	struct seat *seats;
	uint64_t bandwidth; /* of each claim on a link, unless they are uneven */
	uint32_t count, id;
	uint8_t class_type;
	bool is_uneven;
	bool is_hold; /* set by its owner, while it is empty */
};

struct account {
	uint32_t resource; /* TED_NONE if it has left the topology */
	struct ted_load load;
	uint64_t leaving;
	uint64_t *by_class_type; /* booked and held; NULL while all is of class type 0 */
	VEC(uint32_t) tenants;   /* oldest first; see ledger_tenant() */
	uint32_t vacancies;
	uint32_t next_unpublished, next_overfull;
	bool is_unpublished, is_overfull;
};

struct ledger {
	struct ted_snapshot *snapshot; /* NULL until a topology is loaded; its loads may lag */
	struct ted_tariff *tariff;     /* a reference, or NULL; each published snapshot has it */
	VEC(struct account) accounts;
	uint32_t *account_of;           /* by resource */
	VEC(struct booking *) bookings; /* by id */
	VEC(uint32_t) free_ids;
	uint32_t unpublished, overfull; /* chains of accounts, ended by TED_NONE */
	size_t hold_count;
	bool has_class_types;
	uint64_t topologies;    /* counts those adopted, and changes of state */
	uint64_t releases;      /* counts the times that bandwidth came free */
	uint64_t departures;    /* those of them that were not the end of a hold */
	uint64_t largest_claim; /* ever */
	uint64_t least_room;    /* on a link, before a departure from it; its reader resets it */
	struct event *changed;
	void (*callback)(void *argument);
	void (*on_posting)(void *argument, uint32_t resource); /* may be NULL; it changes nothing */
	void *argument;
};

/* The callback runs soon after bandwidth has come free or a link has been overfilled. */
MUST_CHECK bool ledger_init(struct ledger *ledger, struct event_base *loop,
			    void (*callback)(void *), void *argument, struct error *error);
void ledger_free(struct ledger *ledger);

/* Carries every account over to a new topology.  Without memory, changes nothing. */
MUST_CHECK bool ledger_adopt(struct ledger *ledger, struct ted_snapshot *snapshot,
			     const uint32_t *matches);

/*
 * The snapshot with the present loads, until the next change; share it to keep it.  NULL without
 * memory.
 */
struct ted_snapshot *ledger_publish(struct ledger *ledger);

/* What a link will carry once the moves under way are done. */
uint64_t ledger_staying(const struct ledger *ledger, uint32_t account);

/* How much may be on a link in all, for an LSP of that class type and TE class to fit. */
uint64_t ledger_limit(const struct ledger *ledger, uint32_t id, uint8_t class_type,
		      uint8_t te_class);

/* The part of that limit which is there because other class types have booked it. */
uint64_t ledger_exemption(const struct ledger *ledger, uint32_t id, uint8_t class_type,
			  uint8_t te_class);

/* What they have booked beyond that.  No more can be gained by moving them. */
uint64_t ledger_encroachment(const struct ledger *ledger, uint32_t id, uint8_t class_type,
			     uint8_t te_class);

/* Has the link, or each of the booking's, come up again if it is overfull at any priority. */
void ledger_review_account(struct ledger *ledger, uint32_t id);
void ledger_review(struct ledger *ledger, const struct booking *booking);

/* The next account that has come up as overfull, or TED_NONE. */
uint32_t ledger_next_overfull(struct ledger *ledger);

/* Notes that the account's load has changed. */
void ledger_touch(struct ledger *ledger, uint32_t id);

/* booking.c.  Replaces a booking's claims with these, which ascend by account. */
MUST_CHECK bool ledger_book(struct ledger *ledger, struct booking *booking, const claims_t *claims,
			    uint8_t class_type);
void ledger_release(struct ledger *ledger, struct booking *booking);

/* NULL for a vacancy.  Positions last until the next ledger_book(). */
struct booking *ledger_tenant(const struct ledger *ledger, uint32_t account, size_t position);

struct claim booking_claim(const struct booking *booking, uint32_t index);

/* Of no bandwidth if the booking, which may be NULL, has none there. */
struct claim booking_claim_on(const struct booking *booking, uint32_t account);

/* claims.c.  All return false without memory.  By account, for qsort(): */
int claim_compare(const void *a, const void *b);

/* Adds a claim on each account, then sorts all, and adds up those on the same one. */
MUST_CHECK bool claims_add(claims_t *claims, const uint32_t *accounts, size_t count,
			   uint64_t bandwidth);

/* The same for resources of the topology in force. */
MUST_CHECK bool claims_add_resources(claims_t *claims, const struct ledger *ledger,
				     const uint32_t *resources, size_t count, uint64_t bandwidth);

/*
 * Gives each of the sorted claims that is on a bundle another on one of its components: that
 * which `earlier` (or NULL) has, if it will do.
 */
MUST_CHECK bool claims_add_components(claims_t *claims, const struct ledger *ledger,
				      const struct booking *earlier);

/* A booking as credits for a computation: instead of, or besides, those that are there. */
MUST_CHECK bool booking_credits(const struct booking *booking, credits_t *credits);
MUST_CHECK bool credits_add_booking(credits_t *credits, const struct booking *booking);

/* What other class types have booked, and does not count against this TE class. */
MUST_CHECK bool credits_add_other_classes(credits_t *credits, const struct ledger *ledger,
					  uint8_t class_type, uint8_t te_class);

/* Sorts them, and adds up those for the same resource. */
void credits_merge(credits_t *credits);

#endif
