#include "hosts/net_address.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size), spelling[NET_ADDRESS_TEXT_SIZE];
    net_address defaults[] = {{"", 0}, {"", 23}, {"127.0.0.1", 0}};
    for (net_address *address = defaults; text && address < defaults + 3; address++) {
        failure why;
        net_address again = {"unset", 0};
        if (net_address_parse(text, address, &why)) {
            net_address_spell(address, spelling);
            if (!net_address_parse(spelling, &again, &why) || again.port != address->port ||
                strcmp(again.name, address->name) != 0) {
                abort();
            }
        }
    }
    free(text);
    return 0;
}
