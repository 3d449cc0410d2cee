libcore_a_SOURCES += \
	pcep/agreement.c \
	pcep/association.c pcep/association.h \
	pcep/auto_bandwidth.c pcep/auto_bandwidth.h \
	pcep/build.c pcep/build.h \
	pcep/capabilities.c pcep/capabilities.h \
	pcep/codes.h \
	pcep/consistency.c pcep/consistency.h \
	pcep/decode.c \
	pcep/encode.c \
	pcep/error_words.c \
	pcep/errors.h \
	pcep/fault.c pcep/fault.h \
	pcep/fields.h \
	pcep/gather.c pcep/gather.h \
	pcep/group.h \
	pcep/group_lsps.c \
	pcep/group_notices.c \
	pcep/group_requests.c \
	pcep/group_responses.c \
	pcep/id_ranges.c pcep/id_ranges.h \
	pcep/layout.h \
	pcep/message.c pcep/message.h \
	pcep/monitoring.c pcep/monitoring.h \
	pcep/objects.c \
	pcep/opening.c pcep/opening.h \
	pcep/policy.c \
	pcep/session.c pcep/session.h \
	pcep/subobjects.c \
	pcep/tlvs.c \
	pcep/tlvs_nested.c \
	pcep/words.c pcep/words.h

unit_tests += \
	tests/unit/pcep/build_test.c \
	tests/unit/pcep/decode_test.c \
	tests/unit/pcep/extensions_test.c \
	tests/unit/pcep/group_test.c \
	tests/unit/pcep/session_test.c \
	tests/unit/pcep/support.c tests/unit/pcep/support.h

EXTRA_DIST += tests/unit/pcep/samples.hex
