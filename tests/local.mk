check_PROGRAMS = tests/unit-tests
tests_unit_tests_SOURCES = $(unit_tests) tests/unit/random.h
# Criterion's macros are neither pedantic nor conversion-clean.
tests_unit_tests_CFLAGS = -std=gnu11 -pthread $(WARNINGS) $(HARDEN_CFLAGS) \
	-DSOURCE_DIR='"$(abs_srcdir)"'
tests_unit_tests_LDADD = $(LDADD) -lcriterion -lglpk

check-local: $(check_PROGRAMS) $(bin_PROGRAMS)
	@$(srcdir)/tests/run $(abs_builddir)

EXTRA_DIST += tests/run tests/system
