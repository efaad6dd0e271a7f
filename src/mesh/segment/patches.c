#include "mesh/segment/patches.h"

// Rounding changes the angle between two facets by less than this many tolerances over the narrower one's width.
static const double ANGLE_NOISE = 2;
enum { MOST_LINKS = 64 };
// However noisy, bends are alike only to within one part in this many.
static const double ALIKE_PARTS = 50;

static bool bends_alike(const Patches *patches, const Facet *facet, const Link *link, double tolerance) {
    const double noise = ANGLE_NOISE * tolerance / lesser(facet->width, patches->facets.at[link->facet].width);
    if (!is_smooth(patches, link)) return false;
    EACH (other, facet->links)
        if (other != link && fabsf(other->angle - link->angle) <= lesser(noise, link_bend(link) / ALIKE_PARTS))
            return true;
    return false;
}

// Where a regular prism or pyramid was cut as a mesh, the cut leaves vertices on its chords. The true ones are those
// on the creases, which are known by their equal bends.
static void find_corners(Run *run, const Mesh *mesh, const Patches *patches, double tolerance, Facet *facet) {
    if (facet->corners.count <= 4 || facet->links.count > MOST_LINKS) return;
    Ints corners = {0};
    EACH (link, facet->links) {
        if (!bends_alike(patches, facet, link, tolerance)) continue;
        PUSH(run->arena, corners, edge_start(mesh, link->edge));
        PUSH(run->arena, corners, edge_end(mesh, link->edge));
    }
    if (corners.count == 4) facet->corners = corners;
}

void segment_by_dihedral(Run *run, const Mesh *mesh, double tolerance, const SegmentConfig *config, Patches *patches) {
    find_facets(run, mesh, tolerance, &patches->facets);
    const Facets *facets = &patches->facets;
    patches->sharp_angle = config->sharp_angle * DEGREE;
    for (int f = 0; f < facets->count; f++) find_corners(run, mesh, patches, tolerance, &facets->at[f]);
}
