// Rebuilds the edges and corners that were rounded, missed or moved, by moving the borders of the mesh to them.
#include "recognise/sharpen/sharpen.h"
#include "base/algebra.h"
#include "geometry/meet.h"
#include "recognise/sharpen/flaws.h"
#include "recognise/sharpen/halve.h"
#include "recognise/sharpen/relax.h"
#include "recognise/sharpen/thin.h"
#include "regions/adjacency/graph.h"

enum { PROBES = 7, JUNCTION_STEPS = 6, SMOOTHINGS = 10, PROJECTIONS = 4, MOST_RETREATS = 6, HALVINGS = 4 };
// All in spacings: how far a border may move, how short a chain is that may vanish, and how near the other chains must
// then pass one point.
static const double REACH = 8, SHORT = 10, CONCURRENT = 0.35;
// So many spacings around a flaw are left as they were. A border that fails is no more than a flaw if it is less than
// the second share of its face's outline.
static const double RETREAT = 2.5, LOCAL = 0.2;
// Surfaces that come within so many noises with one normal are taken to touch, and not to cross: those of a scan, which
// has many points to each, and those of any other mesh.
static const double SCAN_TOUCHING = 0.5, TOUCHING = 2;
// Where the edges are not rounded, a junction is within this many noises of its surfaces.
static const double JUNCTION_NOISES = 3;
// Against a surface, how strongly a junction holds its place, a line of contact pulls it, and a free-form face holds
// it.
static const double INERTIA = 1e-5, CONTACT = 1e-2, HOLD = 0.3;
// On a scan it pulls as strongly as a surface, but a stub of a few spacings only with this share of that.
static const double WEAK = 0.02, STUB = 3;
// Free-form faces pass within this many drifts of the points, and gaps may be this many noises.
static const double FREEFORM_DRIFTS = 2.5, GAP_NOISES = 2;
// A free-form face need not follow a scan more closely than if its drift were this share of the spacing.
static const double LEAST_DRIFT = 0.04;
// A triangle sags by this share of the spacing at most.
static const double SAG = 0.4;

// A free-form area is thinned by steps of this many drifts, to edges of this share of the size.
static const double THINNING = 2, LONGEST_EDGE = 0.02;
// Each smoothing moves a point this share of the way to the middle of its neighbours.
static const double SMOOTHING = 0.7;

// The curve that a chain stands for.
typedef struct {
    const Surface *surfaces[2];
    int count; // fewer than two beside a free-form area or an opening
    bool touch, gone, held;
    double length;
    Vec3 run;          // from its first vertex to its last, as it was
    double spacing;    // of the mesh across it
    Surface beside[2]; // if it is `held` by a free-form side that is not rounded: its tangent planes at the ends
} Course;

typedef struct {
    Arena *scratch;
    Mesh *mesh;
    Regions *regions;
    Graph graph;
    Grain grain;
    bool rounded; // it is a scan
    Course *courses;
    int *same; // sets of the junctions that are one
} Sharpener;

static int end_of(const Chain *chain, int end) { return chain->vertices.at[end ? chain->vertices.count - 1 : 0]; }

static Vec3 probe_at(const Sharpener *s, const Chain *chain, int i) {
    return s->mesh->points.at[chain->vertices.at[(2 * i + 1) * chain->vertices.count / (2 * PROBES)]];
}

static double touching_gap(const Sharpener *s) { return (s->rounded ? SCAN_TOUCHING : TOUCHING) * s->grain.noise; }

// The mean height of the triangles on the finer side of a chain.
static double spacing_across(const Mesh *mesh, const Groups *corners, const Chain *chain) {
    double area[2] = {0, 0}, length = 0;
    for (int i = 1; i < chain->vertices.count; i++)
        EACH (h, group_at(corners, chain->vertices.at[i - 1])) {
            if (edge_end(mesh, *h) != chain->vertices.at[i]) continue;
            length += edge_length(mesh, *h);
            area[0] += triangle_area(mesh, *h / 3);
            area[1] += mesh->twin[*h] < 0 ? INFINITY : triangle_area(mesh, mesh->twin[*h] / 3);
        }
    return length > 0 ? 2 * lesser(area[0], area[1]) / length : 0;
}

// The plane of the free-form triangle along the first or the last step of a chain.
static Surface plane_beside(const Sharpener *s, const Groups *corners, const Chain *chain, int end) {
    const int *step = chain->vertices.at + end * (chain->vertices.count - 2), flip = chain->left != FREE_REGION;
    Vec3 normal = {0, 0, 1};
    EACH (h, group_at(corners, step[flip]))
        if (edge_end(s->mesh, *h) == step[!flip] && triangle_area(s->mesh, *h / 3) > 0)
            normal = unit(triangle_vector(s->mesh, *h / 3));
    return surface_plane(s->mesh->points.at[end_of(chain, end)], normal);
}

static Course course_of(const Sharpener *s, const Groups *corners, const Chain *chain) {
    Course course = {0};
    for (int side = 0; side < 2; side++) {
        const int r = side ? chain->right : chain->left;
        if (r >= 0 && !is_facet(&s->regions->list.at[r]))
            course.surfaces[course.count++] = &s->regions->list.at[r].surface;
    }
    const Vec3 *points = s->mesh->points.at;
    for (int i = 1; i < chain->vertices.count; i++)
        course.length += distance(points[chain->vertices.at[i - 1]], points[chain->vertices.at[i]]);
    course.run = sub(points[end_of(chain, 1)], points[end_of(chain, 0)]);
    course.spacing = s->rounded ? s->grain.spacing : spacing_across(s->mesh, corners, chain);
    course.held = !s->rounded && course.count == 1 && chain->right >= 0;
    for (int end = 0; end < 2 && course.held; end++) course.beside[end] = plane_beside(s, corners, chain, end);
    int touching = 0;
    for (int i = 0; i < PROBES && course.count == 2; i++) {
        const Vec3 point = probe_at(s, chain, i);
        Touch touch;
        if (!surfaces_touch(course.surfaces[0], course.surfaces[1], point, REACH * course.spacing, &touch)) continue;
        const Vec3 crossing = surfaces_meet(course.surfaces, 2, point, REACH * course.spacing);
        touching += touch.gap < touching_gap(s) || surface_distance(course.surfaces[0], crossing) > touch.gap / 4;
    }
    course.touch = 2 * touching > PROBES;
    return course;
}

// The nearest point of the course. `along` is its direction, or zero where it is only known to lie on one surface.
static Vec3 onto_course(const Course *course, Vec3 point, Vec3 *along) {
    const Surface *const *surfaces = course->surfaces;
    const double reach = REACH * course->spacing;
    Touch touch;
    *along = vec3(0, 0, 0);
    if (course->count < 2) return course->count ? surface_project(surfaces[0], point) : point;
    if (course->touch && surfaces_touch(surfaces[0], surfaces[1], point, reach, &touch)) {
        *along = cross(touch.across, surface_foot(surfaces[0], touch.point).normal);
        return mix(touch.point, surface_project(surfaces[1], touch.point), 0.5);
    }
    point = surfaces_meet(surfaces, 2, point, course->touch ? course->spacing : reach);
    *along = unit(cross(surface_foot(surfaces[0], point).normal, surface_foot(surfaces[1], point).normal));
    return point;
}

// Whether the surfaces do meet near most of the chain.
static bool holds(const Sharpener *s, const Chain *chain, const Course *course) {
    int misses = 0;
    for (int i = 0; i < PROBES && course->count == 2 && course->length > SHORT * course->spacing; i++) {
        Vec3 along;
        const Vec3 point = probe_at(s, chain, i), on = onto_course(course, point, &along);
        misses += distance(on, point) > REACH / 2 * course->spacing ||
                  greater(surface_distance(course->surfaces[0], on), surface_distance(course->surfaces[1], on)) >
                      (s->rounded ? 1 : 2) * touching_gap(s);
    }
    return 4 * misses < PROBES;
}

static int outline_steps(const Graph *graph, int region) {
    int steps = 0;
    EACH (loop, graph->loops[region])
        EACH (use, *loop) steps += graph->chains.at[use->chain].vertices.count - 1;
    return steps;
}

// Where they do not, the smaller of the curved ones becomes free-form. False if any has. On a scan, a short border
// is only a flaw, as is one between two planes: there a step is too low to be seen.
static bool find_courses(Run *run, Sharpener *s, Ints *flaws) {
    flaws->count = 0;
    build_graph(run, s->mesh, s->regions, &s->graph);
    s->courses = NEW(s->scratch, Course, s->graph.chains.count);
    bool all_hold = true;
    const Groups corners =
        groups_by_key(s->scratch, s->mesh->corners.at, s->mesh->corners.count, s->mesh->points.count);
    for (int c = 0; c < s->graph.chains.count; c++) {
        const Chain *chain = &s->graph.chains.at[c];
        s->courses[c] = course_of(s, &corners, chain);
        if (holds(s, chain, &s->courses[c])) continue;
        const Ints left = group_at(&s->graph.triangles, chain->left),
                   right = group_at(&s->graph.triangles, chain->right);
        const bool flat[2] = {s->courses[c].surfaces[0]->kind == SURFACE_PLANE,
                              s->courses[c].surfaces[1]->kind == SURFACE_PLANE};
        const int loser = (flat[0] == flat[1] ? left.count < right.count : flat[1]) ? chain->left : chain->right;
        if (s->rounded && ((flat[0] && flat[1]) || chain->vertices.count < LOCAL * outline_steps(&s->graph, loser))) {
            EACH (v, chain->vertices) PUSH(s->scratch, *flaws, *v);
            continue;
        }
        EACH (t, group_at(&s->graph.triangles, loser)) s->regions->of_triangle[*t] = FREE_REGION;
        all_hold = false;
    }
    return all_hold;
}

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
        const int junction = sets_root(s->same, end_of(chain, i % 2));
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
    const int a = sets_root(s->same, end_of(chain, 0)), b = sets_root(s->same, end_of(chain, 1));
    if (a == b || !can_be_spared(s, number)) return;
    Vec3 *points = s->mesh->points.at, point = mix(points[a], points[b], 0.5);
    s->courses[number].gone = true;
    const Ints chains = chains_at(s, a, b);
    const double miss = meet_courses(s, chains, &point);
    const Course *course = &s->courses[number];
    const bool turned = dot(sub(points[b], points[a]), course->run) < 0;
    const double near = s->rounded ? CONCURRENT * course->spacing : JUNCTION_NOISES * s->grain.noise;
    const double play = play_of(s, course, chains, near), leeway = turned && !s->rounded ? SHORT / 2 : 1;
    s->courses[number].gone = miss < leeway * near && distance(points[a], points[b]) < leeway * play;
    if (!s->courses[number].gone) return;
    sets_join(s->same, a, b);
    points[a] = points[b] = point;
}

static void place_junctions(Sharpener *s) {
    Ranking shortest_first = {0};
    Marks placed = marks_new(s->scratch, s->mesh->points.count);
    for (int c = 0; c < s->graph.chains.count; c++) {
        const Chain *chain = &s->graph.chains.at[c];
        for (int end = 0; end < 2 && !chain->ring; end++) {
            const int v = end_of(chain, end);
            if (mark(&placed, v)) meet_courses(s, chains_at(s, v, v), &s->mesh->points.at[v]);
        }
        if (s->courses[c].length < SHORT * s->courses[c].spacing)
            PUSH(s->scratch, shortest_first, (Ranked){s->courses[c].length, c});
    }
    sort_ranked(shortest_first.at, shortest_first.count);
    EACH (next, shortest_first) contract_if_needless(s, next->index);
}

// Whether the points are in order along their course, and apart.
static bool is_orderly(const Sharpener *s, const Chain *chain, const Course *course) {
    const Vec3 *points = s->mesh->points.at;
    const int *v = chain->vertices.at;
    for (int i = 1; i < chain->vertices.count - 1 && course->count == 2; i++) {
        const Vec3 before = sub(points[v[i]], points[v[i - 1]]), after = sub(points[v[i + 1]], points[v[i]]);
        Vec3 along;
        onto_course(course, points[v[i]], &along);
        if (dot(before, along) * dot(after, along) <= 0 || lesser(norm(before), norm(after)) < s->grain.noise)
            return false;
    }
    return true;
}

// Smoothing spaces the points evenly between the junctions, and in order.
static void lay_chain(Sharpener *s, const Chain *chain, const Course *course) {
    Vec3 *points = s->mesh->points.at, along;
    const int *v = chain->vertices.at, last = chain->vertices.count - 1;
    for (int i = 0; i <= last; i++)
        if (course->gone || i == 0 || i == last) points[v[i]] = points[sets_root(s->same, v[course->gone ? 0 : i])];
    if (course->gone) return;
    for (int i = !chain->ring; i < last && !s->rounded; i++) points[v[i]] = onto_course(course, points[v[i]], &along);
    if (!s->rounded && is_orderly(s, chain, course)) return;
    for (int round = 0; round < PROJECTIONS; round++) {
        for (int pass = 0; pass < (course->count == 2 ? SMOOTHINGS : SMOOTHINGS / 3); pass++)
            for (int i = !chain->ring; i < last; i++)
                points[v[i]] =
                    mix(points[v[i]], mix(points[v[i ? i - 1 : last - 1]], points[v[i + 1]], 0.5), SMOOTHING);
        for (int i = !chain->ring; i < last; i++) points[v[i]] = onto_course(course, points[v[i]], &along);
    }
}

// Returns the vertices at which that has failed.
static Ints move_borders(Run *run, Sharpener *s) {
    Ints flaws = {0};
    s->same = sets_new(s->scratch, s->mesh->points.count);
    while (!find_courses(run, s, &flaws)) continue;
    if (s->rounded) extend_free_areas(s->scratch, &s->graph, s->regions, s->grain.spacing, s->mesh);
    place_junctions(s);
    for (int c = 0; c < s->graph.chains.count; c++) lay_chain(s, &s->graph.chains.at[c], &s->courses[c]);
    if (s->rounded) find_strays(s->scratch, s->mesh, s->regions, &s->graph, CONCURRENT * s->grain.spacing, &flaws);
    find_folds(s->scratch, s->mesh, s->regions, &s->graph, GAP_NOISES * s->grain.noise,
               s->rounded ? 0 : 2 * s->regions->sag, &flaws);
    return flaws;
}

static void make_facets(Run *run, const Mesh *mesh, Scale scale, Regions *regions) {
    EACH (region, regions->list) region->noise = region->tolerance = scale.tolerance;
    for (int t = 0; t < triangle_count(mesh); t++) {
        if (!is_facet(&regions->list.at[regions->of_triangle[t]])) continue;
        const Vec3 normal = triangle_area(mesh, t) > 0 ? unit(triangle_vector(mesh, t)) : vec3(0, 0, 1);
        regions->of_triangle[t] = regions->list.count;
        PUSH(run->arena, regions->list,
             flat_region(triangle_centre(mesh, t), normal, scale.tolerance, REASON_UNRECOGNISED));
    }
}

const int *sharpen_mesh(Run *run, Grain grain, Scale scale, Mesh *ideal, Regions *regions) {
    for (int round = 0; round < HALVINGS && grain.spacing == 0; round++) halve_wide_edges(run, ideal, regions);
    const ArenaMark start = arena_mark(run->scratch);
    Sharpener s = {run->scratch, ideal, regions, .grain = grain, .rounded = grain.spacing > 0};
    const Vec3 *before = COPY(run->scratch, ideal->points.at, ideal->points.count);
    for (int retreat = 0;; retreat++) {
        const Ints flaws = move_borders(run, &s);
        if (retreat == MOST_RETREATS) break;
        const bool collapsed = dissolve_collapsed(ideal, before, &s.graph, regions);
        if (!collapsed && !flaws.count) break;
        for (int v = 0; v < ideal->points.count; v++) ideal->points.at[v] = before[v];
        if (!collapsed) release_flaws(run, ideal, flaws, RETREAT * grain.spacing, regions);
    }
    relax_between_borders(run->scratch, &s.graph, regions, grain.spacing, ideal);
    arena_rewind(run->scratch, start);
    grain.drift = greater(grain.drift, LEAST_DRIFT * grain.spacing);
    const int *now = thin_free_areas(run->arena, run->scratch, ideal, regions->of_triangle, FREE_REGION,
                                     THINNING * grain.drift, LONGEST_EDGE * scale.size);
    make_facets(run, ideal, scale, regions);
    regions->placed = true;
    regions->accuracy = FREEFORM_DRIFTS * grain.drift;
    regions->gap = GAP_NOISES * grain.noise;
    regions->sag = greater(regions->sag, SAG * grain.spacing);
    tidy_regions(run, ideal, regions);
    widen_tolerances(ideal, regions);
    EACH (region, regions->list)
        if (!s.rounded) region->noise = region->tolerance;
    return now;
}
