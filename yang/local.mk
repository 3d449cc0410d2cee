libcore_a_SOURCES += \
	yang/bytes.c yang/bytes.h \
	yang/convert.c yang/convert.h \
	yang/data.c yang/data.h \
	yang/deviation.c yang/deviation.h \
	yang/encoding.c yang/encoding.h \
	yang/limits.h \
	yang/name.c yang/name.h \
	yang/read.c yang/read.h \
	yang/report.c yang/report.h \
	yang/scope.c yang/scope.h \
	yang/write.c yang/write.h \
	yang/check/identity.c yang/check/identity.h \
	yang/check/keys.c yang/check/keys.h \
	yang/check/member.c yang/check/member.h \
	yang/check/normalise.c yang/check/normalise.h \
	yang/check/normaliser.c yang/check/normaliser.h \
	yang/check/number.c yang/check/number.h \
	yang/check/older.c yang/check/older.h \
	yang/check/resolve.c \
	yang/check/retired.c yang/check/retired.h \
	yang/check/value.c yang/check/value.h \
	yang/input/cbor.c \
	yang/input/cbor_item.c yang/input/cbor_item.h \
	yang/input/cbor_value.c yang/input/cbor_value.h \
	yang/input/front_end.h \
	yang/input/graph.c yang/input/graph.h \
	yang/input/graph_network.c \
	yang/input/json.c \
	yang/input/json_tidy.c yang/input/json_tidy.h \
	yang/input/source.c yang/input/source.h \
	yang/input/text.c yang/input/text.h \
	yang/input/xml.c \
	yang/output/back_end.h \
	yang/output/cbor.c \
	yang/output/draft29.c yang/output/draft29.h \
	yang/output/escape.c yang/output/escape.h \
	yang/output/json.c \
	yang/output/sink.c yang/output/sink.h \
	yang/output/xml.c \
	yang/rules/conditions.c \
	yang/rules/inherited.c \
	yang/rules/mirror.c yang/rules/mirror.h \
	yang/rules/rules.h \
	yang/rules/structure.c

unit_tests += \
	tests/unit/yang/document.h \
	tests/unit/yang/input_test.c \
	tests/unit/yang/json_test.c \
	tests/unit/yang/normalise_test.c \
	tests/unit/yang/value_test.c
