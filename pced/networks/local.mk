libdaemon_a_SOURCES += \
	pced/api/resources/network_edits.c \
	pced/api/resources/networks.c \
	pced/api/resources/te_device.c pced/api/resources/te_device.h \
	pced/networks/amendment.c pced/networks/amendment.h \
	pced/networks/atlas.c pced/networks/atlas.h \
	pced/networks/import.c \
	pced/networks/live.c pced/networks/live.h \
	pced/networks/networks.c pced/networks/networks.h \
	pced/networks/pack.c pced/networks/pack.h \
	pced/networks/preview.c \
	pced/networks/records.c \
	pced/networks/revision.h \
	pced/networks/sheet.c pced/networks/sheet.h \
	pced/networks/steps.c
