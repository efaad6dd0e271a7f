// The meshes in a folder, and the folders of outputs.
#pragma once

typedef struct {
    char **at;
    int count;
} Paths;

// Adds a copy.
void add_path(Paths *paths, const char *path);
void paths_free(Paths *paths);

// Adds the paths that a pattern gives for the names that fit it in the folder of its first `{}`.
void list_fitting(const char *pattern, Paths *paths);
// Adds the files with the ending of a mesh, at any depth, in the order of their names' bytes. It passes over hidden
// names and links to folders. A folder that cannot be listed is added itself, so that it fails as an input.
void list_meshes(const char *folder, Paths *paths);
// Makes those that are missing on the way to a file. If that fails, writing the file will say why.
void make_folders_for(const char *path);
