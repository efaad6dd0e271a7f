// The facets that no curved surface has taken are planes, until stand_ins.c says otherwise.
#include "recognise/fit/fitter.h"

// A stray vertex tilts the facets around it by far less than this, unless they are slivers.
static const double STRAY_TILT = 3 * DEGREE, SLIVER_TILT = 60 * DEGREE;

// More vertices than three in one plane are rarely astray together.
static const double POLYGON_TILT = 0.3 * DEGREE;

static bool strays_from(const Fitter *fitter, const Facet *plane, const Facet *facet) {
    EACH (v, facet->vertices)
        if (fabs(dot(sub(vertex_point(fitter, *v), plane->centre), plane->normal)) > fitter->loosest) return false;
    const bool sliver = facet->vertices.count == 3 && facet->width <= 4 * fitter->loosest;
    const double tilt = angle_between(facet->normal, plane->normal);
    if (facet->width <= fitter->loosest / 2 && PI - tilt <= SLIVER_TILT) return true; // folded over
    return tilt <= (sliver ? SLIVER_TILT : facet->vertices.count == 3 ? STRAY_TILT : POLYGON_TILT);
}

// A plane with stray vertices falls apart into facets. The largest gathers the others again.
static Ints gather_plane(Fitter *fitter, int first, Marks *taken) {
    Ints facets = {0};
    PUSH(fitter->scratch, facets, first);
    for (int i = 0; i < facets.count; i++)
        EACH (link, fitter->facets[facets.at[i]].links) {
            const int f = link->facet;
            if (fitter->owner[f] >= 0 || marked(taken, f) || fitter->hinted[f] != fitter->hinted[first]) continue;
            if (!strays_from(fitter, &fitter->facets[first], &fitter->facets[f])) continue;
            mark(taken, f);
            PUSH(fitter->scratch, facets, f);
        }
    return facets;
}

static void label_plane(Fitter *fitter, Ints facets, Run *run, Regions *regions) {
    const Facet *first = &fitter->facets[facets.at[0]];
    Region region = flat_region(first->centre, first->normal, fitter->scale.tolerance, NULL);
    Sample sample = {0};
    EACH (f, facets) {
        EACH (v, fitter->facets[*f].vertices) PUSH(fitter->scratch, sample.points, vertex_point(fitter, *v));
        EACH (t, fitter->facets[*f].triangles) regions->of_triangle[*t] = regions->list.count;
    }
    if (sample.points.count > 3) {
        refine_robustly(fitter->scratch, &region.surface, &sample, fitter->scale.tolerance);
        region.noise = region.tolerance = noise_of(fitter->scratch, &region.surface, &sample, fitter->scale.tolerance);
    }
    PUSH(run->arena, regions->list, region);
}

void label_planes(Fitter *fitter, Run *run, Regions *regions) {
    const ArenaMark start = arena_mark(fitter->scratch);
    Ranking largest_first = {0};
    for (int f = 0; f < fitter->facet_count; f++)
        if (fitter->owner[f] < 0) PUSH(fitter->scratch, largest_first, (Ranked){-fitter->facets[f].area, f});
    sort_ranked(largest_first.at, largest_first.count);
    Marks taken = marks_new(fitter->scratch, fitter->facet_count);
    EACH (f, largest_first) {
        const ArenaMark listed = arena_mark(fitter->scratch);
        if (mark(&taken, f->index)) label_plane(fitter, gather_plane(fitter, f->index, &taken), run, regions);
        arena_rewind(fitter->scratch, listed);
    }
    arena_rewind(fitter->scratch, start);
}
