bin_pced_SOURCES += \
	pced/api/http.c pced/api/http.h \
	pced/api/metrics.c \
	pced/api/token.c pced/api/token.h
