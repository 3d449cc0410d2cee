libcore_a_SOURCES += \
	ted/estimate.c ted/estimate.h
