// What a 3MF package holds, before anything is put in its place.
#pragma once

#include "mesh/io/package.h"
#include "mesh/io/placement.h"
#include "mesh/io/soup.h"

// Slicers store more than the part: shapes to cut away, and shapes that only steer the printing.
typedef enum { PURPOSE_PART, PURPOSE_NEGATIVE, PURPOSE_MODIFIER, PURPOSE_SUPPORT, PURPOSE_COUNT } Purpose;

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

// A round hole that lets the resin out of a print. Its radius and depth are millimetres however the object is scaled.
typedef struct {
    Vec3 mouth, inwards;
    double radius, depth;
} Drain;

// A drain hole is bored from this far above its mouth, so that it clears a curved surface. In millimetres.
static const double DRAIN_STICK_OUT = 1;

typedef struct {
    int part, id;
    double unit;      // of its model, in millimetres
    const char *name; // or NULL
    Purpose purpose;
    LIST(Vec3) vertices;
    Ints corners;
    LIST(Volume) volumes; // in order and apart; triangles in none are part of the object too
    Instances components;
    LIST(Drain) drains;
    const char *unread; // what it has of an extension in place of triangles or beside them, or NULL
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

// scene_drains.c
// Adds the drain holes that PrusaSlicer keeps in a file of its own.
Status scene_read_drains(Scene *scene);
