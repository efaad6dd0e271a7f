// Surfaces that are tangent to their neighbours. On an exact mesh the border is where they touch. On a reworked one it
// is only near there, so the places of contact slide as the surface is fitted.
#include "geometry/meet.h"
#include "recognise/fit/contest.h"

// A neighbour is touched at so many places, which slide so often.
enum { TOUCHES = 3, SLIDES = 3 };
enum { REFITTED_FACETS = 1500 };
// Surfaces touch once their gap is below this share of the fit's goal.
static const double TOUCHING = 0.6;
// Surfaces whose normals differ by less than this along their border may be tangent.
static const double NEARLY_TANGENT = 25 * DEGREE;
// The say of a vertex on a tangent border, which may belong to the other side, and that of a place of contact.
static const struct {
    double border, touch;
} SAY[] = {[MESH_SIMPLIFIED] = {0.15, 1}, [MESH_REMESHED] = {0.03, 3}, [MESH_SCANNED] = {1, 3}};

// A neighbour, and places that are spread along its border.
typedef struct {
    const Surface *other;
    Vec3 at[TOUCHES];
} Support;

typedef LIST(double) Weights;

void enter_by_contact(Contest *c, SurfaceKind kind, const Border *border) {
    Sample sample = c->sample;
    Clues clues = c->clues;
    clues.capacity = clues.count;
    for (int end = 0; end < 2; end++) {
        const Vec3 point = border->ends[end], normal = border->normals[end];
        PUSH(c->l->scratch, sample.contacts, (Contact){point, normal, c->l->facets[c->facets.at[0]].width});
        PUSH(c->l->scratch, clues, (Clue){normal, point, point, .area = c->clues.at[0].area});
    }
    Surface surface;
    if (fit_surface(c->l->scratch, kind, &sample, clues, c->goal, &surface) < c->l->errors.noise)
        enter(c, &surface, parameter_count(kind));
}

// False unless the surface is nearly tangent to the label all along. The facets must be marked.
static bool find_support(Labelling *l, Ints facets, const Proposal *own, int label, Support *support) {
    const Proposal *other = &l->labels.at[label].is;
    if (is_free(l, label)) return false;
    *support = (Support){.other = &other->surface};
    LIST(Vec3) border = {0};
    EACH (f, facets)
        EACH (link, l->facets[*f].links)
            for (int end = 0; end < 2 && l->owner[link->facet] == label && !marked(&l->asked, link->facet); end++)
                PUSH(l->scratch, border, link_end(l, link, end));
    for (int i = 0; i < TOUCHES; i++) {
        double farthest = -1;
        EACH (point, border) {
            double away = i ? INFINITY : distance(*point, border.at[0]);
            for (int k = 0; k < i; k++) away = lesser(away, distance(*point, support->at[k]));
            if (away > farthest) support->at[i] = *point;
            farthest = greater(farthest, away);
        }
        if (!(dot(outward_normal(own, support->at[i]), outward_normal(other, support->at[i])) > cos(NEARLY_TANGENT)))
            return false;
    }
    return true;
}

// The sample ends with room for the places of contact.
static bool slide_into_contact(const Contest *c, const Support *supports, int count, Sample *sample, Surface *surface) {
    const int own = c->sample.points.count;
    sample->points.count = own + TOUCHES * count;
    for (int slide = 0;; slide++) {
        double gap = 0;
        for (int i = 0; i < TOUCHES * count; i++) {
            const Support *support = &supports[i / TOUCHES];
            const double reach = lesser(nominal_radius(surface) / 2, c->extent);
            Touch touch;
            if (!surfaces_touch(support->other, surface, support->at[i % TOUCHES], reach, &touch)) return false;
            sample->points.at[own + i] = touch.point;
            gap = greater(gap, touch.gap);
        }
        const bool touches = gap < TOUCHING * c->goal;
        if (touches || slide == SLIDES) return touches;
        refine_surface(surface, sample, ANY_CHANGE, gap);
    }
}

void enter_tangent(Contest *c, SurfaceKind kind) {
    const int own = c->sample.points.count, most = own + TOUCHES * MOST_GUIDES;
    double *weights = NEW(c->l->scratch, double, most);
    Sample sample = {{NEW(c->l->scratch, Vec3, most), own, most}, .weights = weights};
    for (int i = 0; i < own; i++) sample.points.at[i] = c->sample.points.at[i];
    for (int i = 0; i < most; i++)
        weights[i] = i >= own ? TOUCHES * sqrt(own) : c->sample.weights ? c->sample.weights[i] : 1;
    const Proposal fitted = c->best[kind];
    Surface surface = fitted.surface;
    Support supports[MOST_GUIDES];
    for (int i = 0, count = 0; i < min_int(c->beside.count, 2 * MOST_GUIDES) && count < MOST_GUIDES; i++) {
        Surface tangent = surface;
        if (!find_support(c->l, c->all, &fitted, c->beside.at[i].index, &supports[count]) ||
            !slide_into_contact(c, supports, count + 1, &sample, &tangent))
            continue;
        surface = tangent;
        count++;
        enter_touching(c, &surface, max_int(parameter_count(kind) - (kind == SURFACE_TORUS ? 3 : 2) * count, 0), count);
    }
}

// Returns whether all of them touch.
static bool add_touches(Labelling *l, const Surface *own, const Support *support, double gap, Sample *sample,
                        Weights *weights) {
    const double reach = nominal_radius(own->kind == SURFACE_PLANE ? support->other : own) / 2;
    int touching = 0;
    for (int k = 0; k < TOUCHES; k++) {
        Touch touch;
        if (!surfaces_touch(support->other, own, support->at[k], reach, &touch) || touch.gap > gap) continue;
        PUSH(l->scratch, sample->points, touch.point);
        PUSH(l->scratch, *weights, SAY[l->errors.kind].touch);
        touching++;
    }
    return touching == TOUCHES;
}

static void mark_border(Labelling *l, Ints facets, int other) {
    EACH (f, facets)
        EACH (link, l->facets[*f].links)
            for (int end = 0; end < 2 && l->owner[link->facet] == other; end++)
                mark(&l->seen_vertices, link_vertex(l, link, end));
}

static void refit_with_touches(Labelling *l, int label) {
    Proposal *is = &l->labels.at[label].is;
    const Ints facets = facets_of(l, label);
    const Ranking beside = neighbours_of(l, facets, true);
    const bool remeshed = l->errors.kind == MESH_REMESHED, flat = is->surface.kind == SURFACE_PLANE;
    const double gap = ROUNDING * l->errors.noise + (remeshed ? l->evidence[facets.at[0]].sag / 2 : 0);
    Sample sample = {0};
    Weights weights = {0};
    marks_clear(&l->seen_vertices);
    for (int i = 0; i < min_int(beside.count, 3 * MOST_GUIDES); i++) {
        const int other = beside.at[i].index;
        Support support;
        if ((flat && kind_of(l, other) == SURFACE_PLANE) || !find_support(l, facets, is, other, &support)) continue;
        if (add_touches(l, &is->surface, &support, gap, &sample, &weights) && (flat || remeshed))
            mark_border(l, facets, other);
    }
    if (!sample.points.count) return;
    for (int i = 0, taken = min_int(facets.count, REFITTED_FACETS); i < taken; i++) {
        const int f = facets.at[spread_pick(i, taken, facets.count)];
        const Evidence *w = &l->evidence[f];
        for (int k = 0; k < w->count; k++) {
            const double off = surface_distance(&is->surface, probe_point(l, f, k)) / w->reach;
            const double say = marked(&l->seen_vertices, w->probes[k]) ? SAY[l->errors.kind].border : 1;
            PUSH(l->scratch, sample.points, probe_point(l, f, k));
            PUSH(l->scratch, weights, say * squared(l->errors.floor / floor_of(l, w)) / (1 + off * off));
        }
    }
    sample.weights = weights.at;
    refine_surface(&is->surface, &sample, ANY_CHANGE, l->errors.floor);
}

// Simplifying tilts the planes beside a fillet too. Remeshing leaves them as they were.
void make_tangent(Labelling *l) {
    if (l->errors.kind == MESH_SIMPLIFIED && l->errors.inset == 0) return;
    const ArenaMark start = arena_mark(l->scratch);
    for (int pass = 0; pass < 2 * SLIDES; pass += 1 + (l->errors.kind == MESH_REMESHED))
        for (int label = 0; label < l->labels.count; label++) {
            const bool its_turn = pass % 2 ? kind_of(l, label) == SURFACE_PLANE : is_curved(kind_of(l, label));
            if (l->labels.at[label].count && its_turn) refit_with_touches(l, label);
            arena_rewind(l->scratch, start);
        }
    arena_rewind(l->scratch, start);
}
