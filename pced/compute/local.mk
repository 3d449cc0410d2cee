libdaemon_a_SOURCES += \
	pced/compute/computation.c pced/compute/computation.h \
	pced/compute/grant.c \
	pced/compute/incumbents.c pced/compute/incumbents.h \
	pced/compute/inquiry.c pced/compute/inquiry.h \
	pced/compute/intake.c \
	pced/compute/question.c pced/compute/question.h \
	pced/compute/queue.c pced/compute/queue.h \
	pced/compute/groups.c pced/compute/groups.h \
	pced/compute/slots.c pced/compute/slots.h \
	pced/compute/solution.c pced/compute/solution.h \
	pced/compute/sync.c pced/compute/sync.h \
	pced/compute/workers.c pced/compute/workers.h \
	pced/peer/answers.c pced/peer/answers.h \
	pced/peer/constraints.c \
	pced/peer/demand.c pced/peer/demand.h \
	pced/peer/draft.c pced/peer/draft.h \
	pced/peer/memberships.c pced/peer/memberships.h \
	pced/peer/places.c \
	pced/peer/routes.c pced/peer/routes.h

dist_doc_DATA += docs/requests.md
