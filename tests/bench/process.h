/* A real pced on loopback, with its files in the current directory.  All exit on failure. */
#ifndef TESTS_BENCH_PROCESS_H
#define TESTS_BENCH_PROCESS_H

#include <sys/types.h>

#include "base/addr.h"
#include "base/writer.h"

#define PROCESS_TOPOLOGY "topology.json"
#define PROCESS_STATE_DIR "state"

struct process {
	pid_t pid;
	clockid_t cpu; /* covers all of its threads, in the kernel too */
	struct endpoint pcep, http;
};

/* `flags` ends with NULL. */
struct process process_start(const char *program, const char *const *flags);
void process_stop(const struct process *process);

/* A blocking socket; `source` may be NULL. */
int process_connect(const struct endpoint *endpoint, const struct addr *source);

/*
 * For a pced with a state directory.  The first sends a GET, or given JSON a POST; the second takes
 * its socket, and requires success.
 */
int process_request(const struct process *process, const char *path, const char *json);
void process_response(int fd, struct writer *response);

/* Bytes, from a line of /proc/PID/status such as "VmRSS". */
double process_memory(const struct process *process, const char *kind);

#endif
