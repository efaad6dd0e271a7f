#include "recognise/freeform/area.h"

#include "geometry/polyline.h"
#include "mesh/pleats.h"

// A border has a corner where it turns by more than the first angle, or by more than the second and several times as
// much as at the vertices before and after.
static const double CORNER = 50 * DEGREE, KINK = 12 * DEGREE, KINK_RATIO = 3;

// A border is ragged if it turns both ways by more than this angle, at this share of its vertices in all. It must be
// gentle too: bend by less than the third number.
static const double ZIGZAG = 20 * DEGREE, RAGGED = 0.2, GENTLE = 25 * DEGREE;

// A half-edge of a rim.
typedef struct {
    int half;
    Vec3 point; // where the border passes its start
    Beyond beyond;
    bool moved, gentle;
    double turn; // at its start; positive towards the area
    bool begins_run, ragged;
} RimEdge;

typedef struct {
    RimEdge *at;
    int count;
} Rim;

static RimEdge *rim_at(Rim rim, int i) { return &rim.at[(i + rim.count) % rim.count]; }

static Rim rim_of(Arena *arena, const Surroundings *around, const Area *area, Ints edges) {
    const Rim rim = {NEW(arena, RimEdge, edges.count), edges.count};
    for (int i = 0; i < rim.count; i++) {
        const int h = body_edge(area, edges.at[i]);
        const Vec3 point = around->on_border[edge_start(around->body, h)];
        const Beyond beyond = around->beyond(around->context, h);
        const bool fixed =
            around->body->twin[h] < 0 || (beyond.region && !surface_is_freeform(&beyond.region->surface));
        rim.at[i] = (RimEdge){edges.at[i], point, beyond, distance(point, corner_point(around->body, h)) > 0,
                              .gentle = !fixed && (around->rounded || fabs(signed_bend(around->body, h)) < GENTLE)};
    }
    for (int i = 0; i < rim.count; i++) {
        RimEdge *edge = &rim.at[i], *before = rim_at(rim, i - 1);
        const Vec3 from = sub(edge->point, before->point), to = sub(rim_at(rim, i + 1)->point, edge->point);
        edge->turn =
            copysign(angle_between(from, to), dot(cross(from, to), triangle_vector(&area->mesh, edge->half / 3)));
        edge->begins_run =
            edge->beyond.number != before->beyond.number || (!edge->beyond.region && edge->gentle != before->gentle);
    }
    return rim;
}

// The number of edges from this one up to the next that begins a run.
static int run_length(Rim rim, int first) {
    int count = 1;
    while (count < rim.count && !rim_at(rim, first + count)->begins_run) count++;
    return count;
}

static void find_ragged(Rim rim, int first, bool rounded) {
    const int count = run_length(rim, first);
    int turns[2] = {0, 0}, gentle = 0, moved = 0;
    for (int i = 0; i < count; i++) {
        const RimEdge *edge = rim_at(rim, first + i);
        turns[edge->turn > 0] += i && fabs(edge->turn) > ZIGZAG;
        gentle += edge->gentle;
        moved += edge->moved;
    }
    const bool ragged =
        ((rounded || (turns[0] && turns[1] && turns[0] + turns[1] > RAGGED * count)) && 2 * gentle > count) ||
        2 * moved >= count;
    for (int i = 0; i < count; i++) rim_at(rim, first + i)->ragged = ragged;
}

static bool begins_side(Rim rim, int i) {
    const RimEdge *edge = rim_at(rim, i);
    if (edge->begins_run || edge->ragged) return edge->begins_run;
    double beside = 0;
    for (int k = -1; k <= 1; k += 2)
        beside = greater(beside, rim_at(rim, i + k)->begins_run ? 0 : fabs(rim_at(rim, i + k)->turn));
    const bool alone = rim_at(rim, i - 1)->begins_run && rim_at(rim, i + 1)->begins_run;
    return fabs(edge->turn) > CORNER || (!alone && fabs(edge->turn) > greater(KINK, KINK_RATIO * beside));
}

static void add_side(Arena *arena, Rim rim, int first, int count, bool closed, Area *area) {
    Side side = {.points = NEW(arena, Vec3, count + 1),
                 .tangents = NEW(arena, Vec3, count + 1),
                 .beyond = rim.at[first].beyond.number,
                 .region = rim.at[first].beyond.region,
                 .closed = closed,
                 .cut = rim.at[first].ragged,
                 .smooth = NEW(arena, bool, count)};
    for (int i = 0; i <= count; i++) {
        side.points[i] = rim_at(rim, first + i)->point;
        if (i < count) PUSH(arena, side.edges, rim_at(rim, first + i)->half);
    }
    polyline_tangents(side.points, count + 1, closed, side.tangents);
    PUSH(arena, area->sides, side);
}

static void add_sides(Arena *arena, Rim rim, Area *area) {
    for (int i = 0; i < rim.count; i++)
        if (rim.at[i].begins_run || (!i && run_length(rim, 0) == rim.count)) find_ragged(rim, i, area->rounded);
    Ints starts = {0};
    for (int i = 0; i < rim.count; i++)
        if (begins_side(rim, i)) PUSH(arena, starts, i);
    if (rim.count > 0 && !starts.count) add_side(arena, rim, 0, rim.count, true, area);
    for (int k = 0; k < starts.count; k++)
        add_side(arena, rim, starts.at[k],
                 (k + 1 < starts.count ? starts.at[k + 1] : starts.at[0] + rim.count) - starts.at[k], false, area);
}

Area area_of(Arena *arena, const Surroundings *around, Ints triangles) {
    Area area = {.mesh = mesh_extract(arena, around->body, triangles, around->local),
                 .source = triangles,
                 .rounded = around->rounded};
    area.corners = corners_by_vertex(arena, &area.mesh);
    const Rims rims = mesh_rims(arena, &area.mesh);
    EACH (rim, rims) add_sides(arena, rim_of(arena, around, &area, *rim), &area);
    find_normals(arena, &area);
    return area;
}

Vec3 point_on_side(const Side *side, int i, double share, Vec3 *tangent) {
    return arc_point(side->points[i], side->tangents[i], side->points[i + 1], side->tangents[i + 1], share, tangent);
}
