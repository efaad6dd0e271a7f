#include "base/algebra.h"
#include "brep/wire/builder.h"
#include "geometry/meet.h"

enum { MOST_SURFACES = 12 };  // that have a say in where a junction lies
enum { MOST_TWIN_ENDS = 32 }; // of chains at one place, that are compared with each other

// A junction moves by at most this share of its shortest chain, so that no edge can turn over,
static const double CHAIN_SHARE = 0.35;
// and by at most this many tolerances: what a stray vertex makes where faces cross at two degrees.
static const double TOLERANCES = 30;
// How strongly a vertex holds its place against the pull of one curve.
static const double INERTIA = 1e-3;

typedef struct {
    int regions[MOST_SURFACES], count;
    double shortest;
    bool pinned; // to the mesh's own vertex
} Junction;

static void note_region(const Builder *b, Junction *junction, int region) {
    if (region < 0) return;
    junction->pinned |= b->placed || b->states[region].edges != EDGES_EXACT;
    // A free-form face was fitted to the vertex, and knows no better than it. A thread is known from all its turns.
    const Surface *surface = &b->regions[region].surface;
    if (surface_is_freeform(surface) && surface->construction != CONSTRUCTION_HELIX) return;
    for (int i = 0; i < junction->count; i++)
        if (junction->regions[i] == region) return;
    if (junction->count < MOST_SURFACES) junction->regions[junction->count++] = region;
}

static Vec3 junction_point(const Builder *b, const Junction *junction, Vec3 vertex) {
    const Surface *surfaces[MOST_SURFACES];
    double tolerance = 0;
    for (int i = 0; i < junction->count; i++) {
        surfaces[i] = &b->regions[junction->regions[i]].surface;
        tolerance = greater(tolerance, b->regions[junction->regions[i]].tolerance);
    }
    return surfaces_meet(surfaces, junction->count, vertex,
                         lesser(CHAIN_SHARE * junction->shortest, TOLERANCES * tolerance));
}

// End 2 c is the first vertex of chain c, and end 2 c + 1 its last.
static int vertex_of_end(const Graph *graph, int end) { return chain_end(&graph->chains.at[end / 2], end % 2); }

// Where a body touches itself, each side has a vertex of its own. If one face has both, a reader merges them in that
// face alone, and tears the others open. Gives for each vertex of the mesh a set of those that must be one.
static int *join_twins(Builder *b) {
    const Vec3 *points = b->mesh->points.at, askew = {1, PI, PI * PI};
    const int ends = 2 * b->graph->chains.count;
    int *twins = sets_new(b->scratch, b->mesh->points.count);
    Ranked *order = NEW(b->scratch, Ranked, ends);
    for (int i = 0; i < ends; i++) order[i] = (Ranked){dot(points[vertex_of_end(b->graph, i)], askew), i};
    sort_ranked(order, ends);
    for (int i = 0; i < ends; i++)
        for (int j = i + 1; j < min_int(ends, i + MOST_TWIN_ENDS) && order[j].key == order[i].key; j++) {
            const Chain *one = &b->graph->chains.at[order[i].index / 2],
                        *other = &b->graph->chains.at[order[j].index / 2];
            const int v = vertex_of_end(b->graph, order[i].index), w = vertex_of_end(b->graph, order[j].index);
            const bool shared = one->left == other->left || one->left == other->right || one->right == other->left ||
                                (one->right == other->right && one->right >= 0);
            if (shared && distance(points[v], points[w]) == 0) sets_join(twins, v, w);
        }
    return twins;
}

void place_junctions(Builder *b) {
    const ArenaMark start = arena_mark(b->scratch);
    LIST(Junction) junctions = {0};
    int *twins = join_twins(b);
    EACH (chain, b->graph->chains) {
        const double length = chain_length(b->mesh, chain);
        for (int end = 0; end < 2; end++) {
            const int v = chain_end(chain, end);
            int *vertex = &b->vertex_of[sets_root(twins, v)];
            if (*vertex < 0) *vertex = add_vertex(b, b->on_border[v]);
            b->vertex_of[v] = *vertex;
            if (b->vertex_of[v] == junctions.count) PUSH(b->scratch, junctions, (Junction){.shortest = length});
            Junction *junction = &junctions.at[b->vertex_of[v]];
            junction->shortest = lesser(junction->shortest, length);
            note_region(b, junction, chain->left);
            note_region(b, junction, chain->right);
        }
    }
    for (int j = 0; j < junctions.count; j++) {
        Vertex *vertex = &b->shell->vertices.at[j];
        if (!junctions.at[j].pinned) vertex->point = junction_point(b, &junctions.at[j], vertex->point);
    }
    arena_rewind(b->scratch, start);
}

typedef struct {
    Matrix3 stiffness;
    Vec3 pull;
    double reach;
} Spring;

// Pulls the vertex square to the edge's curve. A spline ends at the vertex already, and holds it there.
static void attach(const Edge *edge, double t, Vec3 vertex, Spring *spring) {
    const Vec3 along = curve_derivative(&edge->curve, t), tangent = unit(along);
    for (int i = 0; i < 3; i++) spring->stiffness.at[i][i] += 1 + INERTIA;
    if (edge->curve.kind != CURVE_SPLINE) matrix3_add_outer(&spring->stiffness, tangent, tangent, -1);
    spring->pull = add(spring->pull, reject(sub(curve_point(&edge->curve, t), vertex), tangent));
    const double reach = CHAIN_SHARE * norm(along) * (edge->last - edge->first);
    spring->reach = spring->reach > 0 ? lesser(spring->reach, reach) : reach;
}

static void trim_to_vertices(const Shell *shell, Edge *edge) {
    if (edge->curve.kind == CURVE_SPLINE) return;
    const double period = curve_period(&edge->curve);
    const double first =
        unwrap(curve_parameter(&edge->curve, shell->vertices.at[edge->start].point), edge->first, period);
    const double last = unwrap(curve_parameter(&edge->curve, shell->vertices.at[edge->end].point), edge->last, period);
    if (!(first < last)) return;
    edge->first = first;
    edge->last = last;
}

void settle_junctions(Builder *b) {
    const ArenaMark start = arena_mark(b->scratch);
    Shell *shell = b->shell;
    Spring *springs = NEW(b->scratch, Spring, shell->vertices.count);
    EACH (edge, shell->edges) {
        attach(edge, edge->first, shell->vertices.at[edge->start].point, &springs[edge->start]);
        attach(edge, edge->last, shell->vertices.at[edge->end].point, &springs[edge->end]);
    }
    for (int v = 0; v < shell->vertices.count; v++) {
        Vec3 move;
        if (matrix3_solve(&springs[v].stiffness, springs[v].pull, &move) && norm(move) <= springs[v].reach)
            shell->vertices.at[v].point = add(shell->vertices.at[v].point, move);
    }
    EACH (edge, shell->edges) trim_to_vertices(shell, edge);
    arena_rewind(b->scratch, start);
}
