/* Preloaded into SIMH 3.8, which would otherwise open its console port to the whole network. */
#include <netinet/in.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

__attribute__((visibility("default"))) int
loopback_bind(int descriptor, const struct sockaddr *address, socklen_t size) __asm__("bind");

int loopback_bind(int descriptor, const struct sockaddr *address, socklen_t size) {
    struct sockaddr_in loopback;
    if (address->sa_family == AF_INET && size == sizeof loopback) {
        memcpy(&loopback, address, size);
        loopback.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
        address = (const struct sockaddr *)&loopback;
    }
    return (int)syscall(SYS_bind, descriptor, address, size);
}
