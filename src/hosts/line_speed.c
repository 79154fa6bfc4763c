#include "hosts/line_speed.h"

#include <math.h>
#include <stddef.h>

typedef struct standard_speed {
    int baud;
    speed_t code;
} standard_speed;

static const standard_speed speeds[] = {
    {50, B50},       {75, B75},         {110, B110},       {134, B134},     {150, B150},
    {200, B200},     {300, B300},       {600, B600},       {1200, B1200},   {1800, B1800},
    {2400, B2400},   {4800, B4800},     {9600, B9600},     {19200, B19200}, {38400, B38400},
    {57600, B57600}, {115200, B115200}, {230400, B230400},
};

static standard_speed nearest(double baud) {
    size_t i = 0;
    while (i + 1 < sizeof speeds / sizeof *speeds &&
           baud * baud > (double)speeds[i].baud * speeds[i + 1].baud) {
        i++;
    }
    return speeds[i];
}

int line_speed_nominal(double baud) {
    int standard = nearest(baud).baud;
    return fabs(baud / standard - 1) < 0.025 ? standard : (int)lround(baud);
}

void line_speed_set(struct termios *modes, double baud) {
    cfsetspeed(modes, nearest(baud).code);
}

bool line_speed_apply(int descriptor, double baud) {
    struct termios modes;
    if (tcgetattr(descriptor, &modes) != 0) {
        return false;
    }
    if (cfgetospeed(&modes) == nearest(baud).code) {
        return true;
    }
    line_speed_set(&modes, baud);
    return tcsetattr(descriptor, TCSANOW, &modes) == 0;
}
