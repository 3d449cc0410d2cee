bin_pced_SOURCES += \
	pced/compute/holds.c pced/compute/holds.h \
	pced/compute/ledger.c pced/compute/ledger.h \
	pced/loop.c pced/loop.h \
	pced/lsp/crowding.c \
	pced/lsp/lsp.c pced/lsp/lsp.h \
	pced/lsp/lsps.c pced/lsp/lsps.h \
	pced/lsp/settings.c pced/lsp/settings.h \
	pced/lsp/paths.c \
	pced/lsp/reconcile.c \
	pced/lsp/report.c pced/lsp/report.h \
	pced/lsp/report_paths.c \
	pced/lsp/topology.c \
	pced/lsp/trace.c \
	pced/lsp/update.c \
	pced/peer/dialect.c pced/peer/dialect.h \
	pced/peer/peer.c pced/peer/peer.h
