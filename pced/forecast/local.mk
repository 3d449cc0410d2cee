libdaemon_a_SOURCES += \
	pced/forecast/forecast.c pced/forecast/forecast.h \
	pced/forecast/internal.h \
	pced/forecast/outcome.c \
	pced/forecast/subject.c \
	pced/forecast/topology.c
