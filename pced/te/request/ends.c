/* Where a path lies: its ends, its network and its layer. */
#include <inttypes.h>
#include <string.h>

#include "pced/te/request/parts.h"

#define LAYER(name) (1U << TED_LAYER_##name)

static void
read_end(struct te_reader *reader, const struct yang_data *data, struct path_end *end)
{
	const struct yang_data *address = te_take(reader, data, "te-node-id");
	const char *name = te_text(reader, data, "node-id");

	if (address) {
		*end = (struct path_end){ 0 };
		te_read_address(reader, address, &end->addr);
	} else if (name) {
		*end = (struct path_end){ .name = te_copy(reader, name) };
	}
}

/* RFC 8795 section 5.4.  An identifier of nothing but defaults names no topology. */
static void
read_network(struct te_reader *reader, const struct yang_data *layer, const char **network)
{
	const struct yang_data *identifier = yang_find(layer, "te-topology-identifier");
	uint64_t provider = te_number(reader, identifier, "provider-id").value;
	uint64_t client = te_number(reader, identifier, "client-id").value;
	const char *topology = te_text(reader, identifier, "topology-id");
	const char *id = te_text(reader, layer, "network-id");
	struct writer name = { 0 };

	if (id) {
		*network = te_copy(reader, id);
	} else if (provider || client) {
		wr_printf(&name, "%" PRIu64 "/%" PRIu64 "/%s", provider, client,
			  topology ? topology : "");
		*network = te_copy(reader, wr_text(&name));
		if (name.failed)
			te_no_memory(reader);
		wr_free(&name);
	} else if (topology && topology[0]) {
		*network = te_copy(reader, topology);
	}
}

/* The switching type names the layer; an encoding alone, those that switch it (RFC 3471 3.1.1). */
static void
read_layer(struct translation *t, const struct yang_data *layer)
{
	static const struct te_meaning switching_types[] = {
		{ TE_TYPE("switching-psc1"), LAYER(PACKET) },
		{ TE_TYPE("switching-evpl"), LAYER(EVPL) },
		{ TE_TYPE("switching-l2sc"), LAYER(L2) },
		{ TE_TYPE("switching-tdm"), LAYER(TDM) },
		{ TE_TYPE("switching-otn"), LAYER(OTN) },
		{ TE_TYPE("switching-dcsc"), LAYER(DATA_CHANNEL) },
		{ TE_TYPE("switching-lsc"), LAYER(LAMBDA) },
		{ TE_TYPE("switching-fsc"), LAYER(FIBRE) },
		{ 0 },
	};
	static const struct te_meaning encodings[] = {
		{ TE_TYPE("lsp-encoding-packet"), LAYER(PACKET) },
		{ TE_TYPE("lsp-encoding-ethernet"), LAYER(EVPL) | LAYER(L2) },
		{ TE_TYPE("lsp-encoding-pdh"), LAYER(TDM) },
		{ TE_TYPE("lsp-encoding-sdh"), LAYER(TDM) },
		{ TE_TYPE("lsp-encoding-digital-wrapper"), LAYER(OTN) | LAYER(LAMBDA) },
		{ TE_TYPE("lsp-encoding-oduk"), LAYER(OTN) | LAYER(TDM) },
		{ TE_TYPE("lsp-encoding-line"), LAYER(DATA_CHANNEL) },
		{ TE_TYPE("lsp-encoding-fiber-channel"), LAYER(DATA_CHANNEL) | LAYER(LAMBDA) },
		{ TE_TYPE("lsp-encoding-lambda"), LAYER(LAMBDA) },
		{ TE_TYPE("lsp-encoding-optical-channel"), LAYER(LAMBDA) },
		{ TE_TYPE("lsp-encoding-fiber"), LAYER(FIBRE) },
		{ 0 },
	};
	unsigned layers = t->path->request.layers;

	te_choose(t->reader, layer, "encoding", encodings, &layers);
	te_choose(t->reader, layer, "switching-type", switching_types, &layers);
	t->path->request.layers = (uint16_t)layers;
	t->path->is_packet = layers == 0 || layers == LAYER(PACKET);
}

void
te_read_scope(struct translation *t, const struct yang_data *layer)
{
	struct te_path *path = t->path;
	struct path_end *source = &path->request.source, *destination = &path->request.destination;
	bool is_turned = layer == t->layers[TE_PRIMARY] && t->opposes_primary;
	bool comes_in = te_take(t->reader, layer, "path-in-segment");
	bool goes_out = te_take(t->reader, layer, "path-out-segment");

	read_end(t->reader, yang_find(layer, "source"), t->is_reverse ? destination : source);
	read_end(t->reader, yang_find(layer, "destination"), t->is_reverse ? source : destination);
	path->is_bidirectional = te_flag(t->reader, layer, "bidirectional", path->is_bidirectional);
	path->starts_elsewhere |= is_turned ? goes_out : comes_in;
	path->ends_elsewhere |= is_turned ? comes_in : goes_out;
	read_network(t->reader, layer, &path->request.network);
	read_layer(t, layer);
}
