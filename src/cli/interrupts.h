// SIGINT, SIGTERM and SIGHUP, put off until a batch has ended its workers and written its report.
#pragma once

#include <poll.h>

// One that the caller ignores stays ignored.
void interrupts_put_off(void);
// The signal that has come, or 0.
int interrupt_received(void);
// As poll without a time-out, but no interrupt can slip in just before it and leave it waiting.
int poll_until_interrupt(struct pollfd *files, int count);
// Lets them end the process again, and does so at once if one has come.
void interrupts_resume(void);
