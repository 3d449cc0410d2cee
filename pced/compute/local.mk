bin_pced_SOURCES += \
	pced/compute/computation.c pced/compute/computation.h \
	pced/compute/inquiry.c pced/compute/inquiry.h \
	pced/compute/queue.c pced/compute/queue.h \
	pced/compute/workers.c pced/compute/workers.h \
	pced/peer/answers.c pced/peer/answers.h \
	pced/peer/demand.c pced/peer/demand.h \
	pced/peer/routes.c pced/peer/routes.h
