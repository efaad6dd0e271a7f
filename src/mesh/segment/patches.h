// Splits a body at its sharp edges (Bénière et al. 2013, section 3.2.3), so that curvature is never estimated, and a
// surface never seeded, across a crease.
#pragma once

#include "base/config.h"
#include "mesh/segment/facets.h"

typedef struct {
    Facets facets;
    double sharp_angle; // radians
} Patches;

void segment_by_dihedral(Run *run, const Mesh *mesh, double tolerance, const SegmentConfig *config, Patches *patches);

static inline bool is_smooth(const Patches *patches, const Link *link) {
    return link_bend(link) <= patches->sharp_angle;
}
