bin_PROGRAMS += bin/pced
bin_pced_SOURCES = \
	pced/daemon.c pced/daemon.h \
	pced/feed/files.c pced/feed/files.h \
	pced/main.c \
	pced/options.c pced/options.h \
	pced/peer/connection.c pced/peer/connection.h \
	pced/peer/listener.c pced/peer/listener.h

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
