libcore_a_SOURCES += \
	pced/whatif/compute.c \
	pced/whatif/constraint.c \
	pced/whatif/json.c \
	pced/whatif/options.c \
	pced/whatif/report.c \
	pced/whatif/text.c \
	pced/whatif/whatif.h

libdaemon_a_SOURCES += \
	pced/api/resources/compute_path.c \
	pced/api/resources/status.c

dist_yang_DATA += yang/modules/pced/pced-tools.yang
