// Triangles as a file has them, in any orientation. Only corners that are exactly equal share a point.
#pragma once

#include "base/config.h"
#include "base/text.h"
#include "base/vec.h"
#include "mesh/io/shards.h"

enum { MOST_TRIANGLES = 100000000 };
// Fourth powers of lengths between these two stay well inside the range of a double.
static const double LARGEST_COORDINATE = 1e12, SMALLEST_PART = 1e-6;

// A run of triangles that the file sets off from the others. It ends where the next begins.
typedef struct {
    const char *name; // UTF-8, or NULL
    int first;        // triangle
    double precision; // its own, if the objects are apart
} SoupObject;

typedef struct {
    LIST(Vec3) points;        // in the order of their first use
    Ints corners;             // three points a triangle
    LIST(SoupObject) objects; // triangles before the first belong to none
    bool apart;               // each object is whole by itself, and is never joined to another
    double unit;              // in millimetres, if the file declares one; else 0
    double precision;         // how far rounding may have moved a corner

    // While it is read: a hash table of the points, each counted from 1.
    int *slots;
    size_t slot_count;
    int first_shared; // earlier points belong to objects that are apart
} Soup;

static inline Vec3 soup_corner(const Soup *soup, int corner) { return soup->points.at[soup->corners.at[corner]]; }

// Recognises the format by the content, and gives millimetres. The error does not name the file. The splitter serves
// to cut the negative volumes of a 3MF file.
Status soup_read(Run *run, Arena *arena, const char *path, Unit unit, ShardSplitter *splitter, Soup *soup);
Status soup_parse(Run *run, Arena *arena, Bytes bytes, Unit unit, ShardSplitter *splitter, Soup *soup);
