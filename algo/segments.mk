libcore_a_SOURCES += \
	algo/check/igp.c \
	algo/check/labels.c \
	algo/check/matrices.c \
	algo/check/segments.c \
	algo/check/srv6.c \
	algo/check/trace.c \
	algo/check/walk.h \
	algo/encode.c algo/encode.h \
	algo/route.c algo/route.h \
	algo/search/segments.c \
	algo/search/sr/anycast.c \
	algo/search/sr/fan.c \
	algo/search/sr/mpls.c \
	algo/search/sr/sr.h \
	algo/search/sr/srv6.c \
	algo/search/sr/tight.c
