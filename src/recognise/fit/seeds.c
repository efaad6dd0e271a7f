// Where the search starts: wide facets, whole smooth areas, and small sets of like facets in several shapes.
#include "recognise/fit/labelling.h"

// A seed grows from one facet along the cheapest paths.
typedef struct {
    int vertices;      // it stops at this many
    double step;       // a path costs this for each facet on it,
    double unlike;     // for the logarithms of the ratios of area and of curvature,
    double short_edge; // and for crossing a border that is shorter than the facet's longest
} Shape;

static const Shape SHAPES[] = {
    {.vertices = 30, .step = 1, .unlike = 1, .short_edge = 1},     // a patch that decides any kind
    {.vertices = 12, .step = 0.1, .unlike = 0.2, .short_edge = 4}, // a row
    {.vertices = 12, .step = 1, .unlike = 0.5, .short_edge = 0},   // a small patch
    {.vertices = 7, .step = 0.1, .unlike = 0.5, .short_edge = 4},  // a narrow fillet
    {.vertices = 6, .step = 0.1, .unlike = 0.5, .short_edge = 4},  // one of two facets, which only an exact mesh proves
};
enum { SHAPE_COUNT = sizeof SHAPES / sizeof *SHAPES, LARGE_SHAPES = 2 };

// A new surface may cost this share of its price more than it saves: its neighbours will make it cheaper.
static const double CREDIT = 0.3;
// A free-form area of more facets than this is seeded only once.
enum { CROWD = 100 };
// A facet is a plane if it is worth this many triangles.
static const double WIDE_WEIGHT = 5;
enum { MOST_NORMALS = 64 };

// Keeps a ratio of zeros finite.
static const double TINY = 1e-300;

static double log_ratio(double a, double b) { return fabs(log((fabs(a) + TINY) / (fabs(b) + TINY))); }

// A surface that fits badly may lie over faces that fit exactly. A triangle that is on it is only a sliver.
static bool is_open(const Labelling *l, int f) {
    const Label *label = label_at(l, f);
    const Evidence *w = &l->evidence[f];
    if (is_free(l, l->owner[f])) return true;
    if (!is_exact(l) || !l->round || label->is.drawn || label->count > 2 * CROWD) return false;
    return l->cost[f] > w->weight * log(ROUNDING) &&
           (w->polygon || !label->is.proved || facet_miss(l, &label->is.surface, f) > l->errors.floor);
}

static Ints gather(Labelling *l, const Shape *shape, int first) {
    Ints facets = {0};
    Ranking heap = {0};
    marks_clear(&l->inside);
    marks_clear(&l->seen_vertices);
    heap_push(l->scratch, &heap, (Ranked){0, first});
    for (int vertices = 0; heap.count && vertices < shape->vertices;) {
        const Ranked from = heap_pop(&heap);
        const int f = from.index;
        if (!mark(&l->inside, f)) continue;
        PUSH(l->scratch, facets, f);
        for (int i = 0; i < min_int(l->evidence[f].count, 4); i++)
            vertices += mark(&l->seen_vertices, l->evidence[f].probes[i]);
        double longest = 0;
        EACH (link, l->facets[f].links) longest = greater(longest, link->length);
        EACH (link, l->facets[f].links) {
            const int next = link->facet;
            if (marked(&l->inside, next) || !is_open(l, next) || !is_gentle(l, f, link)) continue;
            const double unlike = log_ratio(l->facets[f].area, l->facets[next].area) +
                                  lesser(log_ratio(l->curvature[f].most, l->curvature[next].most) / 2, 1);
            const double path = shape->step + shape->unlike * unlike + shape->short_edge * (1 - link->length / longest);
            heap_push(l->scratch, &heap, (Ranked){from.key + path, next});
        }
    }
    return facets;
}

static Ranking largest_first(Labelling *l) {
    Ranking order = {0};
    RESERVE(l->scratch, order, l->facet_count);
    for (int f = 0; f < l->facet_count; f++)
        if (kind_of(l, l->owner[f]) != SURFACE_PLANE) PUSH(l->scratch, order, (Ranked){-l->facets[f].area, f});
    sort_ranked(order.at, order.count);
    return order;
}

// A run of coarse facets may be a coarse face, so that has its chance first.
static bool is_wide(const Labelling *l, int f) {
    const Evidence *w = &l->evidence[f];
    const double least_contrast = is_exact(l) ? WIDER : l->round ? 0 : UNLIKE;
    if (is_scanned(l)) return label_at(l, f)->count == 1;
    return label_at(l, f)->count == 1 || w->weight > WIDE_WEIGHT ||
           (w->sag > 2 * l->errors.sag && w->contrast > least_contrast);
}

void seed_wide_planes(Labelling *l) {
    const ArenaMark start = arena_mark(l->scratch);
    part_free_areas(l);
    const Ranking order = largest_first(l);
    EACH (next, order) {
        int f = next->index;
        if (kind_of(l, l->owner[f]) == SURFACE_PLANE || !is_wide(l, f) || !grow_seed(l, (Ints){&f, 1, 1}, NULL, 0, 0))
            continue;
        if (!l->round && l->normals.count < MOST_NORMALS && l->evidence[f].polygon && !is_aligned(l, f))
            PUSH(l->arena, l->normals, l->facets[f].normal);
    }
    arena_rewind(l->scratch, start);
}

// A mesher can leave a triangle in a free-form face at any angle, so that is no sign of a plane.
static bool may_be_plane(const Labelling *l, int f) {
    const Evidence *w = &l->evidence[f];
    const bool free = is_free(l, l->owner[f]);
    if (!is_exact(l)) return !free && l->facets[f].triangles.count > 1 && l->cost[f] > surface_price(l, 3);
    if (!free) return w->polygon && !w->continues && label_at(l, f)->count > 1 && l->cost[f] > number_price(l) / 2;
    if (!w->polygon && label_at(l, f)->count > FEW_FACETS) return false;
    EACH (link, l->facets[f].links)
        if (w->polygon && is_gentle(l, f, link) && !is_free(l, l->owner[link->facet])) return true;
    return l->cost[f] > surface_price(l, 2) || is_aligned(l, f);
}

void seed_narrow_planes(Labelling *l) {
    for (int f = 0; f < l->facet_count; f++)
        if (may_be_plane(l, f)) carve_plane(l, f);
}

void seed_at(Labelling *l, int f) {
    const ArenaMark start = arena_mark(l->scratch);
    for (int s = 0; s <= LARGE_SHAPES && is_free(l, l->owner[f]); s++)
        grow_seed(l, gather(l, &SHAPES[s], f), NULL, 0, 0);
    arena_rewind(l->scratch, start);
}

// A small face of an exact mesh is proved by what is beside it, so there is none to find deep in a free-form area.
static bool is_worth_seeding(const Labelling *l, int f, int shape) {
    const int crowd = label_at(l, f)->count;
    if (!is_exact(l)) return shape < SHAPE_COUNT - 1;
    if (!is_free(l, l->owner[f])) return shape == 1;
    if (crowd <= CROWD / 2 || (!l->round && shape < LARGE_SHAPES)) return true;
    if (l->round && crowd > CROWD) return false;
    EACH (link, l->facets[f].links)
        if (is_gentle(l, f, link) ? label_at(l, link->facet)->is.proved : !l->round && shape < SHAPE_COUNT - 1)
            return true;
    return false;
}

// How far a facet reaches from the line of a link.
static double depth_from(const Labelling *l, int f, const Link *link) {
    const Vec3 along = unit(edge_vector(l->mesh, link->edge));
    double depth = 0;
    for (int i = 0; i < l->evidence[f].count; i++)
        depth = greater(depth, norm(reject(sub(probe_point(l, f, i), link_end(l, link, 0)), along)));
    return depth;
}

// It is a quadrilateral, though rounding may have parted its triangles.
static bool is_lone_side(const Labelling *l, int f) {
    const Evidence *w = &l->evidence[f];
    return w->sag > 0 && (w->polygon ? label_at(l, f)->count == 1 : label_at(l, f)->count == 2 && w->count == 3);
}

// The two sides of a coarse blend meet at what is otherwise a sharp edge.
static void seed_coarse_pairs(Labelling *l) {
    for (int f = 0; f < l->facet_count; f++)
        EACH (link, l->facets[f].links) {
            const int other = link->facet;
            if (f > other || is_gentle(l, f, link) || link_bend(link) > COARSER * max_span(l)) continue;
            if (!is_lone_side(l, f) || fabs(depth_from(l, f, link) / depth_from(l, other, link) - 1) > EVEN) continue;
            Ints seed = facets_of(l, l->owner[f]);
            PUSH(l->scratch, seed, other);
            grow_seed(l, seed, NULL, 0, 0);
        }
}

void seed_free_areas(Labelling *l) {
    seed_wide_planes(l);
    const ArenaMark start = arena_mark(l->scratch);
    const Ranking order = largest_first(l);
    Marks tried = marks_new(l->scratch, l->facet_count);
    const ArenaMark listed = arena_mark(l->scratch);
    part_free_areas(l);
    for (int label = 0, count = l->labels.count; label < min_int(count, l->labels.count); label++) {
        if (l->labels.at[label].count && is_free(l, label)) grow_seed(l, facets_of(l, label), NULL, 0, 0);
        arena_rewind(l->scratch, listed);
    }
    for (int s = 0; s < SHAPE_COUNT && l->config->enabled; s++) {
        marks_clear(&tried);
        EACH (next, order) {
            const int f = next->index;
            if (!is_open(l, f) || marked(&tried, f) || !is_worth_seeding(l, f, s)) continue;
            if (out_of_time(l->run)) break;
            const Ints seed = gather(l, &SHAPES[s], f);
            grow_seed(l, seed, NULL, 0, CREDIT);
            // The inner three fifths of a seed would give much the same one again.
            for (int i = 0; 5 * i < 3 * (seed.count + 1) && i < seed.count; i++) mark(&tried, seed.at[i]);
            arena_rewind(l->scratch, listed);
        }
        part_free_areas(l);
    }
    seed_coarse_pairs(l);
    arena_rewind(l->scratch, start);
}
