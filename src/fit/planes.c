// The facets that no curved surface has taken are planar faces, or stand in for surfaces that were not recognised.
#include "fit/fitter.h"

// So many facets in a row at gentle angles are a curved area.
enum { LEAST_RUN = 4 };
// A facet this many times wider than all its gentle neighbours is a face beside that area.
static const double WIDER = 4;
// Bends up to this share of the coarsest facet angle are gentle.
static const double GENTLE = 0.6;
// A stray vertex tilts the facets around it by far less than this.
static const double STRAY_TILT = 3 * DEGREE;

typedef struct {
    Ints facets;
    double width;
    bool stands_in;
} Plane;

typedef LIST(Plane) Planes;

static double farthest_from(const Fitter *fitter, const Facet *plane, const Facet *facet) {
    double farthest = 0;
    EACH (v, facet->vertices)
        farthest = greater(farthest, fabs(dot(sub(vertex_point(fitter, *v), plane->centre), plane->normal)));
    return farthest;
}

static bool is_gentle(const Fitter *fitter, const Link *link) { return fabs(link->angle) <= GENTLE * fitter->max_span; }

// A plane with stray vertices falls apart into facets. The largest gathers the others again.
static Plane gather_plane(Fitter *fitter, int first, int *plane_of, int number) {
    const double reach = fitter->loosest;
    Plane plane = {.width = fitter->facets[first].width};
    plane_of[first] = number;
    PUSH(fitter->scratch, plane.facets, first);
    for (int i = 0; i < plane.facets.count; i++)
        EACH (link, fitter->facets[plane.facets.at[i]].links) {
            const Facet *facet = &fitter->facets[link->facet];
            if (fitter->owner[link->facet] >= 0 || plane_of[link->facet] >= 0) continue;
            const double off = farthest_from(fitter, &fitter->facets[first], facet);
            const double tilt = angle_between(facet->normal, fitter->facets[first].normal);
            const bool sliver = facet->vertices.count == 3 && facet->width <= 4 * reach && tilt < PI / 3;
            if (off > reach || (tilt > STRAY_TILT && !sliver)) continue;
            plane_of[link->facet] = number;
            PUSH(fitter->scratch, plane.facets, link->facet);
        }
    return plane;
}

static void find_stand_ins(Fitter *fitter, Planes planes, const int *plane_of) {
    int *run_of = sets_new(fitter->scratch, planes.count), *run_size = NEW(fitter->scratch, int, planes.count);
    double *widest_beside = NEW(fitter->scratch, double, planes.count);
    for (int pass = 0; pass < 2; pass++)
        for (int f = 0; f < fitter->facet_count; f++)
            EACH (link, fitter->facets[f].links) {
                const int a = plane_of[f], b = plane_of[link->facet];
                if (a < 0 || b < 0 || a == b || !is_gentle(fitter, link)) continue;
                if (pass == 0)
                    widest_beside[a] = greater(widest_beside[a], planes.at[b].width);
                else if (planes.at[a].width <= WIDER * widest_beside[a] &&
                         planes.at[b].width <= WIDER * widest_beside[b])
                    sets_join(run_of, a, b);
            }
    for (int p = 0; p < planes.count; p++) run_size[sets_root(run_of, p)]++;
    for (int p = 0; p < planes.count; p++) planes.at[p].stands_in = run_size[sets_root(run_of, p)] >= LEAST_RUN;
}

static void label(const Fitter *fitter, int f, Regions *regions) {
    EACH (t, fitter->facets[f].triangles) regions->of_triangle[*t] = regions->list.count - 1;
}

static void label_plane(Fitter *fitter, const Plane *plane, Run *run, Regions *regions) {
    const Facet *first = &fitter->facets[plane->facets.at[0]];
    Region region = flat_region(first->centre, first->normal, fitter->scale.tolerance, NULL);
    const ArenaMark start = arena_mark(fitter->scratch);
    Sample sample = {0};
    EACH (f, plane->facets)
        EACH (v, fitter->facets[*f].vertices) PUSH(fitter->scratch, sample.points, vertex_point(fitter, *v));
    refine_robustly(fitter->scratch, &region.surface, &sample, fitter->scale.tolerance);
    region.noise = region.tolerance = noise_of(fitter->scratch, &region.surface, &sample, fitter->scale.tolerance);
    arena_rewind(fitter->scratch, start);
    PUSH(run->arena, regions->list, region);
    EACH (f, plane->facets) label(fitter, *f, regions);
}

static void label_stand_ins(const Fitter *fitter, const Plane *plane, Run *run, Regions *regions) {
    EACH (f, plane->facets) {
        const Facet *facet = &fitter->facets[*f];
        PUSH(run->arena, regions->list,
             flat_region(facet->centre, facet->normal, fitter->scale.tolerance, "no surface fits here"));
        label(fitter, *f, regions);
    }
}

void label_planes(Fitter *fitter, Run *run, Regions *regions) {
    const ArenaMark start = arena_mark(fitter->scratch);
    Ranking largest_first = {0};
    for (int f = 0; f < fitter->facet_count; f++)
        if (fitter->owner[f] < 0) PUSH(fitter->scratch, largest_first, (Ranked){-fitter->facets[f].area, f});
    sort_ranked(largest_first.at, largest_first.count);
    int *plane_of = ints_filled(fitter->scratch, fitter->facet_count, -1);
    Planes planes = {0};
    EACH (f, largest_first)
        if (plane_of[f->index] < 0)
            PUSH(fitter->scratch, planes, gather_plane(fitter, f->index, plane_of, planes.count));
    find_stand_ins(fitter, planes, plane_of);
    EACH (plane, planes) {
        if (plane->stands_in)
            label_stand_ins(fitter, plane, run, regions);
        else
            label_plane(fitter, plane, run, regions);
    }
    arena_rewind(fitter->scratch, start);
}
