#include "interop/pcc/fleet.h"

#include <event2/event.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>

#include "base/program.h"
#include "interop/pcc/binding.h"
#include "interop/pcc/lsp.h"
#include "interop/pcc/router.h"
#include "interop/pcc/show.h"

#define FIRST_SOURCE 0x7f010001 /* 127.1.0.1, clear of the loopback addresses that people pick */
#define ROUTERS_PER_MS 5        /* so that the PCE's listen queue does not overflow */
#define SPARE_FILES 16
#define WIDEST_NAME 32

void
fleet_abort(struct fleet *fleet, const char *format, ...)
{
	struct writer text = { 0 };
	va_list arguments;

	va_start(arguments, format);
	wr_vprintf(&text, format, arguments);
	va_end(arguments);
	if (fleet->status != EXIT_BAD_INPUT)
		fleet->status = program_fail("%s", wr_text(&text));
	wr_free(&text);
	event_base_loopbreak(fleet->loop);
}

/* Gives the verdict of --once, and names the LSPs that are still waiting. */
static int
judge(struct fleet *fleet)
{
	bool is_complete = fleet->synchronised == fleet->router_count;

	for (struct router *r = fleet->routers; r < fleet->routers + fleet->router_count; r++) {
		vec_each(lsp, &r->lsps) {
			if (*lsp && !(*lsp)->is_answered)
				lsp_give_up(r, *lsp,
					    r->is_synchronised ? "the PCE has sent none so far"
							       : "there is no session");
			is_complete &= !*lsp || (*lsp)->ero.length;
		}
	}
	return is_complete ? EXIT_DONE : EXIT_NO;
}

static void
stop(struct fleet *fleet)
{
	static const struct timeval grace = { .tv_sec = 1 };

	if (fleet->is_stopping)
		return;
	fleet->is_stopping = true;
	if (fleet->settings.once) {
		int verdict = judge(fleet);

		fleet->status = MAX(fleet->status, verdict);
	}
	for (size_t i = 0; i < fleet->router_count; i++)
		router_stop(&fleet->routers[i]);
	event_base_loopexit(fleet->loop, &grace);
}

void
fleet_review(struct fleet *fleet)
{
	if (fleet->settings.once && !fleet->unanswered &&
	    fleet->synchronised == fleet->router_count)
		stop(fleet);
	if (fleet->is_stopping && !fleet->connected)
		event_base_loopbreak(fleet->loop);
}

static void
on_stop(UNUSED evutil_socket_t signal, UNUSED short what, void *context)
{
	stop(context);
	fleet_review(context);
}

/* Numbers the head ends as they first appear, and gives each LSP the number of its own. */
static bool
number_head_ends(const struct plan *plan, size_t *numbers, size_t *count)
{
	struct table seen = { 0 };
	bool had_memory = true;

	*count = 0;
	for (size_t i = 0; had_memory && i < plan->lsps.count; i++) {
		const struct addr *from = &plan->lsps.items[i].from;
		const size_t *known = table_get(&seen, from, sizeof(*from));

		numbers[i] = known ? *known : (*count)++;
		had_memory = known || table_put(&seen, from, sizeof(*from), &numbers[i]);
	}
	table_free(&seen);
	return had_memory;
}

static struct addr
next_address(struct addr addr)
{
	for (size_t i = addr_size(&addr); i > 0 && ++addr.bytes[i - 1] == 0; i--)
		continue;
	return addr;
}

static bool
allow_sockets(size_t count, struct error *error)
{
	struct rlimit files;

	if (getrlimit(RLIMIT_NOFILE, &files) != 0 || files.rlim_cur >= count + SPARE_FILES)
		return true;
	files.rlim_cur = count + SPARE_FILES;
	return setrlimit(RLIMIT_NOFILE, &files) == 0 ||
	       error_set(error, "%zu routers need more open files than ulimit -Hn allows", count);
}

static bool
make_routers(struct fleet *fleet, size_t head_ends, struct error *error)
{
	const struct fleet_settings *settings = &fleet->settings;
	const struct addr *pce = &settings->pce.addr;
	struct addr source = settings->source;
	size_t count = settings->router_count;

	if (source.family == ADDR_NONE && pce->family == ADDR_IPV4 && addr_is_loopback(pce))
		source = addr_from_u32(FIRST_SOURCE);
	if (source.family == ADDR_NONE && count > 1)
		return error_set(error,
				 "--routers needs --source, unless the PCE is in 127.0.0.0/8");
	if (!count)
		count = source.family == ADDR_NONE ? 1 : MAX(head_ends, 1);
	if (!allow_sockets(count, error))
		return false;
	fleet->routers = calloc(count, sizeof(*fleet->routers));
	if (!fleet->routers)
		return error_no_memory(error);
	for (; fleet->router_count < count; source = next_address(source))
		fleet->routers[fleet->router_count++] = (struct router){
			.fleet = fleet, .source = source, .head_end = source, .socket = -1
		};
	return true;
}

static bool
check_spec(const struct router *router, const struct lsp_spec *spec, struct error *error)
{
	const struct fleet_settings *settings = &router->fleet->settings;
	bool is_sr = spec->setup_type != PCEP_SETUP_RSVP_TE;
	struct pcep_binding binding = spec_binding(spec);

	if ((spec->delegates || spec->yields) && settings->is_stateless)
		return error_set(error, "--stateless routers cannot delegate '%s'", spec->name);
	if (spec->color && !settings->policy_form)
		return error_set(error, "the colour of '%s' needs --policies", spec->name);
	if (!spec->color && is_sr && settings->policy_form == PCEP_POLICY_STANDARD)
		return error_set(error, "with --policies standard, '%s' needs color=N", spec->name);
	if (spec->color && settings->policy_form == PCEP_POLICY_JUNOS &&
	    spec->to.family != ADDR_IPV4)
		return error_set(error, "with --policies junos, '%s' must be IPv4", spec->name);
	if (pcep_binding_has_value(&binding) && binding_is_taken(router, &binding))
		return error_set(error, "'%s' has the binding SID of another LSP on its router",
				 spec->name);
	return true;
}

static bool
assign(struct router *router, const struct lsp_spec *spec, struct error *error)
{
	struct fleet *fleet = router->fleet;

	if (!check_spec(router, spec, error))
		return false;
	if (router->lsps.count >= PCEP_MAX_PLSP_ID)
		return error_set(error, "one router cannot hold more than %u LSPs",
				 PCEP_MAX_PLSP_ID);
	if (!router->lsps.count)
		router->head_end = spec->from;
	fleet->name_width = MAX(fleet->name_width, (int)MIN(strlen(spec->name), WIDEST_NAME));
	return lsp_add(router, spec, false) || error_no_memory(error);
}

static bool
populate(struct fleet *fleet, const struct plan *plan, struct error *error)
{
	size_t *numbers = calloc(plan->lsps.count + 1, sizeof(*numbers)), head_ends;
	bool is_good;

	if (numbers && number_head_ends(plan, numbers, &head_ends))
		is_good = make_routers(fleet, head_ends, error);
	else
		is_good = error_no_memory(error);
	for (size_t i = 0; is_good && numbers && fleet->router_count && i < plan->lsps.count; i++)
		is_good = assign(&fleet->routers[numbers[i] % fleet->router_count],
				 &plan->lsps.items[i], error);
	free(numbers);
	return is_good;
}

/* False without memory. */
static bool
run_loop(struct fleet *fleet)
{
	uint64_t timeout_ms = fleet->settings.timeout_ms;
	struct timeval timeout = { (time_t)(timeout_ms / 1000),
				   (suseconds_t)(timeout_ms % 1000 * 1000) };
	struct event *interrupt = evsignal_new(fleet->loop, SIGINT, on_stop, fleet);
	struct event *terminate = evsignal_new(fleet->loop, SIGTERM, on_stop, fleet);
	bool is_good = interrupt && terminate && evsignal_add(interrupt, NULL) == 0 &&
		       evsignal_add(terminate, NULL) == 0;

	if (is_good && timeout_ms)
		is_good =
			event_base_once(fleet->loop, -1, EV_TIMEOUT, on_stop, fleet, &timeout) == 0;
	for (size_t i = 0; is_good && i < fleet->router_count; i++)
		is_good = router_start(&fleet->routers[i], i / ROUTERS_PER_MS);
	is_good = is_good && event_base_dispatch(fleet->loop) >= 0;
	if (interrupt)
		event_free(interrupt);
	if (terminate)
		event_free(terminate);
	return is_good;
}

int
fleet_run(const struct fleet_settings *settings, const struct plan *plan)
{
	struct fleet fleet = {
		.settings = *settings,
		.graph = plan->graph,
		.loop = event_base_new(),
		.name_width = (int)strlen("100 routers"),
	};
	struct error error;

	if (!fleet.loop)
		return program_fail("cannot make an event loop");
	if (!populate(&fleet, plan, &error))
		fleet.status = program_fail("%s", error.text);
	else if (!run_loop(&fleet))
		fleet.status = program_fail("cannot run the event loop");
	for (size_t i = 0; i < fleet.router_count; i++)
		router_free(&fleet.routers[i]);
	free(fleet.routers);
	arena_free(&fleet.scratch);
	event_base_free(fleet.loop);
	return fleet.status;
}
