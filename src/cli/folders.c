#include "folders.h"

#include "messages.h"
#include "paths.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

// Reading a pipe would hold up the batch for ever. A broken link is taken, so that it is reported.
static bool is_mesh(const char *path) {
    static const char *const endings[] = {".stl", ".obj", ".ply", ".3mf"};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        if (strcasecmp(path_dot(path), endings[i]) == 0)
            return is_regular_file(path) || path_facts(path).kind == FOUND_NOTHING;
    return false;
}

void add_path(Paths *paths, const char *path) {
    paths->at = needed(realloc(paths->at, ((size_t)paths->count + 1) * sizeof *paths->at));
    paths->at[paths->count++] = needed(strdup(path));
}

void paths_free(Paths *paths) {
    for (int i = 0; i < paths->count; i++) free(paths->at[i]);
    free(paths->at);
}

static void add_name(void *names, const char *name) { add_path(names, name); }
static int compare_names(const void *a, const void *b) { return strcmp(*(char *const *)a, *(char *const *)b); }

static Errno list_names(const char *folder, Paths *names) {
    const Errno error = folder_list(folder, add_name, names);
    if (names->count) qsort(names->at, (size_t)names->count, sizeof *names->at, compare_names);
    return error;
}

void list_meshes(const char *folder, Paths *paths) {
    Paths names = {0};
    const Errno error = list_names(folder, &names);
    if (error) add_path(paths, folder);
    for (int i = 0; i < names.count && !error; i++) {
        if (names.at[i][0] == '.') continue;
        char *path = path_within(folder, names.at[i]);
        if (is_folder(path) && !path_is_link(path))
            list_meshes(path, paths);
        else if (is_mesh(path))
            add_path(paths, path);
        free(path);
    }
    paths_free(&names);
}

// `shape` is the name in the pattern that has its first `{}`.
static void add_if_fitting(const char *pattern, const char *shape, const char *name, Paths *paths) {
    const size_t before = (size_t)(strstr(shape, PLACEHOLDER) - shape);
    for (size_t length = 1; before + length <= strlen(name); length++) {
        char *filled = pattern_filled(shape, name + before, length),
             *path = pattern_filled(pattern, name + before, length);
        if (strcmp(filled, name) == 0) add_path(paths, path);
        free(filled);
        free(path);
    }
}

void list_fitting(const char *pattern, Paths *paths) {
    const char *first = strstr(pattern, PLACEHOLDER);
    char *head = copy_of(pattern, (size_t)(first - pattern) + strcspn(first, PATH_SEPARATORS));
    char *folder = path_folder(head);
    const char *shape = path_name(head);
    Paths names = {0};
    list_names(folder, &names);
    for (int i = 0; i < names.count; i++)
        if (names.at[i][0] != '.' || *shape == '.') add_if_fitting(pattern, shape, names.at[i], paths);
    paths_free(&names);
    free(folder);
    free(head);
}

void make_folders_for(const char *path) {
    for (const char *slash = path; (slash = strpbrk(slash + 1, PATH_SEPARATORS));) {
        char *folder = copy_of(path, (size_t)(slash - path));
        folder_make(folder);
        free(folder);
    }
}
