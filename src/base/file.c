#include "base/file.h"

#include "base/platform.h"

#include <errno.h>
#include <string.h>

enum { FIRST_READ_BYTES = 1 << 16, NAME_TRIES = 100 };

// Room for one byte more than there should be shows the end of the file, or that it is over the limit.
static Status read_all(Run *run, Arena *arena, int file, size_t most_bytes, Bytes *bytes) {
    const size_t expected = stream_facts(file).size;
    *bytes = (Bytes){"", 0};
    for (size_t room = expected ? expected + 1 : FIRST_READ_BYTES; expected <= most_bytes; room *= 2) {
        if (room > most_bytes) room = most_bytes + 1;
        char *data = memcpy(NEW(arena, char, room + 1), bytes->at, bytes->size);
        bytes->at = data;
        for (size_t got = 0; bytes->size < room; bytes->size += got) {
            const Errno error = stream_read(file, data + bytes->size, room - bytes->size, &got);
            if (error) return FAIL(run, "cannot read it: %s", strerror(error));
            if (!got) return STATUS_OK;
        }
        if (room > most_bytes) break;
    }
    return FAIL(run, "it is larger than the limit of %zu MiB", most_bytes >> 20);
}

static void close_file(const int *file) {
    if (*file >= 0) stream_close(*file);
}

Status file_read(Run *run, Arena *arena, const char *path, size_t most_bytes, Bytes *bytes) {
    if (strcmp(path, "-") == 0) return read_all(run, arena, STANDARD_INPUT, most_bytes, bytes);
    __attribute__((cleanup(close_file))) const int file = stream_open(path, TO_READ);
    if (file < 0) return FAIL(run, "cannot open it: %s", strerror(errno));
    return read_all(run, arena, file, most_bytes, bytes);
}

static Errno write_and_close(int file, Bytes bytes) {
    if (file < 0) return errno;
    const Errno error = stream_write(file, bytes.at, bytes.size), closing = stream_close(file);
    return error ? error : closing;
}

typedef struct {
    Arena *arena;
    const char *path;
    FileFacts old;
    const Bytes *bytes; // without them it is only tried whether the file could be written
    Errno error;
} Replacement;

static void replace(void *context) {
    Replacement *r = context;
    const int folder = (int)(path_name(r->path) - r->path);
    const char *temporary = NULL;
    int file = -1;
    for (int try = 0; try < NAME_TRIES && file < 0; try++) {
        temporary = arena_format(r->arena, "%.*s.mesh2brep-%d-%d", folder, r->path, process_number(), try);
        file = stream_open(temporary, TO_CREATE);
        if (file < 0 && errno != EEXIST) break;
    }
    if (file >= 0 && r->old.kind == FOUND_FILE) stream_set_permissions(file, r->old.permissions);
    r->error = write_and_close(file, r->bytes ? *r->bytes : (Bytes){0});
    if (!r->error && r->bytes) r->error = path_rename(temporary, r->path);
    if (file >= 0 && (r->error || !r->bytes)) path_remove(temporary);
}

static Errno write_path(Arena *arena, const char *path, const Bytes *bytes) {
    if (strcmp(path, "-") == 0) return bytes ? stream_write(STANDARD_OUTPUT, bytes->at, bytes->size) : 0;
    const FileFacts old = path_facts(path);
    const Errno refusal = old.kind != FOUND_NOTHING ? path_check_writable(path) : old.error == ENOENT ? 0 : old.error;
    if (refusal) return refusal;
    if (old.kind == FOUND_FOLDER) return EISDIR;
    if (old.kind != FOUND_NOTHING && old.kind != FOUND_FILE)
        return bytes ? write_and_close(stream_open(path, TO_WRITE), *bytes) : 0;
    // Replacing a link itself would break it. An interrupt waits until the temporary file is renamed or removed.
    char room[PATH_BYTES];
    Replacement replacement = {arena, path_behind_links(path, room), old, bytes, 0};
    uninterrupted(replace, &replacement);
    return replacement.error;
}

static Status written(Run *run, Errno error) {
    if (error == ENOENT) return FAIL(run, "cannot write it: there is no such folder; make that first");
    return error ? FAIL(run, "cannot write it: %s", strerror(error)) : STATUS_OK;
}

Status file_write(Run *run, const char *path, Bytes bytes) {
    return written(run, write_path(run->arena, path, &bytes));
}
Status file_check_writable(Run *run, const char *path) { return written(run, write_path(run->arena, path, NULL)); }

const char *path_ending(const char *path) {
    const char *name = path_name(path), *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}

const char *path_stem(Arena *arena, const char *path) {
    const char *name = path_name(path);
    return arena_format(arena, "%.*s", (int)(path_ending(path) - name), name);
}
