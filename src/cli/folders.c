#include "folders.h"

#include "messages.h"
#include "paths.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

bool is_folder(const char *path) {
    struct stat about;
    return !is_stream(path) && stat(path, &about) == 0 && S_ISDIR(about.st_mode);
}

// Reading a pipe would hold up the batch for ever. A broken link is taken, so that it is reported.
static bool is_mesh(const char *path) {
    static const char *const endings[] = {".stl", ".obj", ".ply", ".3mf"};
    struct stat about;
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        if (strcasecmp(path_dot(path), endings[i]) == 0) return stat(path, &about) != 0 || S_ISREG(about.st_mode);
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

static int is_visible(const struct dirent *entry) { return entry->d_name[0] != '.'; }

void list_meshes(const char *folder, Paths *paths) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_visible, alphasort);
    if (count < 0) add_path(paths, folder);
    for (int i = 0; i < count; i++) {
        char *path = path_within(folder, entries[i]->d_name);
        struct stat about;
        if (lstat(path, &about) == 0 && S_ISDIR(about.st_mode))
            list_meshes(path, paths);
        else if (is_mesh(path))
            add_path(paths, path);
        free(path);
        free(entries[i]);
    }
    free(entries);
}

void make_folders_for(const char *path) {
    char *folder = needed(strdup(path));
    for (char *slash = folder; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(folder, 0777);
        *slash = '/';
    }
    free(folder);
}
