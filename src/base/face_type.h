// The types of face that users see, in hints and in reports.
#pragma once

typedef enum {
    TYPE_PLANE,
    TYPE_CYLINDER,
    TYPE_CONE,
    TYPE_SPHERE,
    TYPE_TORUS,
    TYPE_FREEFORM,
    TYPE_FACET,
    TYPE_COUNT
} FaceType;

static inline const char *face_type_name(FaceType type) {
    static const char *const names[TYPE_COUNT] = {"plane", "cylinder", "cone", "sphere", "torus", "freeform", "facet"};
    return names[type];
}
