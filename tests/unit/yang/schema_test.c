#include <criterion/criterion.h>
#include <criterion/redirect.h>
#include <ftw.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include <libyang/libyang.h>

#include "yang/modules/embedded.h"
#include "yang/schema.h"

#define HEAD(name) "module " name " { yang-version 1.1; namespace urn:" name "; prefix p;\n"
#define LINK "/ietf-network:networks/network/ietf-network-topology:link"

static char folder[] = "/tmp/pced-schema-XXXXXX";
static struct ly_ctx *context;
static struct error error;

/* Each test runs in an empty folder of its own, and must print nothing. */
static void
enter_folder(void)
{
	cr_assert(mkdtemp(folder));
	cr_assert_eq(chdir(folder), 0);
	cr_redirect_stderr();
}

static int
remove_entry(const char *path, UNUSED const struct stat *status, UNUSED int type,
	     UNUSED struct FTW *walk)
{
	return remove(path);
}

static void
leave_folder(void)
{
	ly_ctx_destroy(context);
	nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

TestSuite(schema, .init = enter_folder, .fini = leave_folder);

static void
write_file(const char *name, const char *text)
{
	FILE *stream = fopen(name, "w");

	cr_assert(stream);
	fputs(text, stream);
	cr_assert_eq(fclose(stream), 0);
}

static void
load(const char *yang_dir)
{
	context = yang_schema_load(yang_dir, &error);
	cr_assert(context, "%s", error.text);
	cr_assert_null(ly_err_first(context));
	fflush(stderr);
	cr_assert_stderr_eq_str("");
}

static void
expect_refusal(const char *yang_dir, const char *place, const char *cause)
{
	cr_assert_null(yang_schema_load(yang_dir, &error));
	cr_assert(strncmp(error.text, place, strlen(place)) == 0, "%s", error.text);
	cr_assert(strstr(error.text, cause), "%s", error.text);
	fflush(stderr);
	cr_assert_stderr_eq_str("");
}

static bool
has_node(const char *path)
{
	return lys_find_path(context, NULL, path, false) != NULL;
}

Test(schema, every_built_in_module_is_implemented)
{
	load(NULL);
	for (const struct yang_embedded *module = yang_embedded; module->file; module++) {
		char name[64];

		snprintf(name, sizeof(name), "%.*s", (int)strcspn(module->file, "."), module->file);
		cr_assert(ly_ctx_get_module_implemented(context, name) ||
				  ly_ctx_get_submodule_latest(context, name),
			  "%s", name);
	}
	cr_assert(has_node(LINK "/ietf-te-topology:te/te-link-attributes/te-nsrlgs"));
}

Test(schema, the_current_folder_is_not_searched)
{
	write_file("near.yang", HEAD("near") "}");
	write_file("ietf-network.yang", "broken");
	cr_assert_eq(mkdir("more", 0700), 0);
	write_file("more/far.yang", HEAD("far") "import near { prefix n; } }");
	expect_refusal("more", "more/far.yang", "\"near\"");
}

Test(schema, a_folder_adds_modules_with_their_features_and_submodules)
{
	write_file("a.yang", "// one\n/* two */ module 'vendor' { yang-version 1.1;\n"
			     "namespace urn:vendor; prefix v; include part;\n"
			     "import ietf-network { prefix nw; } feature colour;\n"
			     "augment /nw:networks { if-feature colour; uses paint; } }");
	write_file("part.yang",
		   "submodule part { yang-version 1.1; belongs-to vendor { prefix v; }\n"
		   "grouping paint { leaf hue { type string; } } }");
	write_file("notes.txt", "not a module");
	write_file(".#a.yang", "an editor's lock");
	load(".");
	cr_assert(has_node("/ietf-network:networks/vendor:hue"));
}

Test(schema, a_module_of_the_same_name_replaces_ours)
{
	write_file("old.yang",
		   HEAD("ietf-l3-te-topology") "revision 2001-01-01; container mine; }");
	load(".");
	cr_assert(has_node("/ietf-l3-te-topology:mine"));
	cr_assert_not(has_node(LINK "/ietf-l3-unicast-topology:l3-link-attributes"
				    "/ietf-l3-te-topology:l3-te-link-attributes"));
}

Test(schema, the_newest_revision_is_implemented_and_older_ones_can_be_imported)
{
	write_file("a.yang", HEAD("a") "import m { prefix m; revision-date 2001-01-01; }\n"
				       "leaf x { type m:old; } }");
	write_file("m@2001-01-01.yang",
		   HEAD("m") "revision 2001-01-01; typedef old { type int8; } }");
	write_file("m@2002-02-02.yang", HEAD("m") "revision 2002-02-02; container new; }");
	load(".");
	cr_assert(has_node("/a:x"));
	cr_assert(has_node("/m:new"));
}

Test(schema, a_syntax_error_names_its_own_file_and_line)
{
	write_file("a.yang", HEAD("a") "import b { prefix b; } }");
	write_file("b.yang", HEAD("b") "\nlief x; }");
	expect_refusal(".", "./b.yang:3: ", "lief");
}

Test(schema, an_error_of_meaning_names_its_file_and_node)
{
	write_file("a.yang", HEAD("a") "container c { leaf x { type absent; } } }");
	expect_refusal(".", "./a.yang: /a:c/x: ", "absent");
}

Test(schema, a_bad_default_names_its_file_and_node)
{
	write_file("a.yang", HEAD("a") "leaf x { type uint8; default 256; } }");
	expect_refusal(".", "./a.yang: /a:x: ", "256");
}

Test(schema, a_bad_augment_names_the_module_that_made_it)
{
	write_file("a.yang", HEAD("a") "import ietf-network { prefix nw; }\n"
				       "augment /nw:networks { leaf x { type absent; } } }");
	expect_refusal(".", "./a.yang: ", "absent");
}

Test(schema, a_bad_default_in_an_augment_names_the_module_that_made_it)
{
	write_file("a.yang",
		   HEAD("a") "import ietf-network { prefix nw; }\n"
			     "augment /nw:networks { leaf x { type uint8; default 256; } } }");
	expect_refusal(".", "./a.yang: /ietf-network:networks/a:x: ", "256");
}

Test(schema, an_import_of_another_revision_names_the_importer)
{
	write_file("a.yang",
		   HEAD("a") "import ietf-network { prefix n; revision-date 2001-01-01; } }");
	expect_refusal(".", "./a.yang: ", "2001-01-01");
}

Test(schema, a_file_that_is_no_module_is_refused)
{
	write_file("a.yang", "\n<html>");
	expect_refusal(".", "./a.yang:2: ", "expected \"module\"");
}

Test(schema, a_missing_folder_is_refused)
{
	expect_refusal("absent", "absent: ", "No such file");
}

Test(schema, a_pipe_is_refused_without_waiting)
{
	cr_assert_eq(mkfifo("a.yang", 0600), 0);
	expect_refusal(".", "./a.yang: ", "not a regular file");
}

static void *
load_in_thread(UNUSED void *argument)
{
	struct error own_error;

	return yang_schema_load(NULL, &own_error);
}

Test(schema, threads_load_at_once)
{
	pthread_t threads[3];

	for (size_t i = 0; i < COUNT_OF(threads); i++)
		cr_assert_eq(pthread_create(&threads[i], NULL, load_in_thread, NULL), 0);
	for (size_t i = 0; i < COUNT_OF(threads); i++) {
		void *result;

		cr_assert_eq(pthread_join(threads[i], &result), 0);
		cr_assert(result);
		ly_ctx_destroy(result);
	}
}
