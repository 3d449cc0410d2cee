libdaemon_a_SOURCES += \
	pced/datastore/commit.c \
	pced/datastore/datastore.c pced/datastore/datastore.h \
	pced/datastore/edit.c pced/datastore/edit.h \
	pced/datastore/entry.c \
	pced/datastore/internal.h \
	pced/datastore/mount.h \
	pced/datastore/owners.c \
	pced/datastore/records.c \
	pced/datastore/review.c \
	pced/datastore/target.c pced/datastore/target.h \
	pced/datastore/tree.c \
	pced/datastore/view.c
