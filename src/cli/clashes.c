#include "clashes.h"

#include "messages.h"
#include "paths.h"

#include <stdlib.h>
#include <string.h>

// A file is known by its number, and one that is not there yet by its folder's number and its name.
typedef struct {
    FileFacts facts;
    char *name;
    const FileUse *use;
} Identity;

static Identity identify_missing(const FileUse *use) {
    char room[PATH_BYTES];
    const char *path = path_behind_links(use->path, room);
    char *folder = path_folder(path);
    const FileFacts facts = path_facts(folder);
    free(folder);
    return (Identity){facts, needed(strdup(facts.kind == FOUND_NOTHING ? path : path_name(path))), use};
}

static Identity identify(const FileUse *use) {
    const FileFacts facts =
        is_stream(use->path) ? stream_facts(use->written ? STANDARD_OUTPUT : STANDARD_INPUT) : path_facts(use->path);
    return facts.kind == FOUND_NOTHING ? identify_missing(use) : (Identity){facts, needed(strdup("")), use};
}

static int compare_files(const Identity *a, const Identity *b) {
    if (a->facts.disk != b->facts.disk) return a->facts.disk < b->facts.disk ? -1 : 1;
    if (a->facts.number != b->facts.number) return a->facts.number < b->facts.number ? -1 : 1;
    return path_compare(a->name, b->name);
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
        if (compare_files(&files[i - 1], &files[i]) == 0 && (a->written || b->written) &&
            files[i].facts.kind != FOUND_DEVICE)
            status = refuse(b->written ? b->path : a->path, a, b);
    }
    for (size_t i = 0; i < count; i++) free(files[i].name);
    free(files);
    return status;
}
