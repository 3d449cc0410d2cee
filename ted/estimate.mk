libcore_a_SOURCES += \
	ted/estimate.c ted/estimate.h \
	ted/estimate_hierarchy.h \
	ted/estimate_lengths.c \
	ted/estimate_order.c \
	ted/estimate_ruler.c ted/estimate_ruler.h

# The search that the rulers guide.
libcore_a_SOURCES += \
	algo/search/tradeoff.c algo/search/tradeoff.h \
	algo/search/tradeoff_run.h \
	algo/search/tradeoff_survey.c

unit_tests += \
	tests/unit/estimate/network.c tests/unit/estimate/network.h \
	tests/unit/estimate/ruler_test.c \
	tests/unit/estimate/tradeoff_test.c
