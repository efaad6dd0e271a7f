// The Python functions that a script may need. They make the calls that a replay makes.
#pragma once

typedef enum {
    HELPER_ROOTS, // the dimensions may call these, so they come first
    HELPER_MERGE,
    HELPER_SPLINE,
    HELPER_DRAFT,
    HELPER_LOFT,
    HELPER_REACH,
    HELPER_HOLE,
    HELPER_TRIM,
    HELPER_NEAREST,
    HELPER_LINEAR,
    HELPER_CIRCULAR,
    HELPER_MIRROR,
    HELPER_IMPORT,
    HELPER_KINDS
} Helper;

extern const char *const HELPER_TEXTS[HELPER_KINDS];
