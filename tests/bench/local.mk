EXTRA_PROGRAMS += tests/bench/search
tests_bench_search_SOURCES = \
	tests/bench/bench.h \
	tests/bench/boost.cc \
	tests/bench/boost_bounded.cc \
	tests/bench/bounded.c \
	tests/bench/daemon.c \
	tests/bench/duel.c \
	tests/bench/fleet.c tests/bench/fleet.h \
	tests/bench/igraph.cc \
	tests/bench/lemon.cc \
	tests/bench/lsps.c \
	tests/bench/main.c \
	tests/bench/measure.c \
	tests/bench/paths.c \
	tests/bench/plain.c \
	tests/bench/process.c tests/bench/process.h \
	tests/bench/report.c \
	tests/bench/segments.c \
	tests/bench/trial.h \
	tests/bench/workload.c
tests_bench_search_LDADD = $(LDADD) -ligraph -llemon
# pced is measured as it ships; the baseline gets every advantage.
AM_CXXFLAGS = -march=native -DNDEBUG -fPIE
EXTRA_DIST += tests/bench/edit_bench.py tests/bench/run.py

EXTRA_PROGRAMS += tests/bench/sets
tests_bench_sets_SOURCES = tests/bench/sets.c

EXTRA_PROGRAMS += tests/bench/import
tests_bench_import_SOURCES = tests/bench/bench.h tests/bench/import.c tests/bench/measure.c
EXTRA_DIST += tests/bench/import_bench.py tests/bench/import_file.py

.PHONY: bench bench-import
bench-import: tests/bench/import bin/pced bin/pcectl
	@python3 -B $(srcdir)/tests/bench/run.py . import

bench: tests/bench/search tests/bench/sets tests/bench/import bin/pced bin/pcectl
	@python3 -B $(srcdir)/tests/bench/run.py . $(PARTS) $(GRAPHS)
