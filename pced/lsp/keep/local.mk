libdaemon_a_SOURCES += \
	pced/lsp/keep/batch.c \
	pced/lsp/keep/bookings.c \
	pced/lsp/keep/entry.h \
	pced/lsp/keep/gate.c \
	pced/lsp/keep/intents.c \
	pced/lsp/keep/keep.c pced/lsp/keep/keep.h \
	pced/lsp/keep/keeper.h \
	pced/lsp/keep/links.c \
	pced/lsp/keep/peers.c \
	pced/lsp/keep/waiters.c pced/lsp/keep/waiters.h

libcore_a_SOURCES += pced/lsp/keep/records.c pced/lsp/keep/records.h
