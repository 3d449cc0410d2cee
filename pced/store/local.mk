libcore_a_SOURCES += \
	pced/loop.c pced/loop.h \
	pced/store/backend.h \
	pced/store/backup.c pced/store/backup.h \
	pced/store/database.c pced/store/database.h \
	pced/store/directory.c pced/store/directory.h \
	pced/store/edit.c \
	pced/store/format.c \
	pced/store/journal.c pced/store/journal.h \
	pced/store/path_records.c pced/store/path_records.h \
	pced/store/record.h \
	pced/store/record_read.c \
	pced/store/record_write.c \
	pced/store/store.c pced/store/store.h

bin_pcectl_SOURCES += pced/ctl/backup.c

unit_tests += \
	tests/unit/store/faults_test.c \
	tests/unit/store/record_test.c \
	tests/unit/store/store_test.c \
	tests/unit/store/support.c tests/unit/store/support.h

EXTRA_PROGRAMS += tests/bench/store
tests_bench_store_SOURCES = tests/bench/store.c

.PHONY: bench-store
bench-store: tests/bench/store
	@d=$$(mktemp -d store.XXXXXX) && trap 'rm -r "$$d"' EXIT && tests/bench/store "$$d" && du -sh "$$d"
