bin_pcectl_SOURCES += \
	pced/ctl/path.c pced/ctl/path.h \
	pced/ctl/path_constraint.c \
	pced/ctl/path_json.c \
	pced/ctl/path_options.c \
	pced/ctl/path_report.c \
	pced/ctl/path_text.c
