#include "pced/peer/transport.h"

#include <errno.h>
#include <linux/sockios.h>
#include <linux/tcp.h>
#include <netinet/in.h>
#include <openssl/err.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const char closed[] = "the peer closed the connection";

static ssize_t
plain_result(struct transport *transport, ssize_t result)
{
	if (result > 0)
		return result;
	if (result < 0 && (errno == EAGAIN || errno == EINTR))
		return TRANSPORT_BLOCKED;
	transport->failure = result == 0 ? closed : strerror(errno);
	return TRANSPORT_LOST;
}

static ssize_t
tls_result(struct transport *transport, bool ok, const size_t *moved)
{
	int cause = SSL_get_error(transport->tls, ok);

	if (ok)
		return (ssize_t)*moved;
	if (cause == SSL_ERROR_WANT_READ || cause == SSL_ERROR_WANT_WRITE)
		return TRANSPORT_BLOCKED;
	transport->failure = cause == SSL_ERROR_ZERO_RETURN ? closed : tls_failure();
	return TRANSPORT_LOST;
}

ssize_t
transport_read(struct transport *transport, void *bytes, size_t size)
{
	size_t moved;

	if (!transport->tls)
		return plain_result(transport, recv(transport->fd, bytes, size, 0));
	ERR_clear_error();
	return tls_result(transport, SSL_read_ex(transport->tls, bytes, size, &moved), &moved);
}

ssize_t
transport_write(struct transport *transport, const void *bytes, size_t length)
{
	size_t moved;

	/* MSG_EOR keeps the kernel from joining pieces, and cutting them elsewhere. */
	if (!transport->tls)
		return plain_result(transport,
				    send(transport->fd, bytes, length, MSG_NOSIGNAL | MSG_EOR));
	ERR_clear_error();
	return tls_result(transport, SSL_write_ex(transport->tls, bytes, length, &moved), &moved);
}

void
transport_finish(struct transport *transport)
{
	if (transport->tls && SSL_is_init_finished(transport->tls) &&
	    !(SSL_get_shutdown(transport->tls) & SSL_SENT_SHUTDOWN))
		SSL_shutdown(transport->tls);
	shutdown(transport->fd, SHUT_WR);
}

void
transport_close(struct transport *transport)
{
	SSL_free(transport->tls);
	if (transport->fd >= 0)
		close(transport->fd);
	transport->tls = NULL;
	transport->fd = -1;
}

/* Kernels before 5.4 give a shorter struct, without the window. */
size_t
transport_window(const struct transport *transport)
{
	struct tcp_info info;
	socklen_t length = sizeof(info);
	int queued;

	if (ioctl(transport->fd, SIOCOUTQ, &queued) != 0 ||
	    getsockopt(transport->fd, IPPROTO_TCP, TCP_INFO, &info, &length) != 0 ||
	    length < offsetof(struct tcp_info, tcpi_snd_wnd) + sizeof(info.tcpi_snd_wnd))
		return SIZE_MAX;
	return info.tcpi_snd_wnd - MIN(info.tcpi_snd_wnd, (size_t)queued);
}

struct addr
transport_local_addr(const struct transport *transport)
{
	struct sockaddr_storage address;
	socklen_t length = sizeof(address);

	if (getsockname(transport->fd, (struct sockaddr *)&address, &length) != 0)
		return (struct addr){ 0 };
	return endpoint_from_sockaddr((struct sockaddr *)&address).addr;
}
