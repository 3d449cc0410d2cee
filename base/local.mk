libcore_a_SOURCES += \
	base/addr.c base/addr.h \
	base/arena.c base/arena.h \
	base/clock.h \
	base/error.c base/error.h \
	base/heap.h \
	base/histogram.h \
	base/json.c base/json.h \
	base/list.h \
	base/log.c base/log.h \
	base/program.c base/program.h \
	base/reader.h \
	base/table.c base/table.h \
	base/units.c base/units.h \
	base/util.h \
	base/vec.c base/vec.h \
	base/writer.c base/writer.h

unit_tests += \
	tests/unit/base/addr_test.c \
	tests/unit/base/bytes_test.c \
	tests/unit/base/containers_test.c \
	tests/unit/base/units_test.c
