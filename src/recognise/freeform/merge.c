// A cut runs through all of an area, though the trouble may lie in one corner. So faces are joined again where one
// surface covers both, across the borders that are least like a designer's first.
#include "recognise/freeform/shaper.h"
#include "recognise/freeform/split.h"

// A border with more evidence than this stays, unless one side has only a few triangles.
static const double KEPT = 0.5;
// Between two general sheets it needs this much, since neither has a shape that speaks for it.
static const double KEPT_BY_SHEETS = 0.72;
enum { FEW_TRIANGLES = 8 };
// The joint face may miss by this many accuracies, or by this ratio more than the two did.
static const double GOOD = 3, WORSE = 1.3;
// No face may cover more than this share of a closed shape: see shape_in_quarters.
static const double MOST_OF_CLOSED = 0.35;
// All trials together may cover the area so many times, and a few triangles more. A scan has many, and so fewer covers.
enum { MOST_COVERS = 10, FREE_TRIALS = 4000, SCAN_COVERS = 3 };
// A general sheet over more triangles than this takes seconds, and seldom fits where its parts were split.
enum { MOST_FOR_SHEET = 5000 };

typedef struct {
    Shaper *s;
    const Area *area;
    int *sets;         // of its triangles
    Ints *members;     // for each root, the triangles of the body
    Frontiers refused; // by a triangle of either side, with the count of the smaller side as `edges`
    int budget;
} Merger;

static bool was_refused(const Merger *m, const Frontier *frontier, int smaller) {
    EACH (old, m->refused) {
        const int a = sets_root(m->sets, old->parts[0]), b = sets_root(m->sets, old->parts[1]);
        if (min_int(a, b) == frontier->parts[0] && max_int(a, b) == frontier->parts[1] && 2 * old->edges > smaller)
            return true;
    }
    return false;
}

// The smaller may lie on the other's surface already.
static bool absorb(const Merger *m, Ints a, Ints b) {
    const Ints smaller = a.count < b.count ? a : b, larger = a.count < b.count ? b : a;
    const Beyond host = face_at(m->s, larger.at[0]);
    EACH (t, smaller)
        if (!host.region || !lies_on(m->s, host.region, *t)) return false;
    give_to(m->s, smaller, host.number);
    return true;
}

static bool try_merge(Merger *m, const Frontier *frontier, Ints both) {
    Shaper *s = m->s;
    if (!m->area->sides.count && both.count > MOST_OF_CLOSED * m->area->source.count) return false;
    double allowed = GOOD * s->regions->accuracy;
    bool screwed = false;
    for (int k = 0; k < 2; k++) {
        const Region *face = face_at(s, m->members[frontier->parts[k]].at[0]).region;
        if (face && is_analytic(face) &&
            (face->surface.kind != SURFACE_PLANE ||
             (frontier->mean > KEPT / 2 && m->members[frontier->parts[k]].count > 1)))
            return false;
        allowed = greater(allowed, face ? WORSE * face->noise : 0);
        screwed |= face && face->surface.construction == CONSTRUCTION_HELIX;
    }
    const ArenaMark start = arena_mark(s->run->scratch);
    m->budget -= both.count;
    const Area area = survey_area(s, both);
    Region region;
    const bool fits =
        (fit_sweep(s->run, &area, &region) && region.noise <= allowed) ||
        (!screwed && both.count <= MOST_FOR_SHEET && fit_sheet(s->run, &area, &region) && region.noise <= allowed);
    arena_rewind(s->run->scratch, start);
    if (fits) add_face(s, both, region);
    return fits;
}

static bool is_sheet(const Merger *m, Ints triangles) {
    const Region *face = face_at(m->s, triangles.at[0]).region;
    return face && is_pliable(face);
}

static bool merge_one(Merger *m, Frontiers frontiers) {
    Arena *scratch = m->s->run->scratch;
    EACH (frontier, frontiers) {
        const Ints a = m->members[frontier->parts[0]], b = m->members[frontier->parts[1]];
        const int smaller = min_int(a.count, b.count);
        if (!smaller) continue;
        const bool sheets = is_sheet(m, a) && is_sheet(m, b);
        if ((frontier->mean > (sheets ? KEPT_BY_SHEETS : KEPT) && smaller > FEW_TRIANGLES) ||
            was_refused(m, frontier, smaller))
            continue;
        Ints both = {0};
        for (int i = 0; i < a.count + b.count; i++) PUSH(scratch, both, i < a.count ? a.at[i] : b.at[i - a.count]);
        if (out_of_time(m->s->run)) return false;
        if (absorb(m, a, b) || (both.count <= m->budget && try_merge(m, frontier, both))) {
            sets_join(m->sets, frontier->parts[0], frontier->parts[1]);
            m->members[frontier->parts[0]] = both;
            return true;
        }
        PUSH(scratch, m->refused, (Frontier){{frontier->parts[0], frontier->parts[1]}, .edges = smaller});
    }
    return false;
}

void merge_faces(Shaper *s, Ints triangles, int first_face) {
    Arena *scratch = s->run->scratch;
    const ArenaMark start = arena_mark(scratch);
    const Area area = survey_area(s, triangles);
    const Mesh *mesh = &area.mesh;
    Merger m = {s, &area, sets_new(scratch, triangles.count), NEW(scratch, Ints, triangles.count), .budget = 0};
    for (int h = 0; h < mesh->corners.count; h++)
        if (mesh->twin[h] > h &&
            face_at(s, triangles.at[h / 3]).number == face_at(s, triangles.at[mesh->twin[h] / 3]).number)
            sets_join(m.sets, h / 3, mesh->twin[h] / 3);
    for (int t = 0; t < triangles.count; t++) {
        const int face = face_at(s, triangles.at[t]).number;
        if (face < 0 || face >= first_face) PUSH(scratch, m.members[sets_root(m.sets, t)], triangles.at[t]);
    }
    m.budget = area.rounded ? SCAN_COVERS * triangles.count : MOST_COVERS * triangles.count + FREE_TRIALS;
    for (Frontiers frontiers = frontiers_between(scratch, mesh, edge_evidence(scratch, &area), m.sets);
         merge_one(&m, frontiers);)
        frontiers = gather_frontiers(scratch, frontiers, m.sets, triangles.count);
    arena_rewind(scratch, start);
}
