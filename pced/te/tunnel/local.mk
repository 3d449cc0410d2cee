libdaemon_a_SOURCES += \
	pced/api/resources/te_lsps.c \
	pced/api/resources/tunnel_actions.c \
	pced/api/resources/tunnel_facts.c pced/api/resources/tunnel_facts.h \
	pced/api/resources/tunnel_paths.c \
	pced/api/resources/tunnels.c \
	pced/te/tunnel/actions.c \
	pced/te/tunnel/associations.c \
	pced/te/tunnel/company.c pced/te/tunnel/company.h \
	pced/te/tunnel/inquiry.c pced/te/tunnel/inquiry.h \
	pced/te/tunnel/leg.c \
	pced/te/tunnel/order.c \
	pced/te/tunnel/plan.c pced/te/tunnel/plan.h \
	pced/te/tunnel/protection.c \
	pced/te/tunnel/roster.c \
	pced/te/tunnel/search.c \
	pced/te/tunnel/spec.c \
	pced/te/tunnel/steer.c \
	pced/te/tunnel/survey.c \
	pced/te/tunnel/tunnel.h \
	pced/te/tunnel/tunnels.c

bin_pcectl_SOURCES += \
	pced/ctl/tunnel.c \
	pced/ctl/tunnel_body.c pced/ctl/tunnel_body.h
