#include "products/verdict/scatter.h"

#include "mesh/around.h"

// The rounding of an edge reaches so many rings of vertices, and takes off so many spacings.
enum { ROUNDED_RINGS = 1 };
static const double ROUNDING = 1.5;
// The standard deviation of a normal distribution, over the median of its distances.
static const double PER_MEDIAN = 1.4826;
// An outlier is so many standard deviations off. A departure is so many side by side.
static const double OUTLYING = 5;
enum { FEWEST_POINTS = 4, PROBES = 20000 };

typedef struct {
    Run *run;
    const Body *body;
    const Deviations *deviations;
    int first_face;
    Groups neighbours;
    bool *near_edge, *hidden; // for each vertex
} ScanSurvey;

const char *place_name(PlaceKind kind) {
    static const char *const names[] = {
        [PLACE_DEPARTURE] = "departure", [PLACE_MISSED] = "missed", [PLACE_BASE] = "base", [PLACE_HIDDEN] = "hidden"};
    return names[kind];
}

// Two facets have no edge of the part between them.
static bool are_apart(const Shell *shell, int a, int b) {
    return a != b && !(shell->faces.at[a].reason && shell->faces.at[b].reason);
}

static void find_edges(ScanSurvey *s, const Shell *shell) {
    const int measured = s->body->measured, *face_of = s->deviations->face_of;
    s->near_edge = NEW(s->run->scratch, bool, s->neighbours.count);
    for (int v = 0; v < measured; v++)
        EACH (u, group_at(&s->neighbours, v))
            s->near_edge[v] |= *u >= measured || are_apart(shell, face_of[*u], face_of[v]);
    for (int ring = 0; ring < ROUNDED_RINGS; ring++) {
        const bool *before = COPY(s->run->scratch, s->near_edge, s->neighbours.count);
        for (int v = 0; v < measured; v++)
            EACH (u, group_at(&s->neighbours, v)) s->near_edge[v] |= before[*u];
    }
}

// Where no point lies clear of the edges, those on them must do.
static void measure_errors(const ScanSurvey *s, Scatter *scatter) {
    const float *off = s->deviations->of_vertex;
    const int probes = min_int(PROBES, s->body->measured);
    LIST(double) own = {0}, whole = {0};
    for (int any = 0; any < 2 && !own.count; any++)
        for (int i = 0; i < probes; i++) {
            const int v = spread_pick(i, probes, s->body->measured);
            const Ints around = group_at(&s->neighbours, v);
            double mean = 0;
            EACH (u, around) mean += off[*u] / (double)around.count;
            if ((!any && (s->near_edge[v] || s->hidden[v])) || isnan(mean + off[v])) continue;
            PUSH(s->run->scratch, own, fabs(off[v] - mean) / sqrt(1 + 1.0 / around.count));
            PUSH(s->run->scratch, whole, fabsf(off[v]));
        }
    scatter->noise = PER_MEDIAN * quantile(own.at, own.count, 0.5);
    scatter->warp =
        sqrt(greater(squared(PER_MEDIAN * quantile(whole.at, whole.count, 0.5)) - squared(scatter->noise), 0));
}

static ScanPlace place_of(const ScanSurvey *s, PlaceKind kind, Ints vertices) {
    const Vec3 *points = s->body->mesh.points.at;
    ScanPlace place = {kind, box_empty(), vertices.count, .at = points[vertices.at[0]]};
    EACH (v, vertices) {
        box_include(&place.box, points[*v]);
        if (!(fabsf(s->deviations->of_vertex[*v]) > fabs(place.depth))) continue;
        place.depth = s->deviations->of_vertex[*v];
        place.at = points[*v];
        place.face = s->first_face + s->deviations->face_of[*v] + 1;
    }
    return place;
}

static void add_places(const ScanSurvey *s, PlaceKind kind, const bool *chosen, ScanPlaces *places) {
    const ArenaMark start = arena_mark(s->run->scratch);
    const Groups clusters = vertex_clusters(s->run->scratch, &s->neighbours, chosen);
    for (int c = 0; c < clusters.count; c++)
        if (group_at(&clusters, c).count >= (kind == PLACE_MISSED ? 1 : FEWEST_POINTS))
            PUSH(s->run->arena, *places, place_of(s, kind, group_at(&clusters, c)));
    arena_rewind(s->run->scratch, start);
}

static void find_places(const ScanSurvey *s, Scatter *scatter) {
    const Body *body = s->body;
    const int count = s->neighbours.count;
    const double usual = OUTLYING * greater(hypot(scatter->noise, scatter->warp), body->grain.noise);
    bool *chosen = NEW(s->run->scratch, bool, count);
    for (int v = 0; v < body->measured; v++) {
        const bool outlier =
            fabsf(s->deviations->of_vertex[v]) > usual + s->near_edge[v] * ROUNDING * body->grain.spacing;
        scatter->outliers += outlier / (double)body->measured;
        chosen[v] = outlier && !s->hidden[v];
    }
    add_places(s, PLACE_DEPARTURE, chosen, &scatter->departures);
    for (int v = 0; v < count; v++) chosen[v] = v >= body->measured && v < body->placed;
    add_places(s, PLACE_BASE, chosen, &scatter->assumed);
    add_places(s, PLACE_HIDDEN, s->hidden, &scatter->assumed);
    for (int v = 0; v < count; v++) chosen[v] = v >= body->placed;
    add_places(s, PLACE_MISSED, chosen, &scatter->assumed);
}

Scatter measure_scatter(Run *run, const Body *body, const Shell *shell, const Deviations *deviations, int first_face) {
    const ArenaMark start = arena_mark(run->scratch);
    const Mesh *mesh = &body->mesh;
    ScanSurvey s = {run,
                    body,
                    deviations,
                    first_face,
                    vertex_neighbours(run->scratch, mesh),
                    .hidden = hidden_vertices(run->scratch, body)};
    find_edges(&s, shell);
    Scatter scatter = {0};
    const double area = mesh_area(mesh);
    for (int h = 0; h < mesh->corners.count; h++)
        scatter.clear += !s.near_edge[edge_start(mesh, h)] * triangle_area(mesh, h / 3) / (3 * area);
    measure_errors(&s, &scatter);
    find_places(&s, &scatter);
    arena_rewind(run->scratch, start);
    return scatter;
}

void add_scatter(Arena *arena, Scatter *sum, const Scatter *more) {
    if (more->noise >= sum->noise)
        *sum = (Scatter){more->noise, more->warp, more->outliers, more->clear, sum->departures, sum->assumed};
    EACH (place, more->departures) PUSH(arena, sum->departures, *place);
    EACH (place, more->assumed) PUSH(arena, sum->assumed, *place);
}
