/* What an operator can do to LSPs: reoptimise, ask for or return them, and retry a deletion. */
#include "pced/api/resources/all.h"
#include "pced/api/resources/names.h"
#include "pced/daemon.h"
#include "pced/lsp/intent/intent.h"
#include "pced/lsp/report/delegation.h"

/* NULL after it has failed the exchange. */
static struct lsp *
find_named(struct exchange *exchange, const struct yang_data *input)
{
	const char *name = yang_text(input, "name"), *wanted = yang_text(input, "peer");
	const struct peer *only = wanted ? peer_by_text(exchange->daemon, wanted) : NULL;
	struct lsp *found = NULL;

	list_each(entry, &exchange->daemon->peers) {
		const struct peer *peer = CONTAINER_OF(entry, struct peer, entry);
		struct lsp *lsp = !wanted || peer == only ? lsp_find_named(peer, name) : NULL;

		if (lsp && found) {
			exchange_fail(exchange, API_INVALID,
				      "both %s and %s have an LSP %s; name the peer",
				      addr_text(&found->peer->addr).s, addr_text(&peer->addr).s,
				      name);
			return NULL;
		}
		found = lsp ? lsp : found;
	}
	if (!found)
		exchange_fail(exchange, API_NOT_FOUND, "%s has %s LSP %s; see pcectl lsp list",
			      wanted ? wanted : "no peer", wanted ? "no" : "an", name);
	return found;
}

/* False after it has failed the exchange. */
static bool
act(struct exchange *exchange, const struct yang_data *input,
    bool (*action)(struct lsp *, struct error *))
{
	struct lsp *lsp = find_named(exchange, input);
	struct error error;

	return lsp &&
	       (action(lsp, &error) || exchange_fail(exchange, API_IN_THE_WAY, "%s", error.text));
}

static size_t
reoptimise_peer(struct peer *peer)
{
	struct error why;
	size_t count = 0;

	list_each(entry, &peer->lsps)
		count += lsp_reoptimise(CONTAINER_OF(entry, struct lsp, entry), &why);
	return count;
}

static void
reply_count(struct exchange *exchange, size_t count)
{
	struct yang_data *output = api_output(exchange, &reoptimise_operation);

	yang_put_number(&exchange->builder, output, "lsps-to-examine", count);
	api_reply_output(exchange, output);
}

static void
reoptimise(struct exchange *exchange, const struct yang_data *input)
{
	const char *wanted = yang_text(input, "peer");
	struct peer *peer = wanted ? peer_by_text(exchange->daemon, wanted) : NULL;

	if (yang_find(input, "name")) {
		if (act(exchange, input, lsp_reoptimise))
			reply_count(exchange, 1);
	} else if (wanted && !peer) {
		exchange_fail(exchange, API_NOT_FOUND, "there is no peer %s; see pcectl peer list",
			      wanted);
	} else {
		reply_count(exchange, peer ? reoptimise_peer(peer)
					   : lsps_reoptimise(&exchange->daemon->lsps));
	}
}

static void
request_delegation(struct exchange *exchange, const struct yang_data *input)
{
	if (act(exchange, input, lsp_request_delegation))
		exchange_reply(exchange, STATUS_NO_CONTENT);
}

static void
return_delegation(struct exchange *exchange, const struct yang_data *input)
{
	if (act(exchange, input, lsp_return_delegation))
		exchange_reply(exchange, STATUS_NO_CONTENT);
}

static void
retry_deletion(struct exchange *exchange, const struct yang_data *input)
{
	if (act(exchange, input, lsp_retry_deletion))
		exchange_reply(exchange, STATUS_NO_CONTENT);
}

const struct api_operation reoptimise_operation = { "/pced:reoptimize-lsps", reoptimise };
const struct api_operation request_delegation_operation = { "/pced:request-delegation",
							    request_delegation };
const struct api_operation return_delegation_operation = { "/pced:return-delegation",
							   return_delegation };
const struct api_operation retry_deletion_operation = { "/pced:retry-deletion", retry_deletion };
