libcore_a_SOURCES += \
	pced/te/globals/filed.c \
	pced/te/globals/globals.c pced/te/globals/globals.h \
	pced/te/request/ends.c \
	pced/te/request/groups.c \
	pced/te/request/hops.c \
	pced/te/request/metrics.c \
	pced/te/request/parts.h \
	pced/te/request/path.c pced/te/request/path.h \
	pced/te/request/reader.c pced/te/request/reader.h \
	pced/te/request/reservation.c \
	pced/te/request/result.c pced/te/request/result.h \
	pced/te/request/route.c \
	pced/te/request/segments.c

libdaemon_a_SOURCES += \
	pced/te/call/batch.c \
	pced/te/call/call.c pced/te/call/call.h \
	pced/te/call/items.c \
	pced/te/call/kept.c pced/te/call/kept.h \
	pced/te/call/operation.h \
	pced/te/call/response.c \
	pced/te/call/roles.c \
	pced/te/call/sets.c \
	pced/te/call/stored.c pced/te/call/stored.h \
	pced/te/globals/owners.c pced/te/globals/owners.h \
	pced/te/globals/resources.c
