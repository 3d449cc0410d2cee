/* Reads a whole tunnel: refuses what cannot be honoured, and notes what rules out a path. */
#include "pced/te/tunnel/plan.h"

#include <ifaddrs.h>
#include <string.h>

#include "base/clock.h"
#include "pced/daemon.h"

enum method {
	COMPUTED,
	QUERIED,
	EXPLICIT,
};

uint64_t
plan_use(enum te_global_kind kind, const char *name)
{
	return plan_hash(name, (uint8_t)kind);
}

void
finding_clear(struct finding *finding)
{
	for (struct lsp_path *route = finding->routes, *next; route; route = next) {
		next = route->next;
		lsp_path_free(route);
	}
	free(finding->why);
	*finding = (struct finding){ 0 };
}

void
path_forget_former(struct tunnel_path *path)
{
	if (path->former)
		lsp_path_free(path->former);
	path->former = NULL;
}

void
plan_free(struct plan *plan)
{
	plan_each_path(path, plan) {
		finding_clear(&path->finding);
		path_forget_former(path);
	}
	free(plan->paths);
	vec_free(&plan->uses);
	vec_free(&plan->seats);
	*plan = (struct plan){ .data = plan->data, .globals = plan->globals };
}

/* The first reason counts. */
static void
rule_out(struct te_reader *reader, struct tunnel_path *path, enum path_failure failure,
	 const char *why)
{
	if (path->is_void)
		return;
	path->is_void = true;
	path->finding = (struct finding){ .failure = failure,
					  .why = strdup(why),
					  .time_ms = clock_wall_ms() };
	if (!path->finding.why)
		te_no_memory(reader);
}

static bool
is_of_this_host(const struct addr *addr)
{
	struct ifaddrs *all;
	bool is_found = addr_is_loopback(addr);

	if (is_found || getifaddrs(&all) != 0)
		return is_found;
	for (const struct ifaddrs *each = all; each && !is_found; each = each->ifa_next) {
		struct endpoint own = { 0 };

		if (each->ifa_addr &&
		    (each->ifa_addr->sa_family == AF_INET || each->ifa_addr->sa_family == AF_INET6))
			own = endpoint_from_sockaddr(each->ifa_addr);
		is_found = addr_equal(&own.addr, addr);
	}
	freeifaddrs(all);
	return is_found;
}

static bool
names_pced(const struct daemon *daemon, const char *server)
{
	struct addr addr;

	if (!addr_parse(server, &addr))
		return false;
	vec_each(listener, &daemon->options->listen)
		if (addr_is_unspecified(&listener->addr) ? is_of_this_host(&addr)
							 : addr_equal(&listener->addr, &addr))
			return true;
	return false;
}

/* An explicit path is expanded and checked like any other, since its links must be booked. */
static void
read_method(struct te_reader *reader, const struct daemon *daemon, struct tunnel_path *path,
	    const struct te_path *stated)
{
	static const struct te_meaning methods[] = {
		{ TE_TYPE("path-locally-computed"), COMPUTED },
		{ TE_TYPE("path-externally-queried"), QUERIED },
		{ TE_TYPE("path-explicitly-defined"), EXPLICIT },
		{ 0 },
	};
	const char *server = te_text(reader, path->data, "path-computation-server/id");
	unsigned method = COMPUTED;
	struct error why;

	te_take(reader, path->data, "path-computation-server/type");
	te_choose(reader, path->data, "path-computation-method", methods, &method);
	if (!te_flag(reader, path->data, "use-path-computation", true))
		method = EXPLICIT;
	if (method == EXPLICIT && !stated->has_hops && !path_is_reverse(path) && !path->is_segment)
		te_refuse(reader, TE_INVALID, path->data,
			  "a path that is not computed needs hops in route-object-include-exclude");
	if (method != QUERIED || !server || names_pced(daemon, server))
		return;
	error_set(&why, "%s is to compute it, but pced has no session with that PCE", server);
	rule_out(reader, path, PATH_NO_SERVER, why.text);
}

/* Rule 3 of draft -29 section 5.1.1, unless the primary path says otherwise. */
static void
read_co_routing(struct te_reader *reader, const struct plan *plan, struct tunnel_path *path,
		const struct te_path *stated)
{
	const struct yang_data *primary = plan_primary_of(plan, path, NULL)->data;
	bool is_rsvp = stated->request.setup == PATH_RSVP_TE;
	bool is_asked = te_flag(reader, primary, "co-routed", false);

	path->is_co_routed = !stated->has_hops && te_flag(reader, primary, "co-routed", is_rsvp);
	if (is_asked && !is_rsvp)
		te_refuse(reader, TE_UNSUPPORTED, yang_find(primary, "co-routed"),
			  "only an RSVP-TE tunnel can be co-routed");
	if (is_asked && stated->has_hops && path->role == ROLE_PRIMARY_REVERSE)
		te_refuse(reader, TE_INVALID, path->data,
			  "the reverse of a co-routed path can have no hops of its own");
}

/* Rule 2 of the same section; a tunnel that only lacks an end is told so instead. */
static void
judge_ends(struct te_reader *reader, const struct plan *plan, struct tunnel_path *path,
	   const struct te_path *stated)
{
	bool has_source = te_end_is_given(&stated->request.source),
	     has_destination = te_end_is_given(&stated->request.destination);
	bool is_meant = (has_source && has_destination) ||
			yang_find(plan->data, "secondary-paths/secondary-path");

	if (path->role == ROLE_PRIMARY && path->is_segment && !stated->has_hops && is_meant)
		rule_out(reader, path, PATH_OK, "a primary segment without hops needs no LSP");
	if (path->forward && path->forward->is_void && !path->forward->is_undefined)
		rule_out(reader, path, path->forward->finding.failure,
			 "the way there has no route");
	if (!has_source)
		rule_out(reader, path, PATH_SOURCE_UNKNOWN,
			 "it has neither a source nor a first hop that gives one");
	if (!has_destination)
		rule_out(reader, path, PATH_DESTINATION_UNKNOWN,
			 "it has neither a destination nor a last hop that gives one");
}

static void
check_intent(struct te_reader *reader, const struct daemon *daemon, const struct plan *plan,
	     const struct tunnel_path *path, struct intent_spec intent)
{
	const char *name = te_text(reader, path->data, "symbolic-name");
	struct error error;

	/* An end that is missing is no reason to refuse it. */
	intent.request.source.name = intent.request.destination.name = "";
	if (!intent_check(&daemon->lsps, name ? name : yang_text(plan->data, "name"), &intent,
			  &error))
		te_refuse(reader, TE_INVALID, path->data ? path->data : plan->data, "%s",
			  error.text);
}

static void
examine(struct te_reader *reader, const struct daemon *daemon, struct plan *plan,
	struct tunnel_path *path)
{
	struct path_spec spec;
	const struct te_path *stated = &spec.stated;

	plan_specify(reader, plan, path, NULL, &spec);
	if (reader->fault == TE_UNDEFINED) {
		reader->fault = TE_SOUND;
		rule_out(reader, path, PATH_NOT_FOUND, reader->error.text + reader->cause_at);
		path->is_undefined = true;
	}
	for (const struct te_use *use = stated->uses; use; use = use->next)
		if (!vec_push(&plan->uses, plan_use(use->kind, use->name)))
			te_no_memory(reader);
	path->disjointness = (uint8_t)stated->disjointness;
	path->is_segment = stated->starts_elsewhere || stated->ends_elsewhere;
	path->is_packet = stated->is_packet;
	path->is_compute_only |= !stated->is_packet;
	path->setup = (uint8_t)stated->request.setup;
	path->bandwidth = spec.intent.request.bandwidth;
	read_method(reader, daemon, path, stated);
	if (path_is_reverse(path))
		read_co_routing(reader, plan, path, stated);
	judge_ends(reader, plan, path, stated);
	check_intent(reader, daemon, plan, path, spec.intent);
	if (path == plan->paths && !path->is_void)
		plan_add_seats(reader, plan, &spec);
}

/* These say what a tunnel is to its clients, and ask nothing of a path or a router. */
static void
take_labels(struct te_reader *reader, const struct yang_data *data)
{
	static const char *const labels[] = {
		"alias",
		"identifier",
		"description",
		"state-change-timestamp",
		"controller/protocol-origin",
		"controller/controller-entity-id",
	};
	static const struct te_meaning off[] = { { "false", false }, { 0 } };
	unsigned is_link;

	for (size_t i = 0; i < COUNT_OF(labels); i++)
		te_take(reader, data, labels[i]);
	te_choose(reader, data, "hierarchy/hierarchical-link/enable", off, &is_link);
}

void
plan_read(struct te_reader *reader, const struct daemon *daemon, const struct te_globals *globals,
	  const struct yang_data *data, struct plan *plan)
{
	static const struct te_meaning states[] = {
		{ TE_TYPE("tunnel-admin-state-up"), PLAN_UP },
		{ TE_TYPE("tunnel-admin-state-down"), PLAN_DOWN },
		{ TE_TYPE("tunnel-admin-state-auto"), PLAN_AUTO },
		{ 0 },
	};
	unsigned admin_state = PLAN_UP;

	te_choose(reader, te_note(reader, data), "admin-state", states, &admin_state);
	*plan = (struct plan){
		.data = data,
		.globals = globals,
		.admin_state = admin_state,
		.is_bidirectional = te_flag(reader, data, "bidirectional", false),
		.reoptimise_every_s = te_number(reader, data, "reoptimize-timer"),
	};
	take_labels(reader, data);
	plan_list_paths(reader, plan);
	plan_each_path(path, plan)
		if (reader->fault == TE_SOUND)
			examine(reader, daemon, plan, path);
}
