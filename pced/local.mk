bin_PROGRAMS += bin/pced
bin_pced_SOURCES = pced/main.c
bin_pced_LDADD = libdaemon.a $(LDADD)

# The rest is a library, so that the simulation and the benchmarks run the same code.
noinst_LIBRARIES += libdaemon.a
libdaemon_a_SOURCES = \
	pced/config/complete.c \
	pced/config/file.c \
	pced/config/peer_settings.c pced/config/peer_settings.h \
	pced/config/reload.c \
	pced/config/running.c pced/config/running.h \
	pced/config/settings.c pced/config/settings.h \
	pced/config/users.c pced/config/users.h \
	pced/config/values.c pced/config/values.h \
	pced/daemon.c pced/daemon.h \
	pced/feed/files.c pced/feed/files.h \
	pced/options.c pced/options.h \
	pced/peer/arrival.c \
	pced/peer/connection.c pced/peer/connection.h \
	pced/peer/dialler.c pced/peer/dialler.h \
	pced/peer/handshake.c pced/peer/handshake.h \
	pced/peer/listener.c pced/peer/listener.h \
	pced/peer/statistics.c pced/peer/statistics.h \
	pced/peer/transport.c pced/peer/transport.h \
	pced/secure/md5.c pced/secure/md5.h \
	pced/secure/tls.c pced/secure/tls.h

libcore_a_SOURCES += \
	pcep/starttls.c pcep/starttls.h \
	yang/build.c yang/build.h
dist_yang_DATA += \
	yang/modules/ietf-key-chain.yang \
	yang/modules/ietf-pcep-stats.yang \
	yang/modules/ietf-pcep.yang

bin_PROGRAMS += bin/pcectl
bin_pcectl_SOURCES = \
	pced/ctl/ctl.h \
	pced/ctl/main.c \
	pced/ctl/replacement.c pced/ctl/replacement.h \
	pced/ctl/topology.c pced/ctl/topology.h \
	pced/ctl/topology_check.c \
	pced/ctl/topology_convert.c \
	pced/ctl/topology_diff.c \
	pced/ctl/topology_show.c pced/ctl/topology_show.h \
	pced/ctl/topology_show_output.c
