// How far each region can be trusted to be a face that the designer drew, and no chance fit inside a free-form one.
#include "geometry/meet.h"
#include "recognise/fit/inquest.h"

// A piece of so few facets may fit by chance, however exactly.
enum { FEW_FACETS = 8, SMALL_PIECE = 50 };
// A face this many times wider than all its gentle neighbours is no facet of their area.
static const double WIDER = 4;
// Depths in noises. A piece below the first is a scrap if it touches another, and below the second if it lies in a
// curved area.
static const double SCRAP_DEPTH = 250, DOUBTFUL_DEPTH = 2500;
// A piece whose noise is more tolerances than the first number is a scrap if the facets beyond this share of its border
// miss it by fewer noises than the last.
static const double EXACT = 12, UNCLEAR = 0.15, CONTRAST = 8;
// Rounding alone gives a noise of less than this many tolerances.
static const double ROUNDED = 1.5;
// Tubes whose radii differ by less than the first share are one blend, if they meet along the second share of a border.
static const double SAME_TUBE = 0.02, CONTINUED = 0.065;
// The share of its border that a fillet has in common with sure faces, and that a chance plane has gentle.
static const double ANCHORED = 0.3, ALL_GENTLE = 0.8;
enum { MOST_NORMALS = 256 };
// Normals are one if their cosine is this near to 1. A facet's is sure enough to compare if it is known to this angle.
static const double SAME_NORMAL = 1e-10, SURE_NORMAL = DEGREE / 20;
// The usual sag is that below which this share of the suspect planes stay.
static const double USUAL_SHARE = 0.9;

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
    for (int f = 0; f < fitter->facet_count; f++) q->nodes[q->of_facet[f]].facets++;
    for (int f = 0; f < fitter->facet_count; f++)
        EACH (link, fitter->facets[f].links) {
            Node *node = &q->nodes[q->of_facet[f]];
            if (q->of_facet[link->facet] != q->of_facet[f]) node->border += link->length;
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

static double tube_radius(const Surface *surface) {
    return surface->kind == SURFACE_TORUS ? surface->tube : surface->radius;
}

// A blend along a free-form curve comes out as a chain of tori, each of which nearly fits.
static bool is_link_of_chain(const Inquest *q, int p) {
    const Fitter *fitter = q->fitter;
    const Surface *own = &q->regions->list.at[p].surface;
    double continued = 0;
    EACH (f, fitter->pieces.at[p].facets)
        EACH (link, fitter->facets[*f].links) {
            if (across(q, *f, link) < 0) continue;
            const Surface *other = &q->regions->list.at[across(q, *f, link)].surface;
            if (other->kind == own->kind && fabs(tube_radius(other) / tube_radius(own) - 1) < SAME_TUBE)
                continued += link->length;
        }
    return own->kind != SURFACE_CONE && q->nodes[p].noise > ROUNDED * fitter->scale.tolerance &&
           continued > CONTINUED * q->nodes[p].border;
}

static double gap_near(const Surface *const *both, Vec3 point, double reach) {
    const Vec3 on = surfaces_meet(both, 2, point, reach);
    return greater(surface_distance(both[0], on), surface_distance(both[1], on));
}

// True neighbours meet all along their border. Chance fits meet only at its vertices.
static bool parts_from_neighbour(const Inquest *q, int p) {
    const Fitter *fitter = q->fitter;
    const Piece *piece = &fitter->pieces.at[p];
    if (piece->facets.count > SMALL_PIECE) return false;
    EACH (f, piece->facets)
        EACH (link, fitter->facets[*f].links) {
            const int r = across(q, *f, link);
            if (r < 0 || r >= fitter->pieces.count || fitter->pieces.at[r].facets.count * 2 < piece->facets.count)
                continue;
            const Surface *both[] = {&q->regions->list.at[p].surface, &q->regions->list.at[r].surface};
            const Vec3 a = corner_point(fitter->mesh, link->edge),
                       z = corner_point(fitter->mesh, next_edge(link->edge));
            const double reach = distance(a, z) / 4, gap = gap_near(both, mix(a, z, 0.5), reach);
            if (gap > fitter->loosest / 4 &&
                gap > CONTRAST * greater(gap_near(both, a, reach), gap_near(both, z, reach)))
                return true;
        }
    return false;
}

static Trust trust_in_piece(Inquest *q, int p) {
    Fitter *fitter = q->fitter;
    const Piece *piece = &fitter->pieces.at[p];
    const double noise = q->nodes[p].noise, depth = depth_in_tolerances(fitter, piece) * piece->tolerance / noise;
    const bool exact = is_exact(q, p), narrow = q->nodes[p].width <= WIDER * q->nodes[p].beside;
    if (piece->hinted) return SURE;
    q->nodes[p].exact_cone = exact && depth >= SCRAP_DEPTH && piece->surface.kind == SURFACE_CONE;
    if (depth < SCRAP_DEPTH || (!exact && unclear_share(q, p, depth < DOUBTFUL_DEPTH) > UNCLEAR)) return SUSPECT;
    // Each row of a turned spline is a true cone.
    if (piece->band && piece->surface.kind != SURFACE_CYLINDER && narrow &&
        count_tangent_neighbours(fitter, piece) == 0)
        return SUSPECT;
    if (is_short_stretch(fitter, piece)) return DOUBTFUL;
    if (!exact || depth < DOUBTFUL_DEPTH || piece->evidence != EVIDENCE_STRONG) return DOUBTFUL;

    const bool row =
        narrow && piece->band && piece->surface.kind != SURFACE_CYLINDER && count_tangent_neighbours(fitter, piece) < 2;
    return row || piece->facets.count <= FEW_FACETS ? LIKELY : SURE;
}

static Trust trust_in_plane(const Inquest *q, int r) {
    const Node *node = &q->nodes[r];
    if (node->width <= WIDER * node->beside) return SUSPECT;
    return node->facets > 1 && node->gentle > ALL_GENTLE * node->border ? DOUBTFUL : SURE;
}

// A facet of a curved area is rarely a polygon of many corners, or exactly parallel to a plane that is sure.
static void trust_aligned_planes(Inquest *q) {
    const Fitter *fitter = q->fitter;
    LIST(Vec3) normals = {0};
    for (int r = fitter->pieces.count; r < q->regions->list.count && normals.count < MOST_NORMALS; r++) {
        const Vec3 normal = q->regions->list.at[r].surface.frame.z;
        bool fresh = q->nodes[r].trust == SURE;
        EACH (known, normals) fresh &= fabs(dot(*known, normal)) < 1 - SAME_NORMAL;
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
            if (noise < SURE_NORMAL && norm(cross(*known, facet->normal)) <= noise) node->trust = SURE;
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
                sags.count >= LONG_RUN || fitter->exporter.sag == 0 ? quantile(sags.at, sags.count, USUAL_SHARE) : 0);
    for (int r = fitter->pieces.count; r < q->regions->list.count; r++) {
        Node *node = &q->nodes[r];
        if (node->trust == SUSPECT && implied_sag(node) > SAG_SLACK * usual &&
            (node->facets == 1 || node->gentle <= ALL_GENTLE * node->border))
            node->trust = LIKELY;
    }
}

// A cylinder that is tangent to sure faces is a fillet, however inexact its vertices are.
static void trust_fillets(Inquest *q) {
    Fitter *fitter = q->fitter;
    for (int p = 0; p < fitter->pieces.count; p++) {
        const Piece *piece = &fitter->pieces.at[p];
        if (q->nodes[p].trust == SURE || piece->surface.kind != SURFACE_CYLINDER) continue;
        double anchored = 0;
        EACH (f, piece->facets)
            EACH (link, fitter->facets[*f].links)
                if (across(q, *f, link) >= 0 && q->nodes[across(q, *f, link)].trust == SURE) anchored += link->length;
        if (anchored > ANCHORED * q->nodes[p].border && count_tangent_neighbours(fitter, piece) >= 2)
            q->nodes[p].trust = SURE;
    }
}

// No facet of a curved area is tangent to the face beside it.
static void trust_tangent_planes(Inquest *q) {
    const Fitter *fitter = q->fitter;
    for (int f = 0; f < fitter->facet_count; f++) {
        const int p = fitter->owner[f];
        if (p < 0 || q->nodes[p].trust > LIKELY || fitter->pieces.at[p].tolerance > fitter->scale.tolerance) continue;
        EACH (link, fitter->facets[f].links) {
            const int r = across(q, f, link);
            if (r < 0 || !is_tangent_plane(fitter, &fitter->pieces.at[p], f, link)) continue;
            q->tangent[link->facet] = true;
            if (r >= fitter->pieces.count && q->nodes[r].facets == 1) q->nodes[r].trust = SURE;
        }
    }
}

static void trust_hints(Inquest *q) {
    const Fitter *fitter = q->fitter;
    for (int f = 0; f < fitter->facet_count; f++) {
        if (fitter->hinted[f] == TYPE_PLANE)
            q->nodes[q->of_facet[f]].trust = SURE;
        else if (fitter->hinted[f] >= 0)
            q->stands_in[q->of_facet[f]] = true;
    }
}

void assign_trust(Inquest *q) {
    const Fitter *fitter = q->fitter;
    measure_nodes(q);
    for (int r = 0; r < q->regions->list.count; r++) {
        if (q->nodes[r].gentle == 0) continue;
        const bool curved = r < fitter->pieces.count;
        q->stands_in[r] =
            curved && !fitter->pieces.at[r].hinted && (is_link_of_chain(q, r) || parts_from_neighbour(q, r));
        q->nodes[r].trust = q->stands_in[r] ? SUSPECT : curved ? trust_in_piece(q, r) : trust_in_plane(q, r);
        // One row of facets is hardly a torus, unless its neighbours prove it.
        if (curved && q->nodes[r].trust == SUSPECT && fitter->pieces.at[r].surface.kind == SURFACE_TORUS &&
            fitter->pieces.at[r].band)
            q->stands_in[r] |= count_tangent_neighbours(q->fitter, &fitter->pieces.at[r]) < 2;
    }
    trust_hints(q);
    trust_aligned_planes(q);
    trust_wide_planes(q);
    trust_tangent_planes(q);
    trust_fillets(q);
}
