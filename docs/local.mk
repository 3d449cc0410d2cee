dist_doc_DATA += \
	README.md \
	docs/architecture.md \
	docs/associations.md \
	docs/configuration.md \
	docs/diversity.md \
	docs/files.md \
	docs/events.md \
	docs/first-topology.md \
	docs/frr.md \
	docs/lsps.md \
	docs/model.md \
	docs/monitoring.md \
	docs/networks.md \
	docs/path-compute.md \
	docs/paths.md \
	docs/pcectl.md \
	docs/pced.md \
	docs/pceptest.md \
	docs/performance.md \
	docs/restconf.md \
	docs/routers.md \
	docs/security.md \
	docs/segment-routing.md \
	docs/sessions.md \
	docs/store.md \
	docs/te-model.md \
	docs/topologies.md \
	docs/tunnels.md \
	docs/users.md \
	docs/yang.md

examplesdir = $(docdir)/examples
dist_examples_DATA = \
	docs/examples/README.md \
	docs/examples/europe.json \
	docs/examples/ladder.json \
	docs/examples/make_europe.py \
	docs/examples/triangle.json
