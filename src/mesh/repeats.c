// Two meshes are walked side by side from a pair of half-edges, so the order of their triangles does not matter.
#include "mesh/repeats.h"

#include "base/algebra.h"

// Both bodies were rounded, so their vertices may differ by this many tolerances.
static const double MATCH_SLACK = 2;
// A body is compared with so many originals of its size at most, in so many steps for each of its half-edges.
enum { MOST_ORIGINALS = 64, MOST_STEPS = 16 };

// What no motion changes.
typedef struct {
    Vec3 centre;
    double spread, reach; // the root of the mean square, and the most, of the distances from the centre
} Moments;

static Moments moments_of(const Mesh *mesh) {
    Moments moments = {0};
    EACH (point, mesh->points) moments.centre = add_scaled(moments.centre, *point, 1.0 / mesh->points.count);
    EACH (point, mesh->points) {
        const Vec3 offset = sub(*point, moments.centre);
        moments.spread += dot(offset, offset) / mesh->points.count;
        moments.reach = greater(moments.reach, dot(offset, offset));
    }
    return (Moments){moments.centre, sqrt(moments.spread), sqrt(moments.reach)};
}

typedef struct {
    const Mesh *from, *to;
    Vec3 from_centre, to_centre;
    double slack;
    int *image; // for the first half-edge of each triangle of `from`, its half-edge in `to`
    int *queue;
    Marks reached;
    long long steps;
} Match;

static int turned_edge(int h, int turns) { return h - h % 3 + (h + turns) % 3; }

static bool edges_agree(const Match *m, int h, int g) {
    const double from = distance(corner_point(m->from, h), m->from_centre);
    return fabs(from - distance(corner_point(m->to, g), m->to_centre)) <= m->slack &&
           fabs(edge_length(m->from, h) - edge_length(m->to, g)) <= 2 * m->slack &&
           (m->from->twin[h] < 0) == (m->to->twin[g] < 0);
}

// Whether the whole of `from` maps onto `to`, if half-edge `first` maps onto `image`.
static bool walk(Match *m, int first, int image) {
    marks_clear(&m->reached);
    mark(&m->reached, first / 3);
    m->queue[0] = first / 3;
    m->image[first / 3] = turned_edge(image, 3 - first % 3);
    for (int i = 0, count = 1; i < count; i++)
        for (int k = 0; k < 3; k++, m->steps++) {
            const int h = 3 * m->queue[i] + k, g = turned_edge(m->image[h / 3], k), twin = m->from->twin[h];
            if (!edges_agree(m, h, g)) return false;
            if (twin < 0) continue;
            const int across = turned_edge(m->to->twin[g], 3 - twin % 3);
            if (mark(&m->reached, twin / 3)) {
                m->image[twin / 3] = across;
                m->queue[count++] = twin / 3;
            }
            if (m->image[twin / 3] != across) return false;
        }
    return true;
}

static Vec3 image_point(const Match *m, int h) { return corner_point(m->to, turned_edge(m->image[h / 3], h % 3)); }

// The rotation that fits best takes the main axes of the correlation to their images (Kabsch 1976).
static Frame best_placement(const Match *m) {
    Matrix3 correlation = {0}, squared = {0};
    for (int h = 0; h < m->from->corners.count; h++)
        matrix3_add_outer(&correlation, sub(image_point(m, h), m->to_centre),
                          sub(corner_point(m->from, h), m->from_centre), 1);
    for (int i = 0; i < 3; i++) {
        const Vec3 row = vec3(correlation.at[i][0], correlation.at[i][1], correlation.at[i][2]);
        matrix3_add_outer(&squared, row, row, 1);
    }
    const Eigen3 axes = matrix3_eigen(&squared);
    const Frame from = frame_with(m->from_centre, axes.vector[2], axes.vector[1]);
    const Frame to =
        frame_with(m->to_centre, unit(matrix3_apply(&correlation, from.z)), matrix3_apply(&correlation, from.x));
    return frame_with(frame_point(&to, frame_local(&from, vec3(0, 0, 0))),
                      frame_direction(&to, vec3(from.x.z, from.y.z, from.z.z)),
                      frame_direction(&to, vec3(from.x.x, from.y.x, from.z.x)));
}

static bool place(const Match *m, Repeat *repeat) {
    repeat->placement = best_placement(m);
    repeat->deviation = 0;
    for (int h = 0; h < m->from->corners.count; h++) {
        const double off = distance(frame_point(&repeat->placement, corner_point(m->from, h)), image_point(m, h));
        if (!(off <= m->slack)) return false;
        repeat->deviation = greater(repeat->deviation, off);
    }
    return true;
}

// Most copies keep the order of the triangles, so that is tried first.
static bool match(Run *run, Match m, Repeat *repeat) {
    const ArenaMark start = arena_mark(run->scratch);
    const int count = triangle_count(m.from);
    m.image = NEW(run->scratch, int, count);
    m.queue = NEW(run->scratch, int, count);
    m.reached = marks_new(run->scratch, count);
    bool found = false;
    for (int g = 0; g < 3 * count && !found && m.steps < 3LL * MOST_STEPS * count; g++)
        found = walk(&m, 0, g) && place(&m, repeat);
    if (found) repeat->triangles = NEW(run->arena, int, count);
    for (int t = 0; t < count && found; t++) repeat->triangles[t] = m.image[t] / 3;
    arena_rewind(run->scratch, start);
    return found;
}

// The bodies that may repeat, by rising spread.
static Ranking rank_bodies(Arena *arena, const Bodies *bodies, const bool *single, Moments *moments) {
    bool *alone = COPY(arena, single, bodies->list.count);
    EACH (body, bodies->list)
        if (body->cavity_of >= 0) alone[body - bodies->list.at] = alone[body->cavity_of] = true;
    Ranking ranking = {0};
    for (int b = 0; b < bodies->list.count && bodies->list.count > 1; b++) {
        if (alone[b]) continue;
        moments[b] = moments_of(&bodies->list.at[b].mesh);
        PUSH(arena, ranking, (Ranked){moments[b].spread, b});
    }
    sort_ranked(ranking.at, ranking.count);
    return ranking;
}

// `group` is in the order of the bodies.
static void match_group(Run *run, const Bodies *bodies, const Moments *moments, Ranking group, Repeat *repeats) {
    Ints originals = {0};
    EACH (member, group) {
        const int b = member->index;
        const Mesh *mesh = &bodies->list.at[b].mesh;
        for (int i = originals.count - 1, tried = 0; i >= 0 && tried < MOST_ORIGINALS && repeats[b].original < 0; i--) {
            const int a = originals.at[i];
            const Mesh *other = &bodies->list.at[a].mesh;
            const double slack = MATCH_SLACK * lesser(bodies->list.at[a].tolerance, bodies->list.at[b].tolerance);
            if (other->corners.count != mesh->corners.count || other->points.count != mesh->points.count ||
                fabs(moments[a].spread - moments[b].spread) > slack ||
                fabs(moments[a].reach - moments[b].reach) > slack)
                continue;
            const Match m = {other, mesh, moments[a].centre, moments[b].centre, .slack = slack};
            if (match(run, m, &repeats[b])) repeats[b].original = a;
            tried++;
        }
        if (repeats[b].original < 0) PUSH(run->scratch, originals, b);
    }
}

Repeat *find_repeats(Run *run, const Bodies *bodies, const bool *single) {
    Repeat *repeats = NEW(run->arena, Repeat, bodies->list.count);
    for (int b = 0; b < bodies->list.count; b++) repeats[b].original = -1;
    const ArenaMark start = arena_mark(run->scratch);
    Moments *moments = NEW(run->scratch, Moments, bodies->list.count);
    const Ranking ranking = rank_bodies(run->scratch, bodies, single, moments);
    for (int first = 0, end = 1; first < ranking.count; first = end++) {
        const Ranked *at = ranking.at;
        while (end < ranking.count && at[end].key - at[end - 1].key <= MATCH_SLACK * bodies->scale.tolerance) end++;
        const Ranking group = {ranking.at + first, end - first, end - first};
        EACH (member, group) member->key = 0;
        sort_ranked(group.at, group.count);
        match_group(run, bodies, moments, group, repeats);
    }
    arena_rewind(run->scratch, start);
    return repeats;
}
