// The mesh that a reworked one comes from had errors of its own, which differ from face to face and are alike over
// whole patches. A face that is worse than the rest falls apart into those.
#include "recognise/fit/labelling.h"

// A patch keeps within so many noises of its face, and within this angle.
static const double PATCH_NOISES[] = {[MESH_SIMPLIFIED] = 4, [MESH_REMESHED] = 8, [MESH_SCANNED] = 3},
                    PATCH_TILT = 5 * DEGREE;
// One of another kind has this share of its gentle border with the face.
static const double ENCLOSED = 0.7;
// Remeshers keep the edges that bend by more than about this.
static const double SHALLOW = 30 * DEGREE;
enum { COMPARED_FACETS = 32, MOST_PASSES = 4 };

static bool lies_along(const Labelling *l, const Proposal *host, const Proposal *own, Ints facets) {
    double off = 0, tilt = 0;
    for (int i = 0, taken = min_int(facets.count, COMPARED_FACETS); i < taken; i++) {
        const int f = facets.at[spread_pick(i, taken, facets.count)];
        const Vec3 point = probe_point(l, f, i % l->evidence[f].count);
        const Vec3 normal = own->surface.kind == SURFACE_SPLINE ? l->facets[f].normal : outward_normal(own, point);
        off += greater(facet_miss(l, &host->surface, f) - l->evidence[f].slack, 0) / taken;
        tilt += angle_between(outward_normal(host, point), normal) / taken;
    }
    return off < PATCH_NOISES[l->errors.kind] * l->errors.noise && tilt < PATCH_TILT;
}

static bool is_enclosed(const Labelling *l, Ranking beside, SurfaceKind kind) {
    double border = 0, shared = 0;
    EACH (next, beside) {
        border -= next->key;
        shared -= (kind_of(l, next->index) == kind) * next->key;
    }
    return shared >= ENCLOSED * border;
}

static bool absorb(Labelling *l, int label) {
    const Label *own = &l->labels.at[label];
    const Ints facets = facets_of(l, label);
    const Ranking beside = neighbours_of(l, facets, true);
    EACH (next, beside) {
        Label *host = &l->labels.at[next->index];
        const SurfaceKind kind = host->is.surface.kind;
        const bool may_be_patch =
            kind == own->is.surface.kind
                ? host->count >= own->count
                : host->count >= (l->errors.kind == MESH_REMESHED ? 3 : FEW_FACETS) * own->count &&
                      is_enclosed(l, beside, kind);
        if (!(is_scanned(l) ? kind != SURFACE_SPLINE : is_curved(kind)) || !may_be_patch ||
            !lies_along(l, &host->is, &own->is, facets))
            continue;
        EACH (f, facets) relabel(l, *f, next->index);
        refit_proposal(l, facets_of(l, next->index), &host->is, 16 * COMPARED_FACETS);
        return end_trial(l, INFINITY);
    }
    return false;
}

// A mesher that goes by the sag alone leaves steep and even folded triangles on a thin torus.
static bool annex_wild_area(Labelling *l, int label) {
    const Ints facets = facets_of(l, label);
    const Ranking beside = neighbours_of(l, facets, false);
    EACH (next, beside) {
        const Label *host = &l->labels.at[next->index];
        bool on = host->is.surface.kind == SURFACE_TORUS && host->is.proved && host->count > facets.count;
        EACH (f, facets)
            on = on && facet_miss(l, &host->is.surface, *f) < 2 * l->errors.floor &&
                 facet_sag(l, &host->is.surface, *f) < host->is.surface.tube / 2;
        if (!on) continue;
        EACH (f, facets) relabel(l, *f, next->index);
        return end_trial(l, INFINITY);
    }
    return false;
}

// Exact faces that meet on one surface are one, however differently they were meshed.
static bool join_twin(Labelling *l, int label) {
    const Proposal *own = &l->labels.at[label].is;
    if (!is_curved(own->surface.kind)) return false;
    const Ints facets = facets_of(l, label);
    const Ranking beside = neighbours_of(l, facets, false);
    EACH (next, beside) {
        const Label *host = &l->labels.at[next->index];
        bool same = host->is.sense == own->sense && (host->is.surface.kind == own->surface.kind
                                                         ? host->count >= facets.count
                                                         : !own->proved && host->is.surface.kind == SURFACE_CYLINDER);
        for (int i = 0, taken = min_int(facets.count, COMPARED_FACETS); i < taken && same; i++) {
            const int f = facets.at[spread_pick(i, taken, facets.count)];
            const Vec3 point = surface_project(&own->surface, i % 2 ? probe_point(l, f, i % 3) : facet_middle(l, f));
            same = surface_distance(&host->is.surface, point) <
                   (own->proved && host->is.proved ? 1 : PATCH_NOISES[MESH_SIMPLIFIED]) * l->errors.noise;
        }
        if (!same) continue;
        EACH (f, facets) relabel(l, *f, next->index);
        return end_trial(l, INFINITY);
    }
    return false;
}

// A remesher keeps only the sharp edges. Across a shallow one it lays a row of triangles, whose vertices are all on
// the faces to either side.
static bool straddles_edge(Labelling *l, Ints facets) {
    const Ranking beside = neighbours_of(l, facets, true);
    double border = 0, gentle = 0;
    EACH (f, facets) {
        if (l->facets[*f].triangles.count > 3) return false;
        EACH (link, l->facets[*f].links) {
            if (marked(&l->asked, link->facet)) continue;
            border += link->length;
            gentle += (link_bend(link) < SHALLOW) * link->length;
        }
        for (int i = 0; i < l->evidence[*f].count; i++) {
            bool on_other = false;
            EACH (next, beside)
                on_other |= !is_free(l, next->index) && surface_distance(&l->labels.at[next->index].is.surface,
                                                                         probe_point(l, *f, i)) < 2 * l->errors.noise;
            if (!on_other) return false;
        }
    }
    return beside.count > 1 && gentle > ENCLOSED * border;
}

void absorb_patches(Labelling *l) {
    part_free_areas(l);
    const ArenaMark start = arena_mark(l->scratch);
    bool any = true;
    for (int pass = 0; pass < MOST_PASSES && any; pass++) {
        any = false;
        for (int label = 0; label < l->labels.count; label++) {
            if (!l->labels.at[label].count) continue;
            any |= (!is_exact(l) ? absorb : is_free(l, label) ? annex_wild_area : join_twin)(l, label);
            arena_rewind(l->scratch, start);
        }
    }
}

void simplify_kinds(Labelling *l) {
    const ArenaMark start = arena_mark(l->scratch);
    for (int label = 0, count = l->labels.count; label < count; label++) {
        const Proposal own = l->labels.at[label].is;
        if (!l->labels.at[label].count || !is_curved(own.surface.kind)) continue;
        const Ints facets = facets_of(l, label);
        Proposal best;
        if (isfinite(propose_surface(l, facets, &own, 1, INFINITY, true, &best)) &&
            best.surface.kind != own.surface.kind) {
            const int fresh = add_label(l, best);
            EACH (f, facets) relabel(l, *f, fresh);
            end_trial(l, INFINITY);
        }
        arena_rewind(l->scratch, start);
    }
}

static void shatter(Labelling *l, int label) {
    const ArenaMark start = arena_mark(l->scratch);
    const Ints facets = facets_of(l, label);
    EACH (f, facets) {
        Proposal plane;
        if (isfinite(propose_surface(l, (Ints){f, 1, 1}, NULL, 0, INFINITY, true, &plane)))
            relabel(l, *f, add_label(l, plane));
    }
    end_trial(l, 0);
    arena_rewind(l->scratch, start);
}

// A few facets are no spline. In an exact mesh they are planes, and in a reworked one they cut across an edge.
void dissolve_specks(Labelling *l) {
    part_free_areas(l);
    for (int label = 0; label < l->labels.count; label++) {
        const int count = l->labels.at[label].count;
        if (!count || count > SPECK_FACETS || !is_free(l, label)) continue;
        if (is_exact(l))
            shatter(l, label);
        else
            dissolve(l, label, free_form(l).price);
    }
    const ArenaMark start = arena_mark(l->scratch);
    for (int label = 0; label < l->labels.count && l->errors.kind == MESH_REMESHED; label++) {
        if (l->labels.at[label].count && straddles_edge(l, facets_of(l, label))) dissolve(l, label, INFINITY);
        arena_rewind(l->scratch, start);
    }
}
