/* Times the window from outside, by real key events and by the display's own pixels.
 * tools/bench-window.sh gives it an empty display. */
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/extensions/XTest.h>
#include <X11/keysym.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { STARTS = 9, KEYS = 41, IDLE_SECONDS = 10, BRIGHT = 160 };

static double seconds_of(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static double now(void) {
    return seconds_of(CLOCK_MONOTONIC);
}

static double cpu_seconds(pid_t process) {
    clockid_t clock;
    return clock_getcpuclockid(process, &clock) == 0 ? seconds_of(clock) : 0;
}

static pid_t start(char **command) {
    pid_t process = fork();
    if (process == 0) {
        execv(command[0], command);
        _exit(127);
    }
    if (process < 0) {
        perror("fork");
        exit(1);
    }
    return process;
}

static void stop(pid_t process) {
    kill(process, SIGTERM);
    waitpid(process, NULL, 0);
    usleep(100000);
}

/* Counts the bright pixels of an area, and notes the first. */
static int count_lit(Display *display, XRectangle area, XPoint *first) {
    XImage *image = XGetImage(display, DefaultRootWindow(display), area.x, area.y, area.width,
                              area.height, AllPlanes, ZPixmap);
    int count = 0;
    for (int i = 0; i < area.width * area.height; i++) {
        int x = i % area.width, y = i / area.width;
        if ((XGetPixel(image, x, y) >> 8 & 0xFF) > BRIGHT && count++ == 0 && first) {
            *first = (XPoint){(short)(area.x + x), (short)(area.y + y)};
        }
    }
    XDestroyImage(image);
    return count;
}

static double wait_for_more_light(Display *display, XRectangle area, int before, pid_t process) {
    for (double deadline = now() + 10; count_lit(display, area, NULL) <= before; usleep(500)) {
        if (now() > deadline) {
            fprintf(stderr, "nothing appeared in the window\n");
            stop(process);
            exit(1);
        }
    }
    return now();
}

/* A thin band through the first row's letters, clear of the cursor's underline. */
static XRectangle find_first_row(Display *display, char **command) {
    XRectangle upper_half = {0, 0, 1920, 540};
    pid_t process = start(command);
    wait_for_more_light(display, upper_half, 0, process);
    sleep(1);
    XPoint top = {0};
    count_lit(display, upper_half, &top);
    stop(process);
    return (XRectangle){360, (short)(top.y + 12), 1200, 1};
}

static int compare(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

static double median(double *values, int count) {
    qsort(values, (size_t)count, sizeof *values, compare);
    return values[count / 2];
}

static void time_starts(Display *display, char **command, XRectangle row) {
    double walls[STARTS], cpus[STARTS];
    for (int i = 0; i < STARTS; i++) {
        double began = now();
        pid_t process = start(command);
        walls[i] = wait_for_more_light(display, row, 0, process) - began;
        cpus[i] = cpu_seconds(process);
        stop(process);
    }
    printf("Start to a shell prompt   %.3f s, with %.3f s of CPU (medians of %d)\n",
           median(walls, STARTS), median(cpus, STARTS), STARTS);
}

static void time_idling(pid_t process) {
    double began = now(), used = cpu_seconds(process);
    sleep(IDLE_SECONDS);
    printf("Idle at the prompt        %.1f %% of one core (over %d s)\n",
           100 * (cpu_seconds(process) - used) / (now() - began), IDLE_SECONDS);
}

static void press(Display *display, KeySym key) {
    XTestFakeKeyEvent(display, XKeysymToKeycode(display, key), True, CurrentTime);
    XTestFakeKeyEvent(display, XKeysymToKeycode(display, key), False, CurrentTime);
    XFlush(display);
}

static void time_echoes(Display *display, XRectangle row, pid_t process) {
    double delays[KEYS];
    for (int i = 0; i < KEYS; i++) {
        /* The pauses differ, so that keys fall in every part of a frame. */
        usleep(150000 + 20000 * (unsigned)i / KEYS);
        int before = count_lit(display, row, NULL);
        double began = now();
        press(display, XK_m);
        delays[i] = 1000 * (wait_for_more_light(display, row, before, process) - began);
        usleep(100000);
        press(display, XK_BackSpace);
    }
    double middle = median(delays, KEYS);
    printf("Key to its echo           %.1f ms, %.2f frames (median of %d; the longest %.1f ms)\n",
           middle, middle / 20, KEYS, delays[KEYS - 1]);
}

int main(int argc, char **argv) {
    Display *display = XOpenDisplay(NULL);
    if (argc < 2 || !display) {
        fprintf(stderr, "usage: window_timer PROGRAM [ARG...], with a display of 1920 x 1080\n");
        return 2;
    }
    XRectangle row = find_first_row(display, argv + 1);
    time_starts(display, argv + 1, row);
    pid_t process = start(argv + 1);
    wait_for_more_light(display, row, 0, process);
    sleep(1);
    time_idling(process);
    time_echoes(display, row, process);
    stop(process);
    XCloseDisplay(display);
    return 0;
}
