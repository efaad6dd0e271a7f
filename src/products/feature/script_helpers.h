// The Python functions that a script may need. They make the calls that a replay makes.
#pragma once

typedef enum {
    HELPER_MERGE,
    HELPER_SPLINE,
    HELPER_DRAFT,
    HELPER_LOFT,
    HELPER_REACH,
    HELPER_HOLE,
    HELPER_TRIM,
    HELPER_EDGES,
    HELPER_LINEAR,
    HELPER_CIRCULAR,
    HELPER_KINDS
} Helper;

extern const char *const HELPER_TEXTS[HELPER_KINDS];
