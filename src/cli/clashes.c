#include "clashes.h"

#include "messages.h"
#include "paths.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// A file is known by its inode, and one that is not there yet by its folder's inode and its name.
typedef struct {
    dev_t device;
    ino_t inode;
    char *name;
    bool shareable; // nothing is lost by using a terminal or /dev/null twice, or a socket both ways
    const FileUse *use;
} Identity;

static Identity identify_missing(const FileUse *use) {
    char *path = path_behind_links(use->path), *folder = NULL;
    append(&folder, path, (size_t)(path_name(path) - path));
    append(&folder, ".", 1);
    struct stat about;
    Identity identity = {.name = path, .use = use};
    if (stat(folder, &about) == 0) {
        identity = (Identity){about.st_dev, about.st_ino, needed(strdup(path_name(path))), false, use};
        free(path);
    }
    free(folder);
    return identity;
}

static Identity identify(const FileUse *use) {
    struct stat about;
    const int stream = use->written ? STDOUT_FILENO : STDIN_FILENO;
    if ((is_stream(use->path) ? fstat(stream, &about) : stat(use->path, &about)) != 0) return identify_missing(use);
    return (Identity){about.st_dev, about.st_ino, needed(strdup("")), S_ISCHR(about.st_mode) || S_ISSOCK(about.st_mode),
                      use};
}

static int compare_files(const Identity *a, const Identity *b) {
    if (a->device != b->device) return a->device < b->device ? -1 : 1;
    if (a->inode != b->inode) return a->inode < b->inode ? -1 : 1;
    return strcmp(a->name, b->name);
}

static int compare_uses(const void *first, const void *second) {
    const Identity *a = first, *b = second;
    const int order = compare_files(a, b);
    return order ? order : (a->use > b->use) - (a->use < b->use);
}

static M2bStatus refuse(const char *name, const FileUse *a, const FileUse *b) {
    return complain(M2B_USAGE, "%s would be both %s%s and %s%s", name, a->role, a->owner, b->role, b->owner);
}

static M2bStatus refuse_shared_streams(const FileUse *uses, size_t count) {
    const FileUse *reader = NULL, *writer = NULL;
    for (const FileUse *use = uses; use < uses + count; use++) {
        if (!is_stream(use->path)) continue;
        const FileUse **earlier = use->written ? &writer : &reader;
        if (*earlier) return refuse(use->written ? "standard output" : "standard input", *earlier, use);
        *earlier = use;
    }
    return M2B_OK;
}

M2bStatus refuse_clashes(const FileUse *uses, size_t count) {
    M2bStatus status = refuse_shared_streams(uses, count);
    Identity *files = needed(calloc(count, sizeof *files));
    for (size_t i = 0; i < count; i++) files[i] = identify(&uses[i]);
    qsort(files, count, sizeof *files, compare_uses);
    for (size_t i = 1; i < count && status == M2B_OK; i++) {
        const FileUse *a = files[i - 1].use, *b = files[i].use;
        if (compare_files(&files[i - 1], &files[i]) == 0 && (a->written || b->written) && !files[i].shareable)
            status = refuse(b->written ? b->path : a->path, a, b);
    }
    for (size_t i = 0; i < count; i++) free(files[i].name);
    free(files);
    return status;
}
