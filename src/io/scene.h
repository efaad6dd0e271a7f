// What a 3MF package holds, before anything is put in its place.
#pragma once

#include "io/package.h"
#include "io/soup.h"

// Slicers store more than the part: shapes to cut away, and shapes that only steer the printing.
typedef enum { PURPOSE_PART, PURPOSE_NEGATIVE, PURPOSE_MODIFIER, PURPOSE_SUPPORT, PURPOSE_COUNT } Purpose;

// An affine map: where the axes and the origin go.
typedef struct {
    Vec3 x, y, z, origin;
} Placement;

// An item of the build, or a component of an object.
typedef struct {
    int part, id; // of the package, and of the object in that part
    Placement placement;
    Purpose purpose;
    const char *name; // the slicer's, or NULL
} Instance;

typedef LIST(Instance) Instances;

// Some of an object's triangles.
typedef struct {
    int first, count;
    Purpose purpose;
    const char *name; // or NULL
} Volume;

typedef struct {
    int part, id;
    const char *name; // or NULL
    Purpose purpose;
    LIST(Vec3) vertices;
    Ints corners;
    LIST(Volume) volumes; // in order and apart; triangles in none are part of the object too
    Instances components;
} SceneObject;

typedef struct {
    Run *run;
    Arena *arena;
    Package package;
    int root;                  // the part that holds the build
    double unit;               // in millimetres
    LIST(SceneObject) objects; // by part, then by id
    Instances build;
} Scene;

// scene_model.c
// Reads the root model, and those that it refers to.
Status scene_read_models(Scene *scene);
// NULL if there is none.
SceneObject *scene_object(const Scene *scene, int part, int id);

// scene_slicer.c
// Adds the names and purposes that PrusaSlicer, Bambu Studio and their relatives keep in files of their own.
Status scene_read_slicer_notes(Scene *scene);
