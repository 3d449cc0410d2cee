libdaemon_a_SOURCES += \
	pced/api/body.c pced/api/body.h \
	pced/api/contact.c pced/api/contact.h \
	pced/api/envelope.c pced/api/envelope.h \
	pced/api/errors.c pced/api/errors.h \
	pced/api/exchange.c pced/api/exchange.h \
	pced/api/guard/audit.c pced/api/guard/audit.h \
	pced/api/guard/guard.c pced/api/guard/guard.h \
	pced/api/guard/identify.c \
	pced/api/http.c pced/api/http.h \
	pced/api/media.c pced/api/media.h \
	pced/api/metrics/metrics.h \
	pced/api/metrics/scrape.c \
	pced/api/metrics/text.c \
	pced/api/metrics/totals.c \
	pced/api/operation.c \
	pced/api/preconditions.c pced/api/preconditions.h \
	pced/api/query.c pced/api/query.h \
	pced/api/read/fields.c \
	pced/api/read/get.c \
	pced/api/read/module.c \
	pced/api/read/selection.c pced/api/read/selection.h \
	pced/api/read/source.c pced/api/read/source.h \
	pced/api/read/stream.c pced/api/read/stream.h \
	pced/api/resource.c pced/api/resource.h \
	pced/api/resources/all.h \
	pced/api/resources/counters.c pced/api/resources/counters.h \
	pced/api/resources/entity.c \
	pced/api/resources/library.c \
	pced/api/resources/links.c \
	pced/api/resources/lsp_facts.c pced/api/resources/lsp_facts.h \
	pced/api/resources/lsp_groups.c pced/api/resources/lsp_groups.h \
	pced/api/resources/lsp_operations.c \
	pced/api/resources/lsp_walk.c pced/api/resources/lsp_walk.h \
	pced/api/resources/lsps.c \
	pced/api/resources/names.c pced/api/resources/names.h \
	pced/api/resources/peers.c \
	pced/api/resources/places.c pced/api/resources/places.h \
	pced/api/resources/roll.c pced/api/resources/roll.h \
	pced/api/restconf.c pced/api/restconf.h \
	pced/api/token.c pced/api/token.h \
	pced/api/write/patch.c \
	pced/api/write/plain.c \
	pced/api/write/preview.c \
	pced/api/write/write.c pced/api/write/write.h

bin_pcectl_SOURCES += \
	pced/api/contact.c \
	pced/api/token.c \
	pced/ctl/client.c pced/ctl/client.h \
	pced/ctl/link.c \
	pced/ctl/lsp.c \
	pced/ctl/peer.c \
	pced/ctl/remote.c pced/ctl/remote.h \
	pced/ctl/view.c pced/ctl/view.h \
	pced/secure/tls.c
