libdaemon_a_SOURCES += \
	pced/api/events/api.h \
	pced/api/events/events.c pced/api/events/events.h \
	pced/api/events/filter/apply.c \
	pced/api/events/filter/filter.h \
	pced/api/events/filter/names.c \
	pced/api/events/filter/raw.c pced/api/events/filter/raw.h \
	pced/api/events/filter/subtree.c \
	pced/api/events/filter/xpath.c \
	pced/api/events/message.c pced/api/events/message.h \
	pced/api/events/operations.c \
	pced/api/events/patch.c \
	pced/api/events/receiver.c \
	pced/api/events/record.c pced/api/events/record.h \
	pced/api/events/state.c \
	pced/api/events/streams.c pced/api/events/streams.h \
	pced/api/events/subject.c pced/api/events/subject.h \
	pced/api/events/subscription.c pced/api/events/subscription.h \
	pced/api/events/terms.c pced/api/events/terms.h \
	pced/api/events/tracker.c pced/api/events/tracker.h \
	pced/api/events/update.c

bin_pcectl_SOURCES += pced/ctl/watch.c

dist_yang_DATA += \
	yang/modules/ietf-datastores.yang \
	yang/modules/ietf-restconf-subscribed-notifications.yang \
	yang/modules/ietf-subscribed-notifications.yang \
	yang/modules/ietf-yang-push.yang \
	yang/modules/pced/pced-events.yang
