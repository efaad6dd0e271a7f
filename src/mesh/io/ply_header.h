// The text that opens a PLY file, and says how the rest is laid out.
#pragma once

#include "base/run.h"
#include "mesh/io/scanner.h"

typedef enum { PLY_TEXT, PLY_LITTLE_ENDIAN, PLY_BIG_ENDIAN } PlyEncoding;
typedef enum { PLY_SIGNED, PLY_UNSIGNED, PLY_REAL } PlyKind;
// The coordinates come first, in the order of the axes.
typedef enum { PLY_X, PLY_Y, PLY_Z, PLY_CORNERS, PLY_UNUSED } PlyRole;
typedef enum { PLY_VERTICES, PLY_FACES, PLY_STRIPS, PLY_OTHERS } PlyContent;

typedef struct {
    PlyKind kind;
    int bytes;
} PlyType;

typedef struct {
    PlyType value, length; // `length` has no bytes unless this is a list
    PlyRole role;
} PlyProperty;

typedef struct {
    PlyContent content;
    long long count; // as claimed
    LIST(PlyProperty) properties;
} PlyElement;

typedef struct {
    PlyEncoding encoding;
    LIST(PlyElement) elements;
    int skipped_line; // the first that PLY does not know, or 0; some exporters write comments without the keyword
} PlyHeader;

// Leaves the scanner at the first byte of the data.
Status ply_parse_header(Run *run, Arena *arena, Scanner *s, PlyHeader *header);
