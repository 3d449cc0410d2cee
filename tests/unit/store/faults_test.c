/* Death, a full disk and damage, and the way back by a backup. */
#include <signal.h>
#include <sqlite3.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "pced/store/backup.h"
#include "tests/unit/random.h"
#include "tests/unit/store/support.h"

TestSuite(store_faults, .init = make_scratch, .fini = remove_scratch);

#define NOTES_PER_EDIT 200

static int acknowledgements[2];

static void
acknowledge(const struct error *refusal, void *number)
{
	if (refusal || write(acknowledgements[1], number, sizeof(uint64_t)) < 0)
		_exit(1);
}

/* Every edit sets all the notes to its own number, so half an edit shows as a difference. */
static void
write_for_ever(bool is_narrow, uint64_t last)
{
	struct narrow narrow = { 0 };
	struct store *store;
	uint64_t numbers[3];

	acknowledge(NULL, &last);
	store = is_narrow ? open_narrow(&narrow, &store_format)
			  : store_open(directory, NULL, &error);
	while (store) {
		for (size_t i = 0; i < COUNT_OF(numbers); i++) {
			struct store_edit edit = { 0 };

			numbers[i] = ++last;
			for (unsigned key = 0; key < NOTES_PER_EDIT; key++)
				put_note(&edit, NOTES, key, last, 500);
			if (!store_commit(store, &edit, acknowledge, &numbers[i], &error))
				_exit(1);
		}
		store_flush(store);
	}
	_exit(1);
}

/* Returns once it has acknowledged that many edits. */
static pid_t
start_writer(bool is_narrow, unsigned edits, uint64_t *last)
{
	pid_t child;

	cr_assert_eq(pipe(acknowledgements), 0);
	child = fork();
	cr_assert_geq(child, 0);
	if (child == 0)
		write_for_ever(is_narrow, *last);
	close(acknowledgements[1]);
	for (unsigned i = 0; i <= edits; i++)
		cr_assert_eq(read(acknowledgements[0], last, sizeof(*last)), sizeof(*last));
	return child;
}

static void
kill_writer(pid_t child, uint64_t *last)
{
	int status;

	kill(child, SIGKILL);
	cr_assert(waitpid(child, &status, 0) == child && WIFSIGNALED(status) &&
		  WTERMSIG(status) == SIGKILL);
	while (read(acknowledgements[0], last, sizeof(*last)) > 0)
		continue;
	close(acknowledgements[0]);
}

static uint64_t
expect_whole_edit_from(uint64_t acknowledged)
{
	struct tally tally = stored_notes();

	cr_assert(tally.least == tally.most && tally.least >= acknowledged);
	cr_assert_eq(tally.count, tally.most ? NOTES_PER_EDIT : 0);
	return tally.most;
}

Test(store_faults, a_kill_at_any_moment_loses_nothing_acknowledged_and_splits_no_edit)
{
	struct random r = { 5 };
	uint64_t last = 0;

	for (unsigned round = 0; round < 40; round++) {
		bool is_new = round < 10; /* dies while it makes the store */
		pid_t child;

		if (is_new) {
			snprintf(directory, sizeof(directory), "%s/%u", scratch, round);
			last = 0;
		}
		child = start_writer(round % 2, is_new ? 0 : random_in(&r, 0, 4), &last);
		usleep(random_in(&r, 0, 6000)); /* picks the moment, and waits for nothing */
		kill_writer(child, &last);
		last = expect_whole_edit_from(last);
	}
}

static void
limit_files(rlim_t bytes)
{
	struct rlimit limit;

	signal(SIGXFSZ, SIG_IGN);
	cr_assert(getrlimit(RLIMIT_FSIZE, &limit) == 0);
	limit.rlim_cur = MIN(bytes, limit.rlim_max);
	cr_assert(setrlimit(RLIMIT_FSIZE, &limit) == 0);
}

static void
count_refusal(const struct error *refusal, void *count)
{
	*(unsigned *)count += refusal != NULL;
}

Test(store_faults, a_full_disk_refuses_only_what_does_not_fit)
{
	struct store *store = open_store();
	unsigned refused[2] = { 0 };

	limit_files(500000);
	for (unsigned key = 0; key < 20; key++) {
		struct store_edit edit = { 0 };
		bool is_large = key % 7 == 3;

		put_note(&edit, NOTES, key, 1, is_large ? 900000 : 0);
		cr_assert(store_commit(store, &edit, count_refusal, &refused[is_large], &error));
	}
	cr_assert_not(write_notes(store, 1000, 100, 1000));
	expect_error("cannot write");
	expect_error("File too large");
	cr_assert(refused[false] == 0 && refused[true] == 3);
	cr_assert_eq(tally_of(store, NOTES).sum, 17);
	store_close(store);

	store = open_store();
	limit_files(RLIM_INFINITY);
	cr_assert_eq(tally_of(store, NOTES).sum, 17);
	cr_assert(write_notes(store, 1000, 100, 1000));
	store_close(store);
	cr_assert_eq(stored_notes().sum, 100000);
}

Test(store_faults, a_store_that_cannot_be_made_leaves_nothing_in_the_way)
{
	limit_files(5000);
	cr_assert_null(store_open(directory, NULL, &error));
	limit_files(RLIM_INFINITY);
	expect_error("cannot write");
	cr_assert_eq(stored_notes().count, 0);
}

static void
fill(struct store *store)
{
	write_notes(store, 1000, 1, 100);
	write_notes(store, 1000, 2, 100);
}

static struct store_path
make_full_store(void)
{
	struct store *store = open_store();

	fill(store);
	store_close(store);
	return store_path(directory, STORE_FILE);
}

static void
expect_refusal(const char *cause)
{
	struct store_path backup = store_path(scratch, "refused");
	struct store_summary summary;
	uint32_t before = fingerprint();

	cr_assert_null(store_open(directory, NULL, &error));
	expect_error(cause);
	expect_error("pcectl restore");
	cr_assert_not(store_backup(directory, backup.s, &summary, &error));
	cr_assert(access(backup.s, F_OK) != 0);
	cr_assert_eq(fingerprint(), before);
}

Test(store_faults, a_file_that_is_cut_short_or_is_something_else_is_left_alone)
{
	struct store_path file = make_full_store();

	cr_assert(truncate(file.s, 40000) == 0);
	expect_refusal("is damaged");
	overwrite(file.s, 0, "this is no database", 19);
	expect_refusal("is damaged (file is not a database)");
	cr_assert(truncate(file.s, 0) == 0);
	expect_refusal("is damaged (it is empty)");
	cr_assert(unlink(file.s) == 0);
	expect_refusal("is missing");
}

static void
run_sql(const char *path, const char *text)
{
	sqlite3 *db;

	cr_assert(sqlite3_open(path, &db) == SQLITE_OK &&
		  sqlite3_exec(db, text, NULL, NULL, NULL) == SQLITE_OK);
	sqlite3_close(db);
}

Test(store_faults, what_sqlite_finds_nothing_wrong_with_is_refused_too)
{
	struct store_path file = make_full_store();

	run_sql(file.s, "DELETE FROM records WHERE key = CAST('!format' AS BLOB)");
	cr_assert_null(store_open(directory, NULL, &error));
	expect_error("no format version");
	run_sql(file.s,
		"UPDATE records SET record = x'a0' WHERE key = CAST('notes/00000500' AS BLOB)");
	expect_refusal("a record fails its checksum");
	run_sql(file.s, "PRAGMA application_id = 7");
	expect_refusal("not a store of pced");
}

Test(store_faults, a_damaged_or_deleted_log_is_noticed)
{
	struct store_path log = store_path(directory, STORE_LOG);
	struct stat file;

	crash_after(fill);
	cr_assert(stat(log.s, &file) == 0);
	overwrite(log.s, file.st_size - 5000, "damage", 6);
	expect_refusal("lacks its latest writes");
	cr_assert(unlink(log.s) == 0);
	expect_refusal("lacks its latest writes");
}

Test(store_faults, random_damage_is_noticed_or_does_no_harm)
{
	static uint8_t whole[1 << 18];
	struct store_path file = make_full_store();
	FILE *original = fopen(file.s, "r");
	size_t size = fread(whole, 1, sizeof(whole), original);
	struct random r = { 1 };
	unsigned noticed = 0;

	fclose(original);
	cr_assert(size > 100000 && size < sizeof(whole));
	for (unsigned round = 0; round < 300; round++) {
		/* Half of them hit the heads of pages, where the structure is. */
		uint32_t page = random_in(&r, 0, size / 4096 - 1);
		uint32_t at = page * 4096 + random_in(&r, 0, round % 2 ? 4095 : 40);
		struct store *store;
		uint32_t before;

		overwrite(file.s, at, &(uint8_t){ whole[at] ^ 1 << random_in(&r, 0, 7) }, 1);
		before = fingerprint();
		store = store_open(directory, NULL, &error);
		cr_assert(!store || tally_of(store, NOTES).sum == 2000, "byte %u", at);
		noticed += !store;
		store_close(store);
		cr_assert_eq(fingerprint(), before);
		overwrite(file.s, at, &whole[at], 1);
	}
	cr_assert(noticed > 200);
}

Test(store_faults, a_backup_beside_a_writer_is_of_one_moment)
{
	struct store_summary summary;
	uint64_t last = 0, before;
	pid_t child = start_writer(false, 2, &last);
	char name[] = "0";

	before = last;
	for (; name[0] < '5'; name[0]++)
		cr_expect(store_backup(directory, store_path(scratch, name).s, &summary, &error),
			  "%s", error.text);
	cr_expect_not(store_restore(directory, store_path(scratch, "0").s, &summary, &error));
	kill_writer(child, &last);
	expect_error("in use by a running pced");
	expect_whole_edit_from(last);
	for (name[0] = '0'; name[0] < '5'; name[0]++) {
		cr_assert(store_restore(directory, store_path(scratch, name).s, &summary, &error));
		cr_assert_eq(summary.records, NOTES_PER_EDIT);
		before = expect_whole_edit_from(before);
	}
}

static void
write_later(struct store *store)
{
	write_notes(store, 1000, 3, 0);
}

Test(store_faults, a_restore_verifies_first_and_keeps_the_old_store_with_its_log)
{
	struct store_path file = make_full_store(), backup = store_path(scratch, "backup");
	struct store_summary summary, again;
	uint32_t before;

	cr_assert_not(store_backup(directory, file.s, &summary, &error));
	expect_error("part of the store itself");
	cr_assert(store_backup(directory, backup.s, &summary, &error), "%s", error.text);
	crash_after(write_later);
	cr_assert(store_restore(directory, backup.s, &summary, &error), "%s", error.text);
	cr_assert_eq(stored_notes().sum, 2000);

	before = fingerprint();
	overwrite(backup.s, 50000, "damage", 6);
	cr_assert_not(store_restore(directory, backup.s, &again, &error));
	expect_error("backup is damaged");
	cr_assert(fingerprint() == before && !again.set_aside[0]);

	cr_assert(store_restore(directory, store_path(summary.set_aside, STORE_FILE).s, &again,
				&error));
	cr_assert_eq(stored_notes().sum, 3000);
}

Test(store_faults, an_interrupted_restore_is_no_empty_store_and_can_be_run_again)
{
	struct store_path file = make_full_store(), backup = store_path(scratch, "backup");
	struct store_summary summary;

	cr_assert(store_backup(directory, backup.s, &summary, &error));
	cr_assert(rename(file.s, store_path(directory, STORE_RESTORED).s) == 0);
	cr_assert_null(store_open(directory, NULL, &error));
	expect_error("was interrupted");
	cr_assert(store_restore(directory, backup.s, &summary, &error));
	cr_assert_eq(stored_notes().sum, 2000);
}

Test(store_faults, a_backup_that_does_not_fit_spares_the_one_before)
{
	struct store_path backup = store_path(scratch, "backup");
	struct store_summary summary;

	make_full_store();
	cr_assert(store_backup(directory, backup.s, &summary, &error));
	limit_files(50000);
	cr_assert_not(store_backup(directory, backup.s, &summary, &error));
	limit_files(RLIM_INFINITY);
	cr_assert(store_restore(directory, backup.s, &summary, &error));
	cr_assert_eq(summary.records, 1000);
}
