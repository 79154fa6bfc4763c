/* Line speeds as operating systems know them. */
#pragma once

#include <stdbool.h>
#include <termios.h>

/* The standard speed that a divided crystal stands for, such as 1800 for 1786; else `baud` itself.
 */
int line_speed_nominal(double baud);

/* Sets both directions to the nearest standard speed. */
void line_speed_set(struct termios *modes, double baud);

/* The same on a terminal device, leaving its other modes alone. */
bool line_speed_apply(int descriptor, double baud);
