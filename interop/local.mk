bin_PROGRAMS += bin/pceptest
bin_pceptest_SOURCES = \
	interop/decode/capture.c interop/decode/capture.h \
	interop/decode/command.c \
	interop/decode/flows.c interop/decode/flows.h \
	interop/decode/hex.c interop/decode/hex.h \
	interop/decode/segment.c interop/decode/segment.h \
	interop/decode/stream.c interop/decode/stream.h \
	interop/describe.c interop/describe.h \
	interop/pcc/atlas.c interop/pcc/atlas.h \
	interop/pcc/binding.c interop/pcc/binding.h \
	interop/pcc/command.c \
	interop/pcc/fleet.c interop/pcc/fleet.h \
	interop/pcc/groups.c interop/pcc/groups.h \
	interop/pcc/lsp.c interop/pcc/lsp.h \
	interop/pcc/obey.c interop/pcc/obey.h \
	interop/pcc/orders.c interop/pcc/orders.h \
	interop/pcc/plan.c interop/pcc/plan.h \
	interop/pcc/router.c interop/pcc/router.h \
	interop/pcc/show.c interop/pcc/show.h \
	interop/pcc/spec.c interop/pcc/spec.h \
	interop/pcc/spec_words.c \
	interop/pceptest.c interop/pceptest.h
