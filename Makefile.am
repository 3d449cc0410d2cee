# One non-recursive build.  Each folder lists its sources and its unit tests in a local.mk.

WARNINGS = -Wall -Wextra -Wshadow -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wpointer-arith \
	-Wstrict-prototypes -Wmissing-prototypes $(WERROR)
AM_CPPFLAGS = -I$(srcdir) -D_GNU_SOURCE $(LIBEVENT_CFLAGS) $(LIBYANG_CFLAGS) $(YAJL_CFLAGS) \
	$(EXPAT_CFLAGS) $(LIBCBOR_CFLAGS) $(ZLIB_CFLAGS) $(OPENSSL_CFLAGS) $(SQLITE_CFLAGS)
AM_CFLAGS = -std=c11 -pthread $(WARNINGS) -Wpedantic -Wconversion $(HARDEN_CFLAGS)
AM_LDFLAGS = $(HARDEN_LDFLAGS)
ARFLAGS = cr

# Everything below the programs.  Each links only what it uses; nothing is installed.
noinst_LIBRARIES = libcore.a
libcore_a_SOURCES =
LDADD = libcore.a $(LIBEVENT_LIBS) $(LIBYANG_LIBS) $(YAJL_LIBS) $(EXPAT_LIBS) $(LIBCBOR_LIBS) \
	$(ZLIB_LIBS) $(OPENSSL_LIBS) $(SQLITE_LIBS) -lm

bin_PROGRAMS =
EXTRA_PROGRAMS =
CLEANFILES = $(EXTRA_PROGRAMS)
EXTRA_DIST = LICENSE setup.cfg
dist_doc_DATA =
unit_tests =

include base/local.mk
include pcep/local.mk
include yang/modules/local.mk
include yang/local.mk
include ted/local.mk
include ted/estimate.mk
include algo/local.mk
include algo/segments.mk
include algo/set/local.mk
include pced/local.mk
include pced/api/local.mk
include pced/api/events/local.mk
include pced/compute/local.mk
include pced/ctl/local.mk
include pced/datastore/local.mk
include pced/forecast/local.mk
include pced/lsp/local.mk
include pced/lsp/keep/local.mk
include pced/networks/local.mk
include pced/store/local.mk
include pced/te/tunnel/local.mk
include pced/te/model.mk
include pced/whatif/local.mk
include interop/local.mk
include interop/lab.mk
include docs/local.mk
include tests/local.mk
include tests/unit/algo/local.mk
include tests/unit/sr/local.mk
include tests/sim/local.mk
include tests/bench/local.mk
