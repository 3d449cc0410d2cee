bin_pcectl_SOURCES += \
	pced/ctl/path.c pced/ctl/path.h \
	pced/ctl/path_options.c \
	pced/ctl/path_output.c
