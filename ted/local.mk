libcore_a_SOURCES += \
	ted/algorithms.c ted/algorithms.h \
	ted/builder.c ted/builder.h \
	ted/describe.h \
	ted/describe/algorithms.c \
	ted/describe/describe.c \
	ted/describe/link.c \
	ted/describe/matrix.c \
	ted/describe/network.c \
	ted/describe/node.c \
	ted/describe/parts.c \
	ted/describe/say.h \
	ted/describe/sources.c \
	ted/describe/values.c \
	ted/detail.h \
	ted/diff.c ted/diff.h \
	ted/draft/adjacency_sids.c \
	ted/draft/algorithms.c \
	ted/draft/bundle.c \
	ted/draft/copy.c \
	ted/draft/draft.h \
	ted/draft/ends.c \
	ted/draft/globals.c \
	ted/draft/halves.c \
	ted/draft/inherit.c \
	ted/draft/join.c \
	ted/draft/layers.c \
	ted/draft/layout.c \
	ted/draft/links.c \
	ted/draft/matrix.c \
	ted/draft/names.c \
	ted/draft/nodes.c \
	ted/draft/origins.c \
	ted/draft/prefix_sids.c \
	ted/draft/resources.c \
	ted/draft/srv6_index.c \
	ted/draft/srv6_sids.c \
	ted/draft/state.c \
	ted/draft/templates.c \
	ted/draft/twins.c \
	ted/draft/warn.c \
	ted/facts.c ted/facts.h \
	ted/gauges.c ted/gauges.h \
	ted/globals.c ted/globals.h \
	ted/graph.c ted/graph.h \
	ted/import.c ted/import.h \
	ted/import/algorithms.c \
	ted/import/bandwidth.c \
	ted/import/importer.h \
	ted/import/labels.c \
	ted/import/link.c \
	ted/import/matrix.c \
	ted/import/network.c \
	ted/import/node.c \
	ted/import/sources.c \
	ted/import/sr.c \
	ted/import/underlay.c \
	ted/import/values.c \
	ted/label_set.c ted/label_set.h \
	ted/labels.c ted/labels.h \
	ted/lint.h \
	ted/lint/algorithms.c \
	ted/lint/bandwidth.c \
	ted/lint/checks.h \
	ted/lint/duplicates.c \
	ted/lint/lint.c \
	ted/lint/references.c \
	ted/lint/shape.c \
	ted/lint/sr.c \
	ted/match.c \
	ted/resource.c ted/resource.h \
	ted/snapshot.c ted/snapshot.h \
	ted/srv6.c ted/srv6.h \
	ted/template.c ted/template.h \
	ted/values.h

unit_tests += \
	tests/unit/ted/hierarchy_test.c \
	tests/unit/ted/snapshot_test.c \
	tests/unit/ted/import_test.c \
	tests/unit/ted/inherit_test.c \
	tests/unit/ted/labels_test.c \
	tests/unit/ted/resource_test.c \
	tests/unit/ted/topology.h
