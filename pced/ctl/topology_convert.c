/* pcectl topology convert: one topology file in, the same data out in any encoding. */
#include <errno.h>
#include <fnmatch.h>
#include <getopt.h>
#include <string.h>
#include <unistd.h>

#include "base/program.h"
#include "pced/ctl/replacement.h"
#include "pced/ctl/topology.h"
#include "yang/convert.h"
#include "yang/schema.h"

static const struct format {
	const char *name, *plain, *packed;
	enum yang_encoding encoding;
} formats[] = {
	{ "json", "*.json", "*.json.gz", YANG_JSON },
	{ "xml", "*.xml", "*.xml.gz", YANG_XML },
	{ "cbor", "*.cbor", "*.cbor.gz", YANG_CBOR },
};

static int
print_usage(void)
{
	fputs("Usage: pcectl topology convert [OPTION]... IN OUT\n"
	      "Write a topology again in canonical form.  IN is JSON, XML, CBOR or a REPETITA\n"
	      "graph, plain or gzipped.  - is standard input or output.\n"
	      "\n"
	      "  --to ENCODING   json, xml or cbor; by default as OUT ends, and json for -\n"
	      "  --gzip          compress the output; the default if OUT ends in .gz\n"
	      "  --strict        refuse a file that needs a repair, and drop unknown members\n"
	      "  --yang-dir DIR  also load the YANG modules in DIR\n"
	      "  --help          print this text\n"
	      "\n"
	      "Data without a schema is kept only in its own encoding.  Repairs, and all that is\n"
	      "dropped, are listed on standard error.\n"
	      "\n"
	      "Exit status: 0 if OUT is written; 2 if not, and then it is as it was.\n",
	      stdout);
	return EXIT_DONE;
}

static bool
is_standard(const char *path)
{
	return strcmp(path, "-") == 0;
}

static bool
matches(const char *path, const char *pattern)
{
	return fnmatch(pattern, path, FNM_CASEFOLD) == 0;
}

/* `name` is that of --to, or NULL. */
static const struct format *
choose_format(const char *name, const char *path)
{
	for (const struct format *f = formats; f < formats + COUNT_OF(formats); f++)
		if (name ? strcmp(name, f->name) == 0
			 : matches(path, f->plain) || matches(path, f->packed))
			return f;
	return !name && is_standard(path) ? &formats[0] : NULL;
}

static bool
convert_into(struct yang_conversion *conversion, const char *path, struct warnings *warnings,
	     struct error *error)
{
	struct replacement replacement;
	bool ok;

	conversion->output_name = is_standard(path) ? "standard output" : path;
	conversion->output = stdout;
	if (is_standard(path))
		return yang_convert(conversion, warnings, error);
	if (!replacement_open(&replacement, path))
		return error_set(error, "cannot write %s: %s", path, strerror(errno));
	conversion->output = replacement.file;
	ok = yang_convert(conversion, warnings, error) &&
	     (replacement_commit(&replacement) ||
	      error_set(error, "cannot write %s: %s", path, strerror(errno)));
	replacement_close(&replacement);
	return ok;
}

static bool
convert_from(struct yang_conversion *conversion, char *const paths[2], struct warnings *warnings,
	     struct error *error)
{
	bool ok;

	conversion->input_name = is_standard(paths[0]) ? "stdin" : paths[0];
	conversion->input = is_standard(paths[0]) ? stdin : fopen(paths[0], "re");
	if (!conversion->input)
		return error_set(error, "%s: %s", paths[0], strerror(errno));
	ok = convert_into(conversion, paths[1], warnings, error);
	if (conversion->input != stdin)
		fclose(conversion->input);
	return ok;
}

static int
convert(struct yang_conversion *conversion, const char *yang_dir, char *const paths[2])
{
	struct warnings warnings = { 0 };
	struct error error;
	struct ly_ctx *context = yang_schema_load(yang_dir, &error);
	bool ok;

	conversion->context = context;
	ok = context && convert_from(conversion, paths, &warnings, &error);
	program_print_warnings(stderr, &warnings);
	warnings_free(&warnings);
	ly_ctx_destroy(context);
	return ok ? EXIT_DONE : program_fail("%s", error.text);
}

static int
choose_output(struct yang_conversion *conversion, const char *to, const char *path)
{
	const struct format *format = choose_format(to, path);

	if (!format && to)
		return program_fail("--to takes json, xml or cbor, not '%s'", to);
	if (!format)
		return program_fail("'%s' does not end in .json, .xml or .cbor; give --to", path);
	conversion->encoding = format->encoding;
	conversion->gzip |= matches(path, "*.gz");
	if ((conversion->gzip || format->encoding == YANG_CBOR) && is_standard(path) &&
	    isatty(STDOUT_FILENO))
		return program_fail("the output is binary; send it to a file or a pipe");
	return EXIT_DONE;
}

static const struct option known[] = {
	{ "to", required_argument, NULL, 't' }, { "gzip", no_argument, NULL, 'z' },
	{ "strict", no_argument, NULL, 's' },   { "yang-dir", required_argument, NULL, 'y' },
	{ "help", no_argument, NULL, 'h' },     { 0 },
};

static int
run(struct ctl_options options, int argc, char *argv[])
{
	struct yang_conversion conversion = { 0 };
	const char *to = NULL, *yang_dir = NULL;
	int option, status;

	optind = 0;
	while ((option = getopt_long(argc, argv, ":h", known, NULL)) != -1) {
		if (option == 't')
			to = optarg;
		else if (option == 'z')
			conversion.gzip = true;
		else if (option == 's')
			conversion.strict = true;
		else if (option == 'y')
			yang_dir = optarg;
		else if (option == 'h')
			return print_usage();
		else
			return program_bad_option(option, argv);
	}
	if (options.json)
		return program_fail("topology convert has no --json; --to chooses the encoding");
	if (argc - optind != 2)
		return program_fail("topology convert needs two files, IN and OUT; see --help");
	status = choose_output(&conversion, to, argv[optind + 1]);
	return status == EXIT_DONE ? convert(&conversion, yang_dir, argv + optind) : status;
}

const struct command topology_convert_command = {
	.name = "convert",
	.summary = "write a file as JSON, XML or CBOR",
	.run = run,
	.operands = "IN OUT",
	.options = known,
	.hints = (const struct hint[]){ { "to", "json|xml|cbor" }, { 0 } },
};
