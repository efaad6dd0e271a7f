#include "paths.h"

#include "messages.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

static const char PLACEHOLDER[] = "{}";

bool is_stream(const char *path) { return strcmp(path, "-") == 0; }
bool is_pattern(const char *path) { return strstr(path, PLACEHOLDER) != NULL; }
const char *input_name(const char *path) { return is_stream(path) ? "standard input" : path; }

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_dot(const char *path) {
    const char *name = path_name(path), *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}

char *path_with_ending(const char *path, const char *ending) {
    char *changed = NULL;
    append(&changed, path, (size_t)(path_dot(path) - path));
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

char *path_from_pattern(const char *pattern, const char *input) {
    const char *name = is_stream(input) ? "part" : path_name(input);
    char *path = NULL;
    for (const char *found; (found = strstr(pattern, PLACEHOLDER)); pattern = found + strlen(PLACEHOLDER)) {
        append(&path, pattern, (size_t)(found - pattern));
        append(&path, name, (size_t)(path_dot(name) - name));
    }
    append(&path, pattern, strlen(pattern));
    return path;
}

char *wildcard_from_pattern(const char *pattern) {
    char *escaped = NULL;
    for (const char *at = pattern; *at; at++) {
        append(&escaped, "\\", strchr("*?[\\", *at) != NULL);
        append(&escaped, at, 1);
    }
    char *wildcard = path_from_pattern(needed(escaped), "*");
    free(escaped);
    return wildcard;
}

char *path_behind_links(const char *path) {
    char *reached = needed(strdup(path)), target[PATH_MAX];
    for (int links = 0; links < MOST_LINKS; links++) {
        const ssize_t length = readlink(reached, target, sizeof target);
        if (length <= 0) break;
        reached[target[0] == '/' ? 0 : path_name(reached) - reached] = '\0';
        append(&reached, target, (size_t)length);
    }
    return reached;
}

// From the root, without links, and with a slash at its end. NULL if it is not there.
static char *real_folder_of(const char *path) {
    char *folder = NULL;
    append(&folder, path, (size_t)(path_name(path) - path));
    append(&folder, ".", 1);
    char *real = realpath(folder, NULL);
    if (real && *path_name(real)) append(&real, "/", 1);
    free(folder);
    return real;
}

char *path_between(const char *from, const char *to) {
    struct stat about;
    if (is_stream(to) || stat(to, &about) != 0 || !S_ISREG(about.st_mode)) return NULL;
    char *start = real_folder_of(from), *end = real_folder_of(to), *path = NULL;
    if (start && end) {
        size_t shared = 0;
        for (size_t i = 0; start[i] && start[i] == end[i]; i++)
            if (start[i] == '/') shared = i + 1;
        for (const char *at = start + shared; *at; at++)
            if (*at == '/') append(&path, "../", 3);
        append(&path, end + shared, strlen(end + shared));
        append(&path, path_name(to), strlen(path_name(to)));
    }
    free(start);
    free(end);
    return path;
}
