/* Edits, their callbacks, large edits on a narrow back end, and formats. */
#include <event2/event.h>
#include <pthread.h>
#include <sys/stat.h>

#include "tests/unit/store/support.h"

TestSuite(store, .init = make_scratch, .fini = remove_scratch);

static bool
list_key(struct record_bytes key, UNUSED struct record_bytes record, void *keys,
	 UNUSED struct error *why)
{
	wr_printf(keys, "[%.*s]", (int)key.length, key.bytes);
	return true;
}

static void
expect_keys(struct store *store, const char *collection, const char *expected)
{
	struct writer keys = { 0 };

	cr_assert(store_load(store, collection, list_key, &keys, &error));
	cr_assert_str_eq(wr_text(&keys), expected);
	wr_free(&keys);
}

Test(store, changes_apply_in_order_within_their_collection_and_last)
{
	static const char *const keys[] = { "b", "", "\xff\xff", "a/b", "gone" };
	struct store *store = open_store();
	struct store_edit edit = { 0 };
	struct stat file;

	for (size_t i = 0; i < COUNT_OF(keys); i++) {
		store_put(&edit, "lsp", store_text(keys[i]), &note_shape,
			  &(struct note){ .number = 1 });
		put_note(&edit, "lsps", i, 1, 0);
		put_note(&edit, "lsp-names", i, 1, 0);
	}
	store_delete(&edit, "lsp", store_text("gone"));
	store_delete(&edit, "lsp", store_text("never there"));
	store_clear(&edit, "lsps");
	put_note(&edit, "lsps", 9, 1, 0);
	put_note(&edit, "lsps", 9, 7, 0);
	cr_assert(store_commit(store, &edit, NULL, NULL, &error));
	cr_assert(commit_and_wait(store, &edit), "an empty edit is a way to wait");
	store_close(store);

	store = open_store();
	expect_keys(store, "lsp", "[][a/b][b][\xff\xff]");
	expect_keys(store, "lsps", "[00000009]");
	cr_assert_eq(tally_of(store, "lsps").sum, 7);
	cr_assert_eq(tally_of(store, "lsp-names").count, COUNT_OF(keys));
	store_close(store);
	cr_assert(stat(store_path(directory, STORE_FILE).s, &file) == 0 && !(file.st_mode & 077));
}

Test(store, an_invalid_edit_is_refused_whole)
{
	static const uint8_t long_key[STORE_MAX_KEY + 1];
	struct store *store = open_store();
	struct store_edit edit = { 0 };

	put_note(&edit, NOTES, 1, 1, 0);
	put_note(&edit, NOTES, 2, 1, STORE_MAX_RECORD);
	cr_assert_not(commit_and_wait(store, &edit));
	expect_error("larger than 1 MiB");
	store_delete(&edit, NOTES, (struct record_bytes){ long_key, sizeof(long_key) });
	cr_assert_not(commit_and_wait(store, &edit));
	expect_error("key is longer");
	store_clear(&edit, "!format");
	cr_assert_not(commit_and_wait(store, &edit));
	expect_error("collection's name");
	store_put(&edit, NOTES, (struct record_bytes){ long_key, STORE_MAX_KEY }, &note_shape,
		  &(struct note){ .number = 5 });
	cr_assert(commit_and_wait(store, &edit));
	store_close(store);
	cr_assert_eq(stored_notes().sum, 5);
}

static size_t answered;
static pthread_t loop_thread;

static void
on_stored(const struct error *refusal, void *ticket)
{
	cr_assert(!refusal && pthread_equal(pthread_self(), loop_thread));
	cr_assert_eq(*(size_t *)ticket, answered++);
}

/* SQLite's lock on writing holds the thread up, as a slow disk would. */
Test(store, callbacks_run_on_the_loop_in_order_and_waiting_edits_share_a_commit)
{
	static size_t tickets[2000];
	struct event_base *loop = event_base_new();
	struct store *store = store_open(directory, loop, &error);
	uint64_t before = store_read_mark(directory);
	struct store_change change = { STORE_DELETE, store_text("none"), { 0 } };
	struct database rival;

	loop_thread = pthread_self();
	cr_assert(database_open(&rival, store_path(directory, STORE_FILE).s, true, "", &error));
	cr_assert(rival.backend.stage(&rival.backend, &change, &error));
	for (size_t i = 0; i < COUNT_OF(tickets); i++) {
		struct store_edit edit = { 0 };

		tickets[i] = i;
		put_note(&edit, NOTES, 0, i, 10);
		cr_assert(store_commit(store, &edit, on_stored, &tickets[i], &error));
	}
	event_base_loop(loop, EVLOOP_NONBLOCK);
	cr_assert(answered == 0 && store_backlog(store) > 10 * COUNT_OF(tickets));
	database_close(&rival);
	while (answered < COUNT_OF(tickets))
		event_base_loop(loop, EVLOOP_ONCE);
	cr_assert_eq(store_backlog(store), 0);
	cr_assert_leq(store_read_mark(directory), before + 2);
	cr_assert_eq(tally_of(store, NOTES).sum, COUNT_OF(tickets) - 1);
	store_close(store);
	event_base_free(loop);
}

Test(store, two_cannot_share_one)
{
	struct store *store = open_store();

	cr_assert_null(store_open(directory, NULL, &error));
	expect_error("in use by a running pced");
	cr_assert(write_notes(store, 1, 1, 0));
	store_close(store);
	cr_assert_eq(stored_notes().count, 1);
}

static bool
has_journal(void)
{
	struct store_backend *backend = store_open_directory(directory, &error);
	struct writer keys = { 0 };
	bool has_more;

	cr_assert(backend && backend->scan(backend, "!", list_key, &keys, &error));
	has_more = strcmp(wr_text(&keys), "[!format]") != 0;
	wr_free(&keys);
	backend->close(backend);
	return has_more;
}

Test(store, a_large_edit_is_whole_or_absent_wherever_it_is_cut_off)
{
	unsigned left_behind[2] = { 0 };
	uint64_t expected = 0;

	for (unsigned cut = 1, commits = 1; commits + 1 >= cut; cut++) {
		struct narrow narrow = { 0 };
		struct store *store = open_narrow(&narrow, &store_format);
		struct tally tally;
		bool is_made;

		narrow.commits = 0;
		narrow.fails_from = cut;
		is_made = write_notes(store, 300, cut, 4000);
		expected = is_made ? cut : expected;
		commits = narrow.commits;
		store_close(store);
		left_behind[is_made] += has_journal();
		tally = stored_notes();
		cr_assert(tally.count == (expected ? 300 : 0) && tally.sum == 300 * expected);
		cr_assert_not(has_journal());
	}
	cr_assert(left_behind[false] >= 2 && left_behind[true] >= 3);
}

Test(store, nothing_overtakes_a_large_edit_that_is_made_but_not_applied)
{
	struct narrow narrow = { 0 };
	struct store *store = open_narrow(&narrow, &store_format);

	narrow.fails_from = narrow.commits + 4; /* after one chunk, the switch and one part */
	cr_assert(write_notes(store, 300, 1, 0));
	cr_assert_not(write_notes(store, 1, 1000, 0));
	narrow.fails_from = 0;
	cr_assert(write_notes(store, 1, 2, STORE_MAX_RECORD - 16));
	cr_assert_eq(tally_of(store, NOTES).sum, 301);
	store_close(store);
	cr_assert_not(has_journal());
}

static bool
copy_doubled(struct record_bytes key, struct record_bytes record, void *edit, struct error *why)
{
	struct note note;

	if (!record_read(record, &note_shape, NULL, &note, why))
		return false;
	note.number *= 2;
	store_put(edit, NOTES, key, &note_shape, &note);
	return true;
}

static bool
double_notes(struct store *store, struct store_edit *edit, struct error *why)
{
	return store_load(store, NOTES, copy_doubled, edit, why);
}

static bool
give_up(UNUSED struct store *store, struct store_edit *edit, struct error *why)
{
	store_clear(edit, NOTES);
	return error_set(why, "no way");
}

static store_migration *const migrations[] = { double_notes, NULL, double_notes, give_up };

static struct store *
open_as(uint32_t version, unsigned fails_from)
{
	static struct narrow narrow;

	narrow = (struct narrow){ .fails_from = fails_from };
	return open_narrow(&narrow, &(struct store_format){ version, migrations });
}

Test(store, each_migration_takes_effect_once_however_often_it_is_interrupted)
{
	struct store *store = open_as(1, 0);
	unsigned attempts = 0;

	cr_assert(write_notes(store, 200, 1, 0));
	store_close(store);
	while (!(store = open_as(4, ++attempts)))
		expect_error("out of order");
	cr_assert(attempts > 3);
	store_close(store);
	cr_assert_null(open_as(5, 0));
	expect_error("the store stays at format 4: no way");
	store = open_as(4, 0);
	cr_assert_eq(tally_of(store, NOTES).sum, 800);
	store_close(store);
}

Test(store, a_newer_format_is_refused_untouched_even_halfway_there)
{
	struct store *store = open_as(1, 0);
	uint32_t before;

	cr_assert(write_notes(store, 200, 1, 0));
	store_close(store);
	for (unsigned fails_from = 3, round = 0; round < 2; round++, fails_from = 0) {
		store_close(open_as(2, fails_from));
		cr_assert_eq(has_journal(), round == 0);
		before = fingerprint();
		cr_assert_null(open_as(1, 0));
		expect_error("has format 2, and this pced reads up to format 1");
		cr_assert_eq(fingerprint(), before);
	}
}
