yangdir = $(pkgdatadir)/yang
dist_yang_DATA = \
	yang/modules/ietf-l3-te-topology.yang \
	yang/modules/ietf-l3-unicast-topology.yang \
	yang/modules/ietf-network-topology.yang \
	yang/modules/ietf-network.yang \
	yang/modules/ietf-restconf-monitoring.yang \
	yang/modules/ietf-restconf.yang \
	yang/modules/ietf-routing-types.yang \
	yang/modules/ietf-segment-routing-common.yang \
	yang/modules/ietf-sr-mpls-topology.yang \
	yang/modules/ietf-te-device.yang \
	yang/modules/ietf-te-mpls.yang \
	yang/modules/ietf-te-packet-types.yang \
	yang/modules/ietf-te-path-computation.yang \
	yang/modules/ietf-te-topology-packet.yang \
	yang/modules/ietf-te-topology.yang \
	yang/modules/ietf-te-types.yang \
	yang/modules/ietf-te.yang \
	yang/modules/ietf-yang-patch.yang \
	yang/modules/pced.yang \
	yang/modules/pced/pced-config.yang \
	yang/modules/pced-deviations.yang \
	yang/modules/pced/pced-lsps.yang \
	yang/modules/pced-references.yang \
	yang/modules/pced-restconf.yang \
	yang/modules/pced/pced-state.yang \
	yang/modules/pced/pced-te.yang \
	yang/modules/pced-te-packet.yang \
	yang/modules/pced-te-paths.yang \
	yang/modules/pced-te-tunnels.yang \
	yang/modules/pced/pced-topology.yang \
	yang/modules/pced/pced-tunnels.yang

libcore_a_SOURCES += yang/modules/embedded.h yang/schema.c yang/schema.h yang/schema_walk.c
nodist_libcore_a_SOURCES = yang/modules/embedded.c
CLEANFILES += yang/modules/embedded.c
draft_29 = yang/modules/draft-29.identities yang/modules/draft-29.sed
EXTRA_DIST += yang/modules/embed $(draft_29)

yang/modules/embedded.c: yang/modules/embed yang/modules/local.mk $(dist_yang_DATA) $(draft_29)
	$(AM_V_GEN)$(MKDIR_P) yang/modules && \
		(cd $(srcdir) && $(SHELL) yang/modules/embed $(dist_yang_DATA)) >$@.tmp && \
		mv $@.tmp $@

unit_tests += tests/unit/yang/schema_test.c

EXTRA_PROGRAMS += tests/schema-dump
tests_schema_dump_SOURCES = tests/unit/yang/schema_dump.c
check-local: tests/schema-dump$(EXEEXT)
