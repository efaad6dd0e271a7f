#include "paths.h"

#include "messages.h"

#include <stdlib.h>
#include <string.h>

bool is_stream(const char *path) { return strcmp(path, "-") == 0; }
bool is_pattern(const char *path) { return strstr(path, PLACEHOLDER) != NULL; }
const char *input_name(const char *path) { return is_stream(path) ? "standard input" : path; }

bool is_folder(const char *path) { return !is_stream(path) && path_facts(path).kind == FOUND_FOLDER; }
bool is_regular_file(const char *path) { return !is_stream(path) && path_facts(path).kind == FOUND_FILE; }

char *path_folder(const char *path) {
    char *folder = copy_of(path, (size_t)(path_name(path) - path));
    append(&folder, ".", 1);
    return folder;
}

const char *path_dot(const char *path) {
    const char *name = path_name(path), *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}

char *path_with_ending(const char *path, const char *ending) {
    char *changed = copy_of(path, (size_t)(path_dot(path) - path));
    append(&changed, ".", 1);
    append(&changed, ending, strlen(ending));
    return changed;
}

char *path_within(const char *folder, const char *name) {
    char *path = needed(strdup(folder));
    if (*path_name(folder)) append(&path, "/", 1);
    append(&path, name, strlen(name));
    return path;
}

char *pattern_filled(const char *pattern, const char *name, size_t length) {
    char *path = NULL;
    for (const char *found; (found = strstr(pattern, PLACEHOLDER)); pattern = found + strlen(PLACEHOLDER)) {
        append(&path, pattern, (size_t)(found - pattern));
        append(&path, name, length);
    }
    append(&path, pattern, strlen(pattern));
    return path;
}

char *path_from_pattern(const char *pattern, const char *input) {
    const char *name = is_stream(input) ? "part" : path_name(input);
    return pattern_filled(pattern, name, (size_t)(path_dot(name) - name));
}

// From the root, without links, and with a slash at its end. NULL if it is not there.
static char *real_folder_of(const char *path) {
    char *folder = path_folder(path), real[PATH_BYTES];
    const bool found = path_resolve(folder, real);
    free(folder);
    return found ? path_within(real, "") : NULL;
}

// Two drives of Windows have no root in common.
char *path_between(const char *from, const char *to) {
    if (!is_regular_file(to)) return NULL;
    char *start = real_folder_of(from), *end = real_folder_of(to), *path = NULL;
    size_t shared = 0;
    for (size_t i = 0; start && end && start[i] && start[i] == end[i]; i++)
        if (start[i] == '/') shared = i + 1;
    if (shared) {
        for (const char *at = start + shared; *at; at++)
            if (*at == '/') append(&path, "../", 3);
        append(&path, end + shared, strlen(end + shared));
        append(&path, path_name(to), strlen(path_name(to)));
    }
    free(start);
    free(end);
    return path;
}
