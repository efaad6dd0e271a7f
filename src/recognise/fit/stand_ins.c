// Finds the curved areas that no primitive describes. They show as runs of narrow planes at gentle angles, among
// scraps of cylinders and tori that happen to fit. Each scrap's facets become stand-ins too.
#include "recognise/fit/inquest.h"

// How many suspect faces in a row are a curved area: if most bend and sag no more than the exporter's facets do, if no
// curved face shows how much that is, and in any case.
enum { LEAST_RUN = 3, UNJUDGED_RUN = 6, SURE_RUN = 100 };
static const double SPAN_SLACK = 1.5;
// The share of its gentle border by which a face must lie in such an area, by the Trust in it.
static const double SURROUNDED[] = {INFINITY, 0.85, 0.4, 0.4};
// A piece with a sharp border nearly all round is judged as if this share were gentle.
static const double LEAST_GENTLE = 0.25;
static const double MOSTLY = 0.8, LITTLE = 0.1; // shares of a piece's facets
// A facet overhangs if it misses its piece by this many noises, unless it is this many times larger than the area's
// facet and only ends there: a stray vertex on the border does that.
static const double OVERHANG = 3, OVERHANG_AREA = 4;
// Nor does a vertex of the area count against a facet that is this many times longer than those of the area there.
static const double OVERHANG_LENGTH = 2;

static void find_runs(Inquest *q) {
    const Fitter *fitter = q->fitter;
    const int count = q->regions->list.count;
    int *run_of = sets_new(fitter->scratch, count), *size = NEW(fitter->scratch, int, count);
    int *fine = NEW(fitter->scratch, int, count);
    for (int f = 0; f < fitter->facet_count; f++)
        EACH (link, fitter->facets[f].links) {
            const int a = q->of_facet[f], b = across(q, f, link);
            if (b < 0 || q->nodes[a].trust != SUSPECT || q->nodes[b].trust != SUSPECT) continue;
            sets_join(run_of, a, b);
            q->nodes[a].bend = greater(q->nodes[a].bend, fabs(link->angle));
        }
    for (int r = 0; r < count; r++) {
        const Node *node = &q->nodes[r];
        size[sets_root(run_of, r)]++;
        fine[sets_root(run_of, r)] += (r < fitter->pieces.count && !node->exact_cone) ||
                                      (node->bend <= SPAN_SLACK * fitter->exporter.span &&
                                       arc_sag(node->width, node->bend) <= SAG_SLACK * fitter->exporter.sag);
    }
    for (int r = 0; r < count; r++) {
        const int run = sets_root(run_of, r);
        q->stands_in[r] |= size[run] >= SURE_RUN || (size[run] >= LONG_RUN && 4 * fine[run] > size[run]) ||
                           (size[run] >= LEAST_RUN && 3 * fine[run] > 2 * size[run]) ||
                           (size[run] >= UNJUDGED_RUN && fitter->exporter.span == 0);
    }
}

// Returns whether the areas grew.
static bool spread_areas(Inquest *q) {
    const Fitter *fitter = q->fitter;
    bool grew = false;
    for (int r = 0; r < q->regions->list.count; r++) q->nodes[r].in_area = 0;
    for (int f = 0; f < fitter->facet_count; f++)
        EACH (link, fitter->facets[f].links)
            if (across(q, f, link) >= 0 && q->stands_in[across(q, f, link)])
                q->nodes[q->of_facet[f]].in_area += link->length;
    for (int r = 0; r < q->regions->list.count; r++) {
        const Node *node = &q->nodes[r];
        const double gentle =
            r < fitter->pieces.count ? greater(node->gentle, LEAST_GENTLE * node->border) : node->gentle;
        if (q->stands_in[r] || !(node->in_area > SURROUNDED[node->trust] * gentle)) continue;
        grew = q->stands_in[r] = true;
    }
    return grew;
}

// Faces that vouch only for each other, with a curved area all round them, are part of it.
static void dissolve_islands(Inquest *q) {
    const Fitter *fitter = q->fitter;
    const int count = q->regions->list.count;
    int *island_of = sets_new(fitter->scratch, count);
    double *shore = NEW(fitter->scratch, double, count), *wet = NEW(fitter->scratch, double, count);
    for (int pass = 0; pass < 2; pass++)
        for (int f = 0; f < fitter->facet_count; f++)
            EACH (link, fitter->facets[f].links) {
                const int a = q->of_facet[f], b = across(q, f, link);
                if (b < 0 || q->stands_in[a] || q->nodes[a].trust == SURE) continue;
                if (!q->stands_in[b] && q->nodes[b].trust != SURE)
                    sets_join(island_of, a, b);
                else if (pass) {
                    shore[sets_root(island_of, a)] += link->length;
                    wet[sets_root(island_of, a)] += q->stands_in[b] * link->length;
                }
            }
    for (int r = 0; r < count; r++)
        q->stands_in[r] |= wet[sets_root(island_of, r)] > SURROUNDED[LIKELY] * shore[sets_root(island_of, r)];
}

static bool is_lone_triangle(const Inquest *q, int f) {
    const Fitter *fitter = q->fitter;
    const Facet *facet = &fitter->facets[f];
    return fitter->owner[f] < 0 && fitter->hinted[f] < 0 && q->nodes[q->of_facet[f]].facets == 1 &&
           facet->triangles.count <= (facet->width < fitter->loosest ? 2 : 1);
}

// A mesher can leave a triangle in a free-form face at any angle. A true face is hardly ever one triangle or a sliver
// beside such.
static void take_lone_triangles(Inquest *q) {
    const Fitter *fitter = q->fitter;
    Ints queue = {0};
    for (int f = 0; f < fitter->facet_count; f++)
        if (q->stands_in[q->of_facet[f]]) PUSH(fitter->scratch, queue, f);
    for (int i = 0; i < queue.count; i++)
        EACH (link, fitter->facets[queue.at[i]].links) {
            if (q->stands_in[q->of_facet[link->facet]] || !is_lone_triangle(q, link->facet)) continue;
            q->stands_in[q->of_facet[link->facet]] = true;
            PUSH(fitter->scratch, queue, link->facet);
        }
}

static double facet_length(const Facet *facet) {
    double longest = 0;
    EACH (link, facet->links) longest = greater(longest, link->length);
    return longest;
}

// `grain` is, for each vertex, the length of the area's facets there.
static bool overhangs(const Inquest *q, int f, const double *grain) {
    const Facet *facet = &q->fitter->facets[f];
    const Region *region = &q->regions->list.at[q->of_facet[f]];
    EACH (v, facet->vertices)
        if (surface_distance(&region->surface, vertex_point(q->fitter, *v)) > OVERHANG * region->noise &&
            !(grain[*v] > 0 && facet_length(facet) > OVERHANG_LENGTH * grain[*v]))
            return true;
    return false;
}

// A piece may have run on into the area, by rows that miss it more than its own do. They go back.
static bool *peel_overhangs(Inquest *q) {
    const Fitter *fitter = q->fitter;
    bool *in_area = NEW(fitter->scratch, bool, fitter->facet_count);
    double *grain = NEW(fitter->scratch, double, fitter->mesh->points.count);
    Ints queue = {0};
    for (int f = 0; f < fitter->facet_count; f++) {
        in_area[f] = q->stands_in[q->of_facet[f]];
        if (!in_area[f]) continue;
        PUSH(fitter->scratch, queue, f);
        const double length = facet_length(&fitter->facets[f]);
        EACH (v, fitter->facets[f].vertices) grain[*v] = grain[*v] > 0 ? lesser(grain[*v], length) : length;
    }
    for (int i = 0; i < queue.count; i++)
        EACH (link, fitter->facets[queue.at[i]].links) {
            const Facet *facet = &fitter->facets[link->facet];
            if (in_area[link->facet] || fabs(link->angle) > GENTLE * fitter->max_span) continue;
            if (facet->area > OVERHANG_AREA * fitter->facets[queue.at[i]].area &&
                link->length * link->length < facet->area)
                continue;
            in_area[link->facet] = overhangs(q, link->facet, grain);
            if (in_area[link->facet]) PUSH(fitter->scratch, queue, link->facet);
        }
    return in_area;
}

// What has lost most of its facets was no face, and no longer vouches for its neighbours. False if there is none. An
// overhang is small, so a piece that would lose more than that has stray vertices instead, and keeps its facets.
static bool judge_peeled(Inquest *q, bool *in_area) {
    int *lost = NEW(q->fitter->scratch, int, q->regions->list.count);
    bool any = false;
    for (int f = 0; f < q->fitter->facet_count; f++) lost[q->of_facet[f]] += in_area[f];
    for (int r = 0; r < q->fitter->pieces.count; r++)
        if (!q->stands_in[r] && lost[r] > MOSTLY * q->nodes[r].facets) any = q->stands_in[r] = true;
    for (int f = 0; f < q->fitter->facet_count; f++) {
        const int r = q->of_facet[f];
        if (r < q->fitter->pieces.count && !q->stands_in[r] && lost[r] > LITTLE * q->nodes[r].facets)
            in_area[f] = false;
    }
    return any;
}

void label_stand_ins(Fitter *fitter, Run *run, Regions *regions) {
    const ArenaMark start = arena_mark(fitter->scratch);
    int *of_facet = NEW(fitter->scratch, int, fitter->facet_count);
    for (int f = 0; f < fitter->facet_count; f++) of_facet[f] = regions->of_triangle[fitter->facets[f].triangles.at[0]];
    Inquest q = {fitter,
                 regions,
                 of_facet,
                 NEW(fitter->scratch, Node, regions->list.count),
                 NEW(fitter->scratch, bool, regions->list.count),
                 NEW(fitter->scratch, bool, fitter->facet_count)};
    assign_trust(&q);
    find_runs(&q);
    bool *in_area = NULL;
    do {
        while (spread_areas(&q)) continue;
        dissolve_islands(&q);
        take_lone_triangles(&q);
        in_area = peel_overhangs(&q);
    } while (judge_peeled(&q, in_area));
    for (int f = 0; f < fitter->facet_count; f++) {
        const Facet *facet = &fitter->facets[f];
        if (!in_area[f]) continue;
        const char *reason = fitter->hinted[f] == TYPE_FACET ? "a hint asks for facets" : REASON_UNRECOGNISED;
        if (q.tangent[f] && fitter->owner[f] >= 0 && fitter->hinted[f] < 0) reason = NULL; // a scrap had taken it
        EACH (t, facet->triangles) regions->of_triangle[*t] = regions->list.count;
        PUSH(run->arena, regions->list, flat_region(facet->centre, facet->normal, fitter->scale.tolerance, reason));
    }
    arena_rewind(fitter->scratch, start);
}
