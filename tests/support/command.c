#include "support/command.h"

#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { NOT_STARTED = 127, SIGNALLED = 128 };

// A sanitizer would otherwise exit with 1, which is also the program's answer to a bad input.
static const char SCRIPT[] =
    "export PATH=\"$1:$PATH\" LC_ALL=C ASAN_OPTIONS=$ASAN_OPTIONS:exitcode=99 UBSAN_OPTIONS=exitcode=99\n"
    "exec </dev/null >.captured/out 2>.captured/err\n"
    "eval \"$2\"";

Ran shell(const char *line) {
    mkdir(".captured", 0700);
    const pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        signal(SIGPIPE, SIG_DFL);
        execl("/bin/sh", "sh", "-c", SCRIPT, "sh", PROGRAM_FOLDER, line, (char *)NULL);
        _exit(NOT_STARTED);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return (Ran){WIFEXITED(status) ? WEXITSTATUS(status) : SIGNALLED + WTERMSIG(status), load(".captured/out").at,
                 load(".captured/err").at};
}

Ran check_exit(int code, const char *line, const char *file, int at) {
    const Ran ran = shell(line);
    if (ran.code != code) {
        print_error("`%s` exits with %d, not %d: %s\n", line, ran.code, code, ran.err);
        _fail(file, at);
    }
    return ran;
}

void save_plate(const char *path) {
    const Solid *plate = solid_cut(solid_box(30, 20, 10), solid_moved(solid_cylinder(4, 10), vec3(15, 10, 0)));
    save(path, binary_stl(test_arena(), usual_mesh(plate)));
}

const char *listing(void) { return replaced(replaced(shell("ls -A").out, ".captured\n", ""), "\n", " "); }

int count_lines(const char *text) {
    int count = 0;
    for (; *text; text++) count += *text == '\n';
    return count;
}
