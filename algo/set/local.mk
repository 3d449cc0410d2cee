libcore_a_SOURCES += \
	algo/set/memory.c \
	algo/set/set.h
