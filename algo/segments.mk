libcore_a_SOURCES += \
	algo/check/igp.c \
	algo/check/matrices.c \
	algo/check/segments.c \
	algo/check/trace.c \
	algo/check/walk.h \
	algo/encode.c algo/encode.h \
	algo/route.c algo/route.h \
	algo/search/segments.c
