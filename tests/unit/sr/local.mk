unit_tests += \
	tests/unit/sr/brute.c \
	tests/unit/sr/forwarding_test.c \
	tests/unit/sr/igp.c \
	tests/unit/sr/network.c tests/unit/sr/network.h \
	tests/unit/sr/routers.c \
	tests/unit/sr/snapshot.c
