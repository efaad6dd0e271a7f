#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FIRST_READ_BYTES = 1 << 16, NAME_TRIES = 100, MOST_LINKS = 40 };

static Status read_all(Run *run, Arena *arena, int file, size_t most_bytes, Bytes *bytes) {
    struct stat about;
    size_t room = fstat(file, &about) == 0 && about.st_size > 0 ? (size_t)about.st_size + 1 : FIRST_READ_BYTES;
    size_t size = 0;
    char *data = NULL;
    for (; room - 1 <= most_bytes; room = room > most_bytes       ? room + 1
                                          : 2 * room > most_bytes ? most_bytes + 1
                                                                  : 2 * room) {
        char *larger = NEW(arena, char, room + 1);
        data = size ? memcpy(larger, data, size) : larger;
        while (size < room) {
            const ssize_t got = read(file, data + size, room - size);
            if (got < 0 && errno != EINTR) return FAIL(run, "cannot read it: %s", strerror(errno));
            if (got > 0) size += (size_t)got;
            *bytes = (Bytes){data, size};
            if (got == 0) return STATUS_OK;
        }
    }
    return FAIL(run, "it is larger than the limit of %zu MiB", most_bytes >> 20);
}

static void close_file(const int *file) {
    if (*file >= 0) close(*file);
}

Status file_read(Run *run, Arena *arena, const char *path, size_t most_bytes, Bytes *bytes) {
    if (strcmp(path, "-") == 0) return read_all(run, arena, STDIN_FILENO, most_bytes, bytes);
    __attribute__((cleanup(close_file))) const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return FAIL(run, "cannot open it: %s", strerror(errno));
    return read_all(run, arena, file, most_bytes, bytes);
}

// Each of these returns 0 or an errno.
static int write_all(int file, Bytes bytes) {
    for (size_t done = 0; done < bytes.size;) {
        const ssize_t put = write(file, bytes.at + done, bytes.size - done);
        if (put < 0 && errno != EINTR) return errno;
        if (put > 0) done += (size_t)put;
    }
    return 0;
}

static int write_and_close(int file, Bytes bytes) {
    if (file < 0) return errno;
    const int error = write_all(file, bytes);
    return close(file) != 0 && !error ? errno : error;
}

static const char *last_part(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

// Where a chain of symbolic links ends, whether or not a file is there: replacing the link itself would break it.
static const char *link_target(Arena *arena, const char *path) {
    char target[PATH_MAX];
    for (int links = 0; links < MOST_LINKS; links++) {
        const ssize_t length = readlink(path, target, sizeof target);
        if (length <= 0) break;
        const int folder = target[0] == '/' ? 0 : (int)(last_part(path) - path);
        path = arena_format(arena, "%.*s%.*s", folder, path, (int)length, target);
    }
    return path;
}

// Without bytes, this and write_path only try whether they could.
static int replace(Arena *arena, const char *path, const struct stat *old, const Bytes *bytes) {
    const char *temporary = NULL;
    int file = -1;
    for (int try = 0; try < NAME_TRIES && file < 0; try++) {
        temporary = arena_format(arena, "%.*s.mesh2brep-%d-%d", (int)(last_part(path) - path), path, getpid(), try);
        file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file < 0 && errno != EEXIST) break;
    }
    if (file < 0) return errno;
    if (old) fchmod(file, old->st_mode & 0777);
    int error = write_and_close(file, bytes ? *bytes : (Bytes){0});
    if (!error && bytes && rename(temporary, path) != 0) error = errno;
    if (error || !bytes) unlink(temporary);
    return error;
}

static int write_path(Arena *arena, const char *path, const Bytes *bytes) {
    if (strcmp(path, "-") == 0) return bytes ? write_all(STDOUT_FILENO, *bytes) : 0;
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists ? access(path, W_OK) != 0 : errno != ENOENT) return errno;
    if (exists && S_ISDIR(old.st_mode)) return EISDIR;
    if (exists && !S_ISREG(old.st_mode)) return bytes ? write_and_close(open(path, O_WRONLY | O_CLOEXEC), *bytes) : 0;
    // An interrupt waits until the temporary file is renamed or removed.
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const int error = replace(arena, link_target(arena, path), exists ? &old : NULL, bytes);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error;
}

static Status written(Run *run, int error) {
    if (error == ENOENT) return FAIL(run, "cannot write it: there is no such folder; make that first");
    return error ? FAIL(run, "cannot write it: %s", strerror(error)) : STATUS_OK;
}

Status file_write(Run *run, const char *path, Bytes bytes) {
    return written(run, write_path(run->arena, path, &bytes));
}
Status file_check_writable(Run *run, const char *path) { return written(run, write_path(run->arena, path, NULL)); }

const char *path_ending(const char *path) {
    const char *name = last_part(path), *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}

const char *path_stem(Arena *arena, const char *path) {
    const char *name = last_part(path);
    return arena_format(arena, "%.*s", (int)(path_ending(path) - name), name);
}
