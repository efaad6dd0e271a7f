#include "fit/step_down.h"

bool step_down(Run *run, const Mesh *mesh, const Facets *facets, double tolerance, const char *const *faults,
               Regions *regions) {
    const ArenaMark start = arena_mark(run->scratch);
    int *region_of_facet = ints_filled(run->scratch, facets->count, -1);
    const int count = regions->list.count;
    int *triangles = NEW(run->scratch, int, count), *last = NEW(run->scratch, int, count);
    for (int t = 0; t < triangle_count(mesh); t++) {
        triangles[regions->of_triangle[t]]++;
        last[regions->of_triangle[t]] = t;
    }
    bool changed = false;
    for (int t = 0; t < triangle_count(mesh); t++) {
        const int r = regions->of_triangle[t], f = facets->of_triangle[t];
        const Region old = regions->list.at[r];
        if (!faults[r] || (is_facet(&old) && triangles[r] == 1)) continue;
        changed = true;
        if (!has_chords(&old)) continue;
        if (is_facet(&old)) {
            const Vec3 normal = triangle_area(mesh, t) > 0 ? unit(triangle_vector(mesh, t)) : old.surface.frame.z;
            PUSH(run->arena, regions->list, flat_region(triangle_centre(mesh, t), normal, tolerance, old.reason));
            region_of_facet[f] = regions->list.count - 1;
        } else if (region_of_facet[f] < 0) {
            const char *reason = arena_format(run->arena, "a %s face fits, but %s",
                                              face_type_name(surface_type(old.surface.kind)), faults[r]);
            PUSH(run->arena, regions->list, flat_region(facets->at[f].centre, facets->at[f].normal, tolerance, reason));
            region_of_facet[f] = regions->list.count - 1;
        }
        regions->of_triangle[t] = region_of_facet[f];
    }
    for (int r = 0; r < count; r++) {
        Region *region = &regions->list.at[r];
        if (!faults[r] || has_chords(region)) continue;
        region->chords = true;
        const Vec3 at = triangle_centre(mesh, last[r]);
        WARN(run, "the %s face at %.4g,%.4g,%.4g has the mesh's straight edges: with exact ones %s",
             face_type_name(surface_type(region->surface.kind)), at.x, at.y, at.z, faults[r]);
    }
    arena_rewind(run->scratch, start);
    if (changed) tidy_regions(run, mesh, regions);
    return changed;
}
