#include "regions/regions.h"

#include "mesh/around.h"

#include "base/groups.h"

// A surface bulges from its facets by at most this many times what the primitives do, or by this share of the size.
static const double SAG_RATIO = 1.5, LEAST_SAG = 7e-4;

const char REASON_UNRECOGNISED[] = "no surface fits here";

Region flat_region(Vec3 centre, Vec3 normal, double tolerance, const char *reason) {
    return (Region){
        .surface = surface_plane(centre, normal), .noise = tolerance, .tolerance = tolerance, .reason = reason};
}

Regions regions_of_facets(Arena *arena, const Survey *survey, const char *reason) {
    enum { PLANE_TRIANGLES = 16 }; // a facet of so many counts as a plane that was meant
    const Facets *facets = &survey->patches.facets;
    Regions regions = {.of_triangle = COPY(arena, facets->of_triangle, triangle_count(survey->mesh))};
    RESERVE(arena, regions.list, facets->count);
    EACH (facet, *facets)
        PUSH(arena, regions.list,
             flat_region(facet->centre, facet->normal, survey->scale.tolerance,
                         facet->triangles.count < PLANE_TRIANGLES ? reason : NULL));
    return regions;
}

double deviation_of(const Mesh *mesh, Ints triangles, const Surface *surface) {
    double largest = 0;
    EACH (t, triangles)
        for (int h = 3 * *t; h < 3 * *t + 3; h++)
            largest = greater(largest, surface_distance(surface, corner_point(mesh, h)));
    return largest;
}

double *deviations_of(Arena *arena, const Mesh *mesh, const Regions *regions) {
    double *largest = NEW(arena, double, regions->list.count);
    const ArenaMark start = arena_mark(arena);
    int *measured = ints_filled(arena, mesh->points.count, -1); // for which region last
    for (int h = 0; h < mesh->corners.count; h++) {
        const int r = regions->of_triangle[h / 3], v = edge_start(mesh, h);
        if (measured[v] == r) continue;
        measured[v] = r;
        largest[r] = greater(largest[r], surface_distance(&regions->list.at[r].surface, mesh->points.at[v]));
    }
    arena_rewind(arena, start);
    return largest;
}

void tidy_regions(Run *run, const Mesh *mesh, Regions *regions) {
    const int count = triangle_count(mesh);
    int *tidy = sets_by_label(run->arena, mesh, regions->of_triangle);
    const int region_count = sets_number(tidy, count);
    Region *list = NEW(run->arena, Region, region_count);
    for (int t = 0; t < count; t++) list[tidy[t]] = regions->list.at[regions->of_triangle[t]];
    regions->list.at = list;
    regions->list.count = regions->list.capacity = region_count;
    regions->of_triangle = tidy;
}

void widen_tolerances(const Mesh *mesh, Regions *regions) {
    for (int h = 0; h < mesh->corners.count; h++) {
        Region *region = &regions->list.at[regions->of_triangle[h / 3]];
        region->tolerance = greater(region->tolerance, surface_distance(&region->surface, corner_point(mesh, h)));
    }
}

double most_sag(const Regions *regions, Scale scale) {
    return regions->sag > 0 ? greater(SAG_RATIO * regions->sag, LEAST_SAG * scale.size) : INFINITY;
}
