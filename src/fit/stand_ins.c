// Finds the curved areas that no primitive describes. They show as runs of narrow planes at gentle angles, among
// scraps of cylinders and tori that happen to fit. Each scrap's facets become stand-ins too.
#include "fit/fitter.h"

// How many suspect faces in a row are a curved area: if most bend and sag no more than the exporter's facets do, if no
// curved face shows how much that is, if some do, and in any case.
enum { LEAST_RUN = 3, UNJUDGED_RUN = 6, LONG_RUN = 12, SURE_RUN = 100 };
// A piece of so few facets may fit by chance, however exactly.
enum { FEW_FACETS = 8, SMALL_PIECE = 50 };
// A face this many times wider than all its gentle neighbours is no facet of their area.
static const double WIDER = 4;
// Bends up to this share of the coarsest facet angle are gentle.
static const double GENTLE = 0.8;
// Depths in noises. A piece below the first is a scrap if it touches another, and below the second if it lies in a
// curved area.
static const double SCRAP_DEPTH = 250, DOUBTFUL_DEPTH = 2500;
// The share of its gentle border by which a face must lie in such an area, by the Trust in it.
static const double SURROUNDED[] = {INFINITY, 0.85, 0.4, 0.4};
// A piece whose noise is more tolerances than the first number is a scrap if the facets beyond this share of its border
// miss it by fewer noises than the last.
static const double EXACT = 12, UNCLEAR = 0.15, CONTRAST = 8;
// The sag that a facet would have, if it were one, may be this many times the exporter's.
static const double SAG_SLACK = 2.5, SPAN_SLACK = 1.5;

// A facet overhangs if it misses its piece by this many noises, unless it is this many times larger than the area's
// facet and only ends there: a stray vertex on the border does that.
static const double OVERHANG = 3, OVERHANG_AREA = 4;

typedef enum { SURE, LIKELY, DOUBTFUL, SUSPECT } Trust;

typedef struct {
    Trust trust;
    double noise;
    double width, beside;   // of its widest facet, and of the widest across a gentle border
    double bend;            // the largest angle to another suspect
    double turning;         // the sum of its gentle bends times their lengths
    double gentle, in_area; // lengths of border
} Node;

typedef struct {
    Fitter *fitter;
    const Regions *regions;
    const int *of_facet;
    Node *nodes;
    bool *stands_in;
} Inquest;

static int across(const Inquest *q, int f, const Link *link) {
    const bool gentle = fabs(link->angle) <= GENTLE * q->fitter->max_span;
    return gentle && q->of_facet[link->facet] != q->of_facet[f] ? q->of_facet[link->facet] : -1;
}

// Across the border, which for a row of long facets is not the facet's own width.
static double width_across(const Fitter *fitter, int f, const Link *link) {
    const Facet *facet = &fitter->facets[f];
    return greater(facet->width, facet->area / link->length * (facet->vertices.count <= 4));
}

// A robust fit to a small piece passes through most of its vertices whatever they are, so there the worst one counts.
static double honest_noise(Inquest *q, int p) {
    const Piece *piece = &q->fitter->pieces.at[p];
    const double noise = q->regions->list.at[p].noise;
    if (!piece->facets.count || piece->facets.count > SMALL_PIECE) return noise;
    const Sample sample = sample_of(q->fitter, piece->facets, 4 * SMALL_PIECE);
    return greater(noise, largest_distance(&piece->surface, &sample) / 2);
}

static void measure_nodes(Inquest *q) {
    const Fitter *fitter = q->fitter;
    for (int p = 0; p < fitter->pieces.count; p++) q->nodes[p].noise = honest_noise(q, p);
    for (int f = 0; f < fitter->facet_count; f++)
        EACH (link, fitter->facets[f].links) {
            Node *node = &q->nodes[q->of_facet[f]];
            if (across(q, f, link) < 0) continue;
            const bool row = fitter->owner[f] >= 0;
            node->width = greater(node->width, row ? width_across(fitter, f, link) : fitter->facets[f].width);
            node->beside = greater(node->beside,
                                   row ? width_across(fitter, link->facet, link) : fitter->facets[link->facet].width);
            node->gentle += link->length;
            node->turning += link->length * fabs(link->angle);
        }
}

static bool is_exact(const Inquest *q, int p) { return q->nodes[p].noise <= EXACT * q->fitter->scale.tolerance; }

// The share of the gentle border at which the piece does not clearly end: the next facets lie nearly on its surface
// too, or on another inexact one of the same kind.
static double unclear_share(Inquest *q, int p, bool shallow) {
    const Fitter *fitter = q->fitter;
    const Piece *piece = &fitter->pieces.at[p];
    const double reach = CONTRAST * q->nodes[p].noise;
    double unclear = 0;
    EACH (f, piece->facets)
        EACH (link, fitter->facets[*f].links) {
            const int other = across(q, *f, link);
            if (other < 0) continue;
            const bool twin = other < fitter->pieces.count && !is_exact(q, other) &&
                              q->regions->list.at[other].surface.kind == piece->surface.kind;
            if (twin || (shallow && match_facet(fitter, piece, link->facet, reach).off <= reach))
                unclear += link->length;
        }
    return unclear / q->nodes[p].gentle;
}

static Trust trust_in_piece(Inquest *q, int p) {
    Fitter *fitter = q->fitter;
    const Piece *piece = &fitter->pieces.at[p];
    const double noise = q->nodes[p].noise, depth = depth_in_tolerances(fitter, piece) * piece->tolerance / noise;
    const bool exact = is_exact(q, p), narrow = q->nodes[p].width <= WIDER * q->nodes[p].beside;
    if (piece->hinted || (piece->coarse && exact && piece->facets.count > FEW_FACETS)) return SURE;
    if (depth < SCRAP_DEPTH || (!exact && unclear_share(q, p, depth < DOUBTFUL_DEPTH) > UNCLEAR)) return SUSPECT;
    // Each row of a turned spline is a true cone.
    if (piece->band && piece->surface.kind != SURFACE_CYLINDER && narrow &&
        count_tangent_neighbours(fitter, piece) == 0)
        return SUSPECT;
    if (!exact || depth < DOUBTFUL_DEPTH || piece->evidence != EVIDENCE_STRONG) return DOUBTFUL;
    return (narrow && piece->band && piece->surface.kind != SURFACE_CYLINDER) || piece->facets.count <= FEW_FACETS
               ? LIKELY
               : SURE;
}

static void assign_trust(Inquest *q) {
    const Fitter *fitter = q->fitter;
    for (int r = 0; r < q->regions->list.count; r++) {
        Node *node = &q->nodes[r];
        if (node->gentle == 0) continue;
        if (r >= fitter->pieces.count)
            node->trust = node->width <= WIDER * node->beside ? SUSPECT : SURE;
        else
            node->trust = trust_in_piece(q, r);
    }
    for (int f = 0; f < fitter->facet_count; f++) {
        if (fitter->hinted[f] == TYPE_PLANE)
            q->nodes[q->of_facet[f]].trust = SURE;
        else if (fitter->hinted[f] >= 0)
            q->stands_in[q->of_facet[f]] = true;
    }
}

// A facet of a curved area is rarely a polygon of many corners, or exactly parallel to a plane that is sure.
static void trust_aligned_planes(Inquest *q) {
    const Fitter *fitter = q->fitter;
    LIST(Vec3) normals = {0};
    for (int r = fitter->pieces.count; r < q->regions->list.count && normals.count < 256; r++) {
        const Vec3 normal = q->regions->list.at[r].surface.frame.z;
        bool fresh = q->nodes[r].trust == SURE;
        EACH (known, normals) fresh &= fabs(dot(*known, normal)) < 1 - 1e-10;
        if (fresh) PUSH(fitter->scratch, normals, normal);
    }
    for (int f = 0; f < fitter->facet_count; f++) {
        const Facet *facet = &fitter->facets[f];
        Node *node = &q->nodes[q->of_facet[f]];
        if (fitter->owner[f] >= 0 || node->trust == SURE || facet->vertices.count < 4 ||
            node->width < node->beside / WIDER)
            continue;
        const double noise = 2 * fitter->scale.tolerance / facet->width;
        EACH (known, normals)
            if (noise < DEGREE / 20 && norm(cross(*known, facet->normal)) <= noise) node->trust = SURE;
    }
}

// The sag that a plane would have if it were a facet.
static double implied_sag(const Node *node) { return node->width * node->turning / node->gentle / 8; }

static void trust_wide_planes(Inquest *q) {
    const Fitter *fitter = q->fitter;
    LIST(double) sags = {0};
    for (int r = fitter->pieces.count; r < q->regions->list.count; r++)
        if (q->nodes[r].trust == SUSPECT) PUSH(fitter->scratch, sags, implied_sag(&q->nodes[r]));
    const double usual =
        greater(fitter->exporter.sag,
                sags.count >= LONG_RUN || fitter->exporter.sag == 0 ? quantile(sags.at, sags.count, 0.9) : 0);
    for (int r = fitter->pieces.count; r < q->regions->list.count; r++) {
        Node *node = &q->nodes[r];
        if (node->trust == SUSPECT && implied_sag(node) > SAG_SLACK * usual) node->trust = LIKELY;
    }
}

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
        fine[sets_root(run_of, r)] +=
            r < fitter->pieces.count || (node->bend <= SPAN_SLACK * fitter->exporter.span &&
                                         node->width * node->bend / 8 <= SAG_SLACK * fitter->exporter.sag);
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
        if (q->stands_in[r] || !(node->in_area > SURROUNDED[node->trust] * node->gentle)) continue;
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

// A piece may have run on into the area, by rows that miss it more than its own do. They go back.
static bool *peel_overhangs(Inquest *q) {
    const Fitter *fitter = q->fitter;
    bool *in_area = NEW(fitter->scratch, bool, fitter->facet_count);
    Ints queue = {0};
    for (int f = 0; f < fitter->facet_count; f++) {
        in_area[f] = q->stands_in[q->of_facet[f]];
        if (in_area[f]) PUSH(fitter->scratch, queue, f);
    }
    for (int i = 0; i < queue.count; i++)
        EACH (link, fitter->facets[queue.at[i]].links) {
            const Facet *facet = &fitter->facets[link->facet];
            const Region *region = &q->regions->list.at[q->of_facet[link->facet]];
            if (in_area[link->facet] || fabs(link->angle) > GENTLE * fitter->max_span) continue;
            if (facet->area > OVERHANG_AREA * fitter->facets[queue.at[i]].area &&
                link->length * link->length < facet->area)
                continue;
            EACH (v, facet->vertices)
                in_area[link->facet] |=
                    surface_distance(&region->surface, vertex_point(fitter, *v)) > OVERHANG * region->noise;
            if (in_area[link->facet]) PUSH(fitter->scratch, queue, link->facet);
        }
    return in_area;
}

void label_stand_ins(Fitter *fitter, Run *run, Regions *regions) {
    const ArenaMark start = arena_mark(fitter->scratch);
    int *of_facet = NEW(fitter->scratch, int, fitter->facet_count);
    for (int f = 0; f < fitter->facet_count; f++) of_facet[f] = regions->of_triangle[fitter->facets[f].triangles.at[0]];
    Inquest q = {fitter, regions, of_facet, NEW(fitter->scratch, Node, regions->list.count),
                 NEW(fitter->scratch, bool, regions->list.count)};
    measure_nodes(&q);
    assign_trust(&q);
    trust_aligned_planes(&q);
    trust_wide_planes(&q);
    find_runs(&q);
    while (spread_areas(&q)) continue;
    dissolve_islands(&q);
    const bool *in_area = peel_overhangs(&q);
    for (int f = 0; f < fitter->facet_count; f++) {
        const Facet *facet = &fitter->facets[f];
        if (!in_area[f]) continue;
        const char *reason = fitter->hinted[f] == TYPE_FACET ? "a hint asks for facets" : REASON_UNRECOGNISED;
        EACH (t, facet->triangles) regions->of_triangle[*t] = regions->list.count;
        PUSH(run->arena, regions->list, flat_region(facet->centre, facet->normal, fitter->scale.tolerance, reason));
    }
    arena_rewind(fitter->scratch, start);
}
