/* pcectl compute: a request of tunnels-path-compute from a file. */
#include <string.h>

#include "base/addr.h"
#include "base/log.h"
#include "base/program.h"
#include "base/units.h"
#include "pced/ctl/document.h"
#include "pced/ctl/remote.h"
#include "pced/ctl/sheet.h"
#include "yang/bytes.h"

#define OPERATION "/restconf/operations/ietf-te:tunnels-path-compute"
#define RESPONSES "path-compute-result/ietf-te-path-computation:response"
#define PATHS "computed-paths-properties/computed-path-properties"
#define ERRORS "computed-path-error-infos/computed-path-error-info"

static const char usage[] =
	"Usage: pcectl compute FILE\n"
	"Runs the input of ietf-te's tunnels-path-compute, in JSON, XML or CBOR; - is standard\n"
	"input.  Exit status: 0 each request has a path; 1 one has none; 2 bad input.\n";

static void
add_metric(struct sheet *sheet, yajl_val path, const char *type)
{
	bool is_delay = strstr(type, "delay");

	reply_each(metric, path, "path-properties/path-metric")
	{
		if (!reply_is(*metric, "metric-type", type))
			continue;
		sheet_add(sheet, is_delay
					 ? delay_text(reply_number(*metric, "accumulative-value")).s
					 : reply_text(*metric, "accumulative-value"));
		return;
	}
	sheet_add(sheet, NULL);
}

/* An MPLS label in 32 bits, or an SRv6 SID. */
static void
write_label(struct writer *out, const char *base64)
{
	struct addr sid = { .family = ADDR_IPV6 };
	struct writer bytes = { 0 };
	uint32_t label = 0;

	base64_decode(&bytes, base64);
	if (bytes.length == sizeof(sid.bytes)) {
		memcpy(sid.bytes, bytes.bytes, bytes.length);
		wr_printf(out, "[%s]", addr_text(&sid).s);
	} else {
		for (size_t i = 0; i < bytes.length; i++)
			label = label << 8 | bytes.bytes[i];
		wr_printf(out, "[%u]", label);
	}
	wr_free(&bytes);
}

static void
add_route(struct sheet *sheet, yajl_val path)
{
	struct writer *out = &sheet->cells;

	reply_each(hop, path, "path-properties/path-route-objects/path-route-object")
	{
		const char *node = reply_text(*hop, "numbered-node-hop/node-id");
		const char *label = reply_text(*hop, "label-hop/te-label/generic");

		if (!node)
			node = reply_text(*hop, "numbered-node-hop/node-id-uri");
		if ((node || label) && out->length > sheet->cell_start)
			wr_printf(out, node ? " > " : " ");
		if (node)
			log_escape(out, node);
		else if (label)
			write_label(out, label);
	}
	sheet_end_cell(sheet);
}

static void
add_response(struct sheet *sheet, yajl_val response)
{
	reply_each(path, response, PATHS)
	{
		sheet_add(sheet, reply_text(response, "response-id"));
		add_metric(sheet, *path, "ietf-te-types:path-metric-te");
		add_metric(sheet, *path, "ietf-te-types:path-metric-hop");
		add_metric(sheet, *path, "ietf-te-types:path-metric-delay-average");
		add_route(sheet, *path);
	}
	reply_each(error, response, ERRORS)
	{
		sheet_add(sheet, reply_text(response, "response-id"));
		for (int i = 0; i < 3; i++)
			sheet_add(sheet, NULL);
		wr_printf(&sheet->cells, "none: ");
		sheet_add(sheet, reply_text(*error, "error-description"));
	}
}

static int
present(const struct ctl_options *options, FILE *body)
{
	yajl_val tree = reply_parse(body);
	struct sheet sheet = { 0 };
	int status = EXIT_DONE;

	sheet_add_headings(&sheet, "REQUEST\tTE\tHOPS\tDELAY\tROUTE");
	reply_each(response, reply_content(tree), RESPONSES)
	{
		add_response(&sheet, *response);
		if (reply_count(*response, ERRORS))
			status = EXIT_NO;
	}
	if (!tree || (options->json ? remote_copy_out(body) != EXIT_DONE : !sheet_print(&sheet)))
		status = program_fail("cannot print the reply");
	wr_free(&sheet.cells);
	yajl_tree_free(tree);
	return status;
}

static int
run(const struct invocation *invocation)
{
	struct document document;
	struct client_reply reply;
	struct error error;
	int status = EXIT_BAD_INPUT;

	if (document_read(&document, invocation->operands[0], &error))
		status =
			remote_ask(&invocation->options,
				   document_request(&document, EVHTTP_REQ_POST, OPERATION), &reply);
	else
		program_fail("%s", error.text);
	wr_free(&document.bytes);
	if (status != EXIT_DONE)
		return status;
	status = present(&invocation->options, reply.body);
	client_reply_free(&reply);
	return status;
}

const struct command compute_command = {
	.name = "compute",
	.summary = "run a request of tunnels-path-compute",
	.usage = usage,
	.verbs = (const struct verb[]){ { "", "FILE", .run = run }, { 0 } },
};
