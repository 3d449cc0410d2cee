libcore_a_SOURCES += \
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
	pced/te/request/route.c
