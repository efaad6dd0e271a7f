// A minimum cut cannot count faces, and uses any surface that gains a little. So each face is tried by doing without
// it.
#include "mesh/around.h"
#include "recognise/carve/carver.h"

enum { ROUNDS = 3 };
// Faces of more triangles than these stay, and those of more than the second number even at a flaw.
enum { LARGE_FACE = 1000, LARGE_AT_FLAW = 3000 };
// To be rid of a flaw is worth the price of so many faces, and of the second number if it is grave.
static const double FLAW = 2, GRAVE_FLAW = 6;

// The solid as it stands.
typedef struct {
    Mesh skin;
    int *face_of; // each triangle
    Groups sides; // of the triangles of each face
} Faces;

static Faces faces_of(Arena *scratch, const Carver *c) {
    Ints sides = {0};
    Faces f = {.skin = bare_sides(scratch, c, &sides)};
    int *labels = NEW(scratch, int, sides.count);
    for (int t = 0; t < sides.count; t++) labels[t] = label_of(c, sides.at[t]);
    f.face_of = sets_by_label(scratch, &f.skin, labels);
    f.sides = groups_by_key(scratch, f.face_of, sides.count, sets_number(f.face_of, sides.count));
    for (int i = 0; i < sides.count; i++) f.sides.item[i] = sides.at[f.sides.item[i]];
    return f;
}

// The smallest first. Only the largest face on a surface is what the scan has shown.
static bool prune_once(Run *run, Carver *c) {
    const Faces f = faces_of(run->scratch, c);
    Ranking order = {0};
    int *largest = NEW(run->scratch, int, c->cuts.count);
    for (int face = 0; face < f.sides.count; face++) {
        const Ints sides = group_at(&f.sides, face);
        if (sides.count < LARGE_FACE) PUSH(run->scratch, order, (Ranked){sides.count, face});
        largest[label_of(c, sides.at[0])] = max_int(largest[label_of(c, sides.at[0])], sides.count);
    }
    sort_ranked(order.at, order.count);
    bool any = false;
    EACH (next, order) {
        const Ints sides = group_at(&f.sides, next->index);
        const int label = label_of(c, sides.at[0]);
        const double allowance = (sides.count < largest[label] ? 1 : c->cuts.at[label].doubt) * face_price(c);
        any |= !out_of_time(run) && try_without(run->scratch, c, sides, allowance) < allowance;
    }
    return any;
}

void prune_faces(Run *run, Carver *c) {
    const ArenaMark start = arena_mark(run->scratch);
    for (int round = 0; round < ROUNDS && prune_once(run, c); round++) arena_rewind(run->scratch, start);
    arena_rewind(run->scratch, start);
}

typedef struct {
    Carver *c;
    Faces faces;
    PointTree tree; // of the skin's vertices
    Groups corners; // at each
    double *rises;  // for each face that is `weighed`
    Marks weighed, gone;
} Sifter;

// -1 if there is none, or one of the faces there has just gone.
static int least_missed(Arena *scratch, Sifter *s, Vec3 place) {
    Ints near = {0};
    point_tree_within(&s->tree, place, s->c->scan.spacing, scratch, &near);
    int best = -1;
    EACH (v, near)
        EACH (h, group_at(&s->corners, *v)) {
            const int face = s->faces.face_of[*h / 3];
            const Ints sides = group_at(&s->faces.sides, face);
            if (marked(&s->gone, face)) return -1;
            if (sides.count >= LARGE_AT_FLAW) continue;
            if (mark(&s->weighed, face)) s->rises[face] = try_without(scratch, s->c, sides, -INFINITY);
            if (best < 0 || s->rises[face] < s->rises[best]) best = face;
        }
    return best;
}

bool carve_around(Run *run, Carver *c, Flaws flaws, bool grave) {
    if (!flaws.count || out_of_time(run)) return false;
    Arena *scratch = run->scratch;
    const ArenaMark start = arena_mark(scratch);
    const Faces f = faces_of(scratch, c);
    Sifter s = {.c = c,
                .faces = f,
                .tree = point_tree_build(scratch, f.skin.points.at, f.skin.points.count),
                .corners = corners_by_vertex(scratch, &f.skin),
                .rises = NEW(scratch, double, f.sides.count),
                .weighed = marks_new(scratch, f.sides.count),
                .gone = marks_new(scratch, f.sides.count)};
    const double allowance = (grave ? GRAVE_FLAW : FLAW) * face_price(c);
    bool any = false;
    EACH (flaw, flaws) {
        const int face = least_missed(scratch, &s, *flaw);
        if (face < 0 || s.rises[face] >= allowance) continue;
        mark(&s.gone, face);
        any |= try_without(scratch, c, group_at(&f.sides, face), allowance) < allowance;
    }
    arena_rewind(scratch, start);
    return any;
}
