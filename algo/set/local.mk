libcore_a_SOURCES += \
	algo/set/allot.c \
	algo/set/branch.c \
	algo/set/conflicts.c \
	algo/set/explain_set.c \
	algo/set/explain_split.c \
	algo/set/fill.c \
	algo/set/filter.c algo/set/filter.h \
	algo/set/flow.c algo/set/flow.h \
	algo/set/greedy.c \
	algo/set/options.c \
	algo/set/packing.c algo/set/packing.h \
	algo/set/pairs.c algo/set/pairs.h \
	algo/set/relax.c algo/set/relax.h \
	algo/set/risk.c algo/set/risk.h \
	algo/set/room.c algo/set/room.h \
	algo/set/set.c algo/set/set.h \
	algo/set/sharing.c \
	algo/set/solver.c algo/set/solver.h \
	algo/set/split.c algo/set/splitter.h \
	algo/set/strands.c \
	algo/set/twins.c \
	algo/set/verify.c algo/set/verify.h \
	algo/set/work.c algo/set/work.h

unit_tests += \
	tests/unit/set/brute.c \
	tests/unit/set/cases_test.c \
	tests/unit/set/exact_test.c \
	tests/unit/set/glpk_test.c \
	tests/unit/set/net.c tests/unit/set/net.h
