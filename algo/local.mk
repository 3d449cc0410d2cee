libcore_a_SOURCES += \
	algo/check/check.c algo/check/check.h \
	algo/compute.c algo/compute.h \
	algo/explain.c algo/explain.h \
	algo/failure.c algo/failure.h \
	algo/metric.c algo/metric.h \
	algo/request.c algo/request.h \
	algo/search/bounded.c \
	algo/search/cheapest.c \
	algo/search/corridor.c \
	algo/search/partials.c \
	algo/search/query.c algo/search/query.h \
	algo/search/search.c algo/search/search.h


