#include "support/test.h"

#include "base/file.h"

#include <ftw.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { OPEN_FOLDERS = 8, MOST_FILE_BYTES = 1 << 30 };

static Arena arena, scratch, lasting;
static Run run;
static const char *folder;
static LIST(struct CMUnitTest) tests;

Run *test_run(void) { return &run; }
Arena *test_arena(void) { return &arena; }

static int enter_folder(void **state) {
    (void)state;
    run = (Run){.arena = &arena, .scratch = &scratch};
    const char *parent = getenv("TMPDIR");
    folder = mkdtemp(FORMAT("%s/mesh2brep-test-XXXXXX", parent && *parent == '/' ? parent : "/tmp"));
    return folder ? chdir(folder) : -1;
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place) {
    (void)about, (void)kind, (void)place;
    return remove(path);
}

static int leave_folder(void **state) {
    (void)state;
    const bool removed = chdir("/") == 0 && nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS) == 0;
    arena_free(&arena);
    arena_free(&scratch);
    return removed ? 0 : -1;
}

void add_test(const char *name, CMUnitTestFunction test) {
    PUSH(&lasting, tests, (struct CMUnitTest){name, test, enter_folder, leave_folder, NULL});
}

// An argument picks tests by name, and may hold * and ?.
int main(int argc, char **argv) {
    if (argc > 1) cmocka_set_test_filter(argv[1]);
    const int failed = _cmocka_run_group_tests(argv[0], tests.at, (size_t)tests.count, NULL, NULL);
    return failed == 0 && tests.count > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

void check_near(double actual, double expected, double slack, const char *what, const char *file, int line) {
    if (fabs(actual - expected) <= slack) return;
    print_error("%s is %.12g, not %.12g within %g\n", what, actual, expected, slack);
    _fail(file, line);
}

void check_contains(const char *text, const char *part, const char *file, int line) {
    if (text && strstr(text, part)) return;
    print_error("\"%s\" is not in \"%.500s\"\n", part, text ? text : "");
    _fail(file, line);
}

Bytes bytes_of(const char *text) { return (Bytes){text, strlen(text)}; }
bool same_bytes(Bytes a, Bytes b) { return a.size == b.size && memcmp(a.at, b.at, a.size) == 0; }
bool exists(const char *path) { return access(path, F_OK) == 0; }
const char *source_path(const char *path) { return FORMAT("%s/%s", SOURCE_FOLDER, path); }

const char *replaced(const char *text, const char *from, const char *to) {
    char *copy = NEW(&arena, char, strlen(text) * (strlen(to) + 1) + 1), *end = copy;
    while (*text) {
        if (strncmp(text, from, strlen(from)) == 0) {
            end = stpcpy(end, to);
            text += strlen(from);
        } else {
            *end++ = *text++;
        }
    }
    return copy;
}

const char *save(const char *path, Bytes bytes) {
    if (file_write(&run, path, bytes) != STATUS_OK) fail_msg("%s: %s", path, run.error);
    return path;
}

Bytes load(const char *path) {
    Bytes bytes = {"", 0};
    if (file_read(&run, &arena, path, MOST_FILE_BYTES, &bytes) != STATUS_OK) fail_msg("%s: %s", path, run.error);
    return bytes;
}

int occurrences(const char *text, const char *part) {
    int count = 0;
    for (; (text = strstr(text, part)); text++) count++;
    return count;
}
