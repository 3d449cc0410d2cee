# A program of its own, since it replaces the clock.
check_PROGRAMS += tests/simulation
tests_simulation_SOURCES = \
	tests/sim/audit.c \
	tests/sim/class_test.c \
	tests/sim/clock.c tests/sim/clock.h \
	tests/sim/delegation_test.c \
	tests/sim/group_test.c \
	tests/sim/intent_test.c \
	tests/sim/net.c tests/sim/net.h \
	tests/sim/orders.c \
	tests/sim/preempt_test.c \
	tests/sim/reoptimise_test.c \
	tests/sim/router.c tests/sim/router.h \
	tests/sim/scene.c tests/sim/scene.h \
	tests/sim/signalling_test.c \
	tests/sim/snapshot.c \
	tests/sim/storm_test.c \
	tests/sim/world.c tests/sim/world.h
tests_simulation_CFLAGS = $(tests_unit_tests_CFLAGS)
tests_simulation_LDADD = libdaemon.a $(LDADD) -lcriterion
