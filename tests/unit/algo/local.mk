unit_tests += \
	tests/unit/algo/branch.c \
	tests/unit/algo/brute_force.c \
	tests/unit/algo/check_test.c \
	tests/unit/algo/exact_test.c \
	tests/unit/algo/explain_test.c \
	tests/unit/algo/failure_test.c \
	tests/unit/algo/large_test.c \
	tests/unit/algo/limits_test.c \
	tests/unit/algo/model.c \
	tests/unit/algo/model.h \
	tests/unit/algo/model_snapshot.c \
	tests/unit/algo/oracle.h \
	tests/unit/algo/places.c \
	tests/unit/algo/programme.c \
	tests/unit/algo/programme_test.c \
	tests/unit/algo/question.c \
	tests/unit/algo/question.h \
	tests/unit/algo/several_test.c \
	tests/unit/algo/terms.c \
	tests/unit/algo/trial.c \
	tests/unit/algo/trial.h \
	tests/unit/algo/trial_print.c \
	tests/unit/algo/witness.c
