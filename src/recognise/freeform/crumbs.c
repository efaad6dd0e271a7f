// Labelling leaves crumbs of a few triangles beside a free-form face: slivers that took any label, and what a blend has
// left of a tile. Such a crumb has no shape of its own, so its wire is as likely to run backwards as not.
#include "recognise/freeform/shaper.h"

// A triangle that tilts more than this from a face is no part of it, unless it is lower than so many of its tolerances.
static const double TILT = 20 * DEGREE, SLIVER = 8;

static bool could_be_of(const Shaper *s, const Region *face, Ints triangles, bool island) {
    const Mesh *mesh = s->survey->mesh;
    EACH (t, triangles) {
        const bool along = angle_between(outward_at(face, triangle_centre(mesh, *t)), triangle_vector(mesh, *t)) < TILT;
        if (!lies_on(s, face, *t) ||
            !(along || island || triangle_height(mesh, *t) < SLIVER * greater(face->tolerance, s->regions->accuracy)))
            return false;
    }
    return true;
}

static int region_beyond(const Shaper *s, int h) {
    const int twin = s->survey->mesh->twin[h];
    return s->regions->of_triangle[(twin < 0 ? h : twin) / 3];
}

// The neighbour along its longest edge that could have it, or -1. So few triangles with only one neighbour are no face
// in any case. Planes of the design stay.
static int find_host(const Shaper *s, const Groups *members, int crumb) {
    const Region *own = &s->regions->list.at[crumb];
    const Ints triangles = group_at(members, crumb);
    int host = -1, first = -1;
    bool stray = own->surface.kind != SURFACE_PLANE && triangles.count < MOST_LEFT_OVER, island = true;
    double longest = 0;
    for (int i = 0; i < 3 * triangles.count; i++) {
        const int r = region_beyond(s, 3 * triangles.at[i / 3] + i % 3);
        if (r == crumb) continue;
        stray |= surface_is_freeform(&s->regions->list.at[r].surface);
        island &= first < 0 || first == r;
        first = r;
    }
    const bool meant = own->surface.kind == SURFACE_PLANE && !is_facet(own) && triangles.count > 1;
    for (int i = 0; i < 3 * triangles.count && (island || (stray && !meant)); i++) {
        const int h = 3 * triangles.at[i / 3] + i % 3, r = region_beyond(s, h);
        const Region *face = &s->regions->list.at[r];
        if (face->surface.kind == SURFACE_PLANE || group_at(members, r).count <= MOST_LEFT_OVER ||
            edge_length(s->survey->mesh, h) <= longest || !could_be_of(s, face, triangles, island))
            continue;
        host = r;
        longest = edge_length(s->survey->mesh, h);
    }
    return host;
}

void absorb_crumbs(Shaper *s) {
    Regions *regions = s->regions;
    const Groups members = triangles_by_region(s->run->scratch, s->survey->mesh, regions);
    for (int r = 0; r < members.count; r++) {
        const int host =
            group_at(&members, r).count <= MOST_LEFT_OVER && !s->survey->hints.count ? find_host(s, &members, r) : -1;
        if (host >= 0) give_to(s, group_at(&members, r), host);
    }
}
