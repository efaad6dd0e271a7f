#include "interrupts.h"

#include <signal.h>
#include <unistd.h>

// Seconds until the process ends in any case: the report may go to a pipe that nobody reads.
enum { GRACE_SECONDS = 10 };

static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};
enum { SIGNAL_COUNT = sizeof SIGNALS / sizeof *SIGNALS };

static volatile sig_atomic_t received;

static void receive(int number) {
    if (received) return;
    received = number;
    alarm(GRACE_SECONDS);
}

static void handle_with(void (*handler)(int)) {
    for (int i = 0; i < SIGNAL_COUNT; i++) {
        struct sigaction old;
        sigaction(SIGNALS[i], NULL, &old);
        if (old.sa_handler != SIG_IGN) signal(SIGNALS[i], handler);
    }
}

void interrupts_put_off(void) { handle_with(receive); }
int interrupt_received(void) { return received; }

int poll_until_interrupt(struct pollfd *files, int count) {
    sigset_t interrupts, before;
    sigemptyset(&interrupts);
    for (int i = 0; i < SIGNAL_COUNT; i++) sigaddset(&interrupts, SIGNALS[i]);
    sigprocmask(SIG_BLOCK, &interrupts, &before);
    const int ready = received ? -1 : ppoll(files, (nfds_t)count, NULL, &before);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return ready;
}

void interrupts_resume(void) {
    handle_with(SIG_DFL);
    if (received) raise(received);
}
