#include "desktop/hush.h"

#include <fcntl.h>
#include <unistd.h>

int hush_begin(void) {
    int errors = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    int nowhere = errors < 0 ? -1 : open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (nowhere >= 0) {
        dup2(nowhere, STDERR_FILENO);
        close(nowhere);
    }
    return errors;
}

void hush_end(int errors) {
    if (errors >= 0) {
        dup2(errors, STDERR_FILENO);
        close(errors);
    }
}
