#include "tests/bench/process.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "tests/bench/bench.h"

#define LOG "pced.log"
#define MAX_ARGUMENTS 24

struct line {
	char s[512];
};

/* What follows those words in the first whole line that has them; empty if there is none. */
static struct line
find_in(const char *path, const char *words)
{
	FILE *file = fopen(path, "r");
	struct line line, rest = { "" };

	bench_require(file, "cannot read one of pced's files");
	while (!rest.s[0] && fgets(line.s, sizeof(line.s), file)) {
		const char *found = strstr(line.s, words);

		if (found && strchr(found, '\n')) {
			found += strlen(words);
			snprintf(rest.s, sizeof(rest.s), "%.*s", (int)strcspn(found, "\n"), found);
		}
	}
	fclose(file);
	return rest;
}

/* The log goes to a file, as it would in service, and says where pced listens. */
static struct endpoint
read_endpoint(pid_t pid, const char *words)
{
	struct endpoint endpoint;
	struct line line;

	while (line = find_in(LOG, words), !line.s[0]) {
		bench_require(waitpid(pid, NULL, WNOHANG) == 0, "pced did not start");
		sched_yield();
	}
	bench_require(endpoint_parse(line.s, 0, &endpoint), line.s);
	return endpoint;
}

static pid_t
spawn(const char **argv)
{
	int log;
	pid_t pid;

	/* An earlier pced may still be writing to its own. */
	unlink(LOG);
	log = open(LOG, O_WRONLY | O_CREAT, 0644);
	pid = fork();
	bench_require(log >= 0 && pid >= 0, "cannot start pced");
	if (pid == 0) {
		prctl(PR_SET_PDEATHSIG, SIGTERM);
		dup2(log, STDERR_FILENO);
		execv(argv[0], (char **)argv);
		_exit(EXIT_FAILURE);
	}
	close(log);
	return pid;
}

struct process
process_start(const char *program, const char *const *flags)
{
	const char *argv[MAX_ARGUMENTS] = { program, "--topology=" PROCESS_TOPOLOGY,
					    "--listen=127.0.0.1:0", "--restconf=127.0.0.1:0" };
	struct process process;

	for (size_t i = 0; *flags && i + 1 < MAX_ARGUMENTS; i++)
		if (!argv[i])
			argv[i] = *flags++;
	process.pid = spawn(argv);
	process.pcep = read_endpoint(process.pid, "PCEP listening on ");
	process.http = read_endpoint(process.pid, "HTTP listening on ");
	bench_require(clock_getcpuclockid(process.pid, &process.cpu) == 0,
		      "cannot read pced's CPU time");
	return process;
}

void
process_stop(const struct process *process)
{
	kill(process->pid, SIGTERM);
	waitpid(process->pid, NULL, 0);
}

int
process_connect(const struct endpoint *endpoint, const struct addr *source)
{
	int fd = socket(AF_INET, SOCK_STREAM, 0);
	struct sockaddr_storage address;
	socklen_t length;

	if (source) {
		length = endpoint_to_sockaddr(&(struct endpoint){ .addr = *source }, &address);
		bench_require(bind(fd, (struct sockaddr *)&address, length) == 0,
			      "cannot open another socket");
	}
	length = endpoint_to_sockaddr(endpoint, &address);
	bench_require(connect(fd, (struct sockaddr *)&address, length) == 0,
		      "cannot connect to pced");
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
	return fd;
}

int
process_request(const struct process *process, const char *path, const char *json)
{
	int fd = process_connect(&process->http, NULL);

	bench_require(dprintf(fd,
			      "%s %s HTTP/1.0\r\nHost: localhost\r\nAuthorization: Bearer %s\r\n"
			      "Content-Type: application/yang-data+json\r\n"
			      "Content-Length: %zu\r\n\r\n%s",
			      json ? "POST" : "GET", path,
			      find_in(PROCESS_STATE_DIR "/token", "").s, json ? strlen(json) : 0,
			      json ? json : "") > 0,
		      "cannot write to pced");
	return fd;
}

void
process_response(int fd, struct writer *response)
{
	char bytes[4096];
	ssize_t length;

	while ((length = read(fd, bytes, sizeof(bytes))) > 0)
		wr_bytes(response, bytes, (size_t)length);
	close(fd);
	bench_require(strstr(wr_text(response), " 200 OK\r\n"), wr_text(response));
}

double
process_memory(const struct process *process, const char *kind)
{
	char path[32];

	snprintf(path, sizeof(path), "/proc/%d/status", (int)process->pid);
	return 1024 * strtod(find_in(path, kind).s + 1, NULL);
}
