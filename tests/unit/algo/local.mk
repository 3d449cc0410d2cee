unit_tests += \
	tests/unit/algo/brute_force.c \
	tests/unit/algo/exact_test.c \
	tests/unit/algo/failure_test.c \
	tests/unit/algo/large_test.c \
	tests/unit/algo/model.c tests/unit/algo/model.h \
	tests/unit/algo/model_snapshot.c
