// The corners, where three borders or more meet.
#include "base/algebra.h"
#include "recognise/sharpen/sharpener.h"

enum { JUNCTION_STEPS = 6 };
// Where the edges are not rounded, a junction is within this many noises of its surfaces.
static const double JUNCTION_NOISES = 3;
// Against a surface, how strongly a junction holds its place, a line of contact pulls it, and a free-form face holds
// it.
static const double INERTIA = 1e-5, CONTACT = 1e-2, HOLD = 0.3;
// On a scan it pulls as strongly as a surface, but a stub of a few spacings only with this share of that.
static const double WEAK = 0.02, STUB = 3;

// The point nearest to the surfaces of some chains, and to their lines of contact. Returns its distance from the
// surfaces.
static double meet_courses(const Sharpener *s, Ints chains, Vec3 *point) {
    const Vec3 start = *point;
    double widest = 0, spacing = 0;
    EACH (c, chains) {
        const Course *course = &s->courses[*c];
        spacing =
            greater(spacing, lesser(course->spacing, course->touch || s->rounded ? INFINITY : SHORT * s->grain.noise));
    }
    for (int step = 0; step <= JUNCTION_STEPS; step++) {
        Matrix3 stiffness = {0};
        Vec3 pull = scale(sub(start, *point), INERTIA), along, move;
        widest = 0;
        EACH (c, chains) {
            const Course *course = &s->courses[*c];
            if (course->gone) continue;
            for (int side = 0; side < course->count; side++) {
                const Foot foot = surface_foot(course->surfaces[side], *point);
                matrix3_add_outer(&stiffness, foot.normal, foot.normal, 1);
                pull = add_scaled(pull, foot.normal, -foot.distance);
                widest = greater(widest, fabs(foot.distance));
            }
            if (course->held) {
                const Surface *beside = course->beside;
                const Foot foot = surface_foot(
                    &beside[distance(start, beside[1].frame.origin) < distance(start, beside[0].frame.origin)], *point);
                matrix3_add_outer(&stiffness, foot.normal, foot.normal, HOLD);
                pull = add_scaled(pull, foot.normal, -HOLD * foot.distance);
            }
            if (!course->touch) continue;
            const Vec3 off = sub(onto_course(course, *point, &along), *point);
            const Vec3 across = cross(surface_foot(course->surfaces[0], *point).normal, along);
            const double weight = !s->rounded ? CONTACT : course->length < STUB * course->spacing ? WEAK : 1;
            matrix3_add_outer(&stiffness, across, across, weight);
            pull = add_scaled(pull, across, weight * dot(off, across));
        }
        for (int i = 0; i < 3; i++) stiffness.at[i][i] += INERTIA;
        if (step == JUNCTION_STEPS || !matrix3_solve(&stiffness, pull, &move) ||
            distance(add(*point, move), start) > REACH * spacing)
            break;
        *point = add(*point, move);
    }
    return widest;
}

// The chains that end at either of two junctions.
static Ints chains_at(Sharpener *s, int a, int b) {
    Ints chains = {0};
    for (int i = 0; i < 2 * s->graph.chains.count; i++) {
        const Chain *chain = &s->graph.chains.at[i / 2];
        const int junction = sets_root(s->same, chain_end(chain, i % 2));
        if (!chain->ring && (junction == a || junction == b)) PUSH(s->scratch, chains, i / 2);
    }
    return chains;
}

// Whether each region beside the chain would keep two edges or more.
static bool can_be_spared(const Sharpener *s, int number) {
    const Chain *chain = &s->graph.chains.at[number];
    for (int side = 0; side < 1 + (chain->right >= 0); side++)
        EACH (loop, s->graph.loops[side ? chain->right : chain->left]) {
            int others = 0;
            bool here = false;
            EACH (use, *loop) {
                here |= use->chain == number;
                others += use->chain != number && !s->courses[use->chain].gone;
            }
            if (here && others < 2) return false;
        }
    return true;
}

// How far apart two junctions may be that are one. A border that only touches, or has a free-form side, can slide.
static double play_of(const Sharpener *s, const Course *between, Ints chains, double near) {
    if (s->rounded) return between->count == 2 ? INFINITY : between->spacing;
    double play = INFINITY;
    EACH (c, chains)
        if (s->courses[*c].touch || s->courses[*c].count < 2) play = lesser(play, s->courses[*c].spacing);
    return isfinite(play) ? greater(play, near) : near;
}

// Where four faces or more meet in one corner, the labels have left a short chain between two of them.
static void contract_if_needless(Sharpener *s, int number) {
    const Chain *chain = &s->graph.chains.at[number];
    const int a = sets_root(s->same, chain_end(chain, 0)), b = sets_root(s->same, chain_end(chain, 1));
    if (a == b || !can_be_spared(s, number)) return;
    Vec3 *points = s->mesh->points.at, point = mix(points[a], points[b], 0.5);
    s->courses[number].gone = true;
    const Ints chains = chains_at(s, a, b);
    const double miss = meet_courses(s, chains, &point);
    const Course *course = &s->courses[number];
    const bool turned = dot(sub(points[b], points[a]), course->run) < 0;
    const double near = s->rounded ? s->slack : JUNCTION_NOISES * s->grain.noise;
    const double play = play_of(s, course, chains, near), leeway = turned && !s->rounded ? SHORT / 2 : 1;
    s->courses[number].gone = miss < leeway * near && distance(points[a], points[b]) < leeway * play;
    if (!s->courses[number].gone) return;
    sets_join(s->same, a, b);
    points[a] = points[b] = point;
}

void move_junctions(Sharpener *s) {
    Ranking shortest_first = {0};
    Marks placed = marks_new(s->scratch, s->mesh->points.count);
    for (int c = 0; c < s->graph.chains.count; c++) {
        const Chain *chain = &s->graph.chains.at[c];
        for (int end = 0; end < 2 && !chain->ring; end++) {
            const int v = chain_end(chain, end);
            if (mark(&placed, v)) meet_courses(s, chains_at(s, v, v), &s->mesh->points.at[v]);
        }
        if (s->courses[c].length < SHORT * s->courses[c].spacing)
            PUSH(s->scratch, shortest_first, (Ranked){s->courses[c].length, c});
    }
    sort_ranked(shortest_first.at, shortest_first.count);
    EACH (next, shortest_first) contract_if_needless(s, next->index);
}
