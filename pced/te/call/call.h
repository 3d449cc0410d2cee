/*
 * One call of tunnels-path-compute (ietf-te-path-computation).  It books nothing.
 *
 *	items.c     makes an item of each request, and of each stored path that one refers to
 *	roles.c     translates them, and ties secondary and reverse paths to their primaries
 *	sets.c      does the same for each "synchronization", and gathers tied items in batches
 *	batch.c     computes a batch as one job
 *	response.c  adds the results to the output, and to the kept paths
 *
 * The input lasts only while the call is read.  Workers see the items, which then stay unchanged.
 */
#ifndef PCED_TE_CALL_CALL_H
#define PCED_TE_CALL_CALL_H

#include "algo/set/set.h"
#include "pced/api/exchange.h"
#include "pced/compute/queue.h"
#include "pced/te/call/kept.h"
#include "pced/te/request/path.h"
#include "pced/te/request/result.h"

#define CALL_MODULE "ietf-te-path-computation:"
#define CALL_MAX_REQUESTS 10000
#define CALL_MAX_BATCH 256

struct item {
	/* Of the input, or of the datastore. */
	const struct yang_data *data, *tunnel;
	const struct yang_data *role_data; /* the container that states the role, or NULL */

	uint32_t id;
	bool is_stored; /* a path of a configured tunnel, which gets no response */
	enum te_role role;
	const char *tunnel_name, *path_name; /* either may be NULL */
	struct item *primary;                /* the first that it is the secondary or reverse of */
	struct item *leader;                 /* it takes the links of that one, the other way */
	bool has_reverse;

	struct te_path path;
	uint8_t paths_wanted, priority;
	struct te_wanted wanted;
	struct te_kept_path *kept; /* if the request asks for that; the item's until it is found */
	struct yang_data *response;

	struct item *root; /* leads to the one that stands for all that are tied to it */
	struct batch *batch;
	uint32_t position; /* in the batch */
};

/* A bound on the sum of a metric over the paths of a set. */
struct total {
	bool is_set;
	enum ted_metric metric;
	uint64_t limit;
};

/* Items that are computed together. */
struct bond {
	const struct yang_data *data;
	struct item **items;
	size_t count;
	struct path_group group; /* without its members */
	struct total total;
};

struct call {
	struct daemon *daemon;
	struct exchange *exchange; /* NULL once it has ended */
	struct yang_data *output;
	struct arena arena;
	unsigned serial; /* makes the names of kept tunnels unique */

	VEC(struct item *) items; /* the requests in their order, then the stored paths */
	struct table items_by_id;
	VEC(struct bond) bonds;

	struct lane lane;
	struct list batches; /* that have yet to be answered */
	size_t references;   /* one for each batch, and one while the call is read */
};

struct batch {
	struct job job;
	struct call *call;
	struct list entry;
	VEC(struct item *) items; /* those without a leader first */
	size_t leader_count;
	VEC(struct path_member) members; /* one for each of those */
	VEC(struct path_group) groups;
	struct total total;
	struct arena scratch; /* for one run */

	struct path_set_result result; /* of a single item, the paths are its k best */
	struct path_results ways_back; /* one for each item with a leader */
};

/* items.c.  `info` is path-compute-info. */
void call_list_items(struct call *call, struct te_reader *reader, const struct yang_data *info);

/* Both fail the reader, and return NULL, if `leaf` refers to nothing. */
struct item *call_request_at(struct call *call, struct te_reader *reader,
			     const struct yang_data *leaf);
struct item *call_stored_path_at(struct call *call, struct te_reader *reader,
				 const struct item *user, const struct yang_data *leaf,
				 enum te_role role);

/* roles.c */
void call_translate(struct call *call, struct te_reader *reader);

/* sets.c.  call_bind() copies the bond's items. */
void call_bind(struct call *call, struct te_reader *reader, struct bond bond);
void call_read_sets(struct call *call, struct te_reader *reader, const struct yang_data *info);
void call_make_batches(struct call *call, struct te_reader *reader);

/* batch.c.  A new one is among the call's batches; NULL without memory. */
struct batch *call_batch_new(struct call *call);
void call_batch_start(struct batch *batch);
void call_batch_free(struct batch *batch);

/* response.c.  The first reads what the item asks to be told, and to be kept. */
void response_prepare(struct call *call, struct te_reader *reader, struct item *item);
void response_fail(struct call *call, const struct item *item, enum path_failure failure,
		   const char *why);
void call_batch_respond(struct batch *batch);

/* call.c */
void call_reply_if_complete(struct call *call);
void call_release(struct call *call);

#endif
