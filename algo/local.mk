libcore_a_SOURCES += \
	algo/check/back.c \
	algo/check/check.c algo/check/check.h \
	algo/check/order.c \
	algo/check/places.c \
	algo/check/room.c \
	algo/check/verdict.h \
	algo/compute.c algo/compute.h \
	algo/explain/conflict.c \
	algo/explain/explain.c algo/explain/explain.h \
	algo/explain/relax.c \
	algo/explain/remedies.c \
	algo/explain/words.c \
	algo/failure.c algo/failure.h \
	algo/metric.c algo/metric.h \
	algo/optimise.c \
	algo/request.c algo/request.h \
	algo/result.c \
	algo/search/bounded.c \
	algo/search/cheapest.c \
	algo/search/corridor.c \
	algo/search/criteria.c algo/search/criteria.h \
	algo/search/partials.c \
	algo/search/places.c \
	algo/search/progress.c algo/search/progress.h \
	algo/search/query.c algo/search/query.h \
	algo/search/search.c algo/search/search.h \
	algo/several.c \
	algo/solver.c algo/solver.h \
	algo/terms/places.c \
	algo/terms/quantities.c \
	algo/terms/setters.h \
	algo/terms/terms.c algo/terms/terms.h
