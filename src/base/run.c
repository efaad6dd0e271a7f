#include "base/run.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void run_set_error(Run *run, const char *format, ...) {
    char text[sizeof run->error]; // the arguments may include the previous error
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    memcpy(run->error, text, strlen(text) + 1);
}
