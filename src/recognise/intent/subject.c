#include "recognise/intent/subject.h"

#include "base/algebra.h"
#include "geometry/meet.h"

// A face is refitted many times, so only to so many of its vertices, and of the places where neighbours touch it.
enum { MOST_VERTICES = 96, MOST_NEIGHBOURS = 16, TOUCHES_PER_NEIGHBOUR = 4 };

// A point of a tangent neighbour weighs this much more than a vertex: the two surfaces must meet, not just come close.
static const double TOUCH_WEIGHT = 300;
// Normals agree if their difference, over the width of a triangle, is within this many times the noise.
static const double TANGENT_NOISE = 5;
static const double MOST_TANGENT_ANGLE = 0.3 * DEGREE;

// A scanned face may move by this many times its noise to become tangent, and then touches within this share of it.
static const double TANGENT_MOVE = 3, TOUCHING = 2e-3;
enum { SLIDES = 4, MOST_SLIDERS = MOST_NEIGHBOURS * TOUCHES_PER_NEIGHBOUR };
// A proposal is refined towards this share of the noise, so that tangencies come out exact.
static const double GOAL = 1e-3;

Subject subject_of(Arena *scratch, const Mesh *mesh, Ints triangles, Region *region, bool scanned, Marks *seen) {
    Subject subject = {.scanned = scanned, .surface = &region->surface, .noise = region->noise, .freedom = ANY_CHANGE};
    LIST(Vec3) all = {0};
    marks_clear(seen);
    EACH (t, triangles)
        for (int h = 3 * *t; h < 3 * *t + 3; h++)
            if (mark(seen, edge_start(mesh, h)) &&
                (scanned || surface_distance(&region->surface, corner_point(mesh, h)) <= region->noise))
                PUSH(scratch, all,
                     scanned ? surface_project(&region->surface, corner_point(mesh, h)) : corner_point(mesh, h));
    subject.vertices = min_int(all.count, MOST_VERTICES);
    for (int i = 0; i < subject.vertices; i++)
        PUSH(scratch, subject.sample.points, all.at[spread_pick(i, subject.vertices, all.count)]);
    Vec3 mean;
    if (all.count >= 3) subject.extent = sqrt(greater(principal_axes(all.at, all.count, &mean).value[1], 0));
    return subject;
}

static void take_as_scanned(Subject *subject) {
    for (int i = 0; i < subject->vertices; i++)
        subject->sample.points.at[i] = surface_project(subject->surface, subject->sample.points.at[i]);
}

static double slope_error(const Surface *surface, const Contact *contact) {
    return norm(cross(surface_foot(surface, contact->point).normal, contact->normal));
}

static bool find_touch(const Subject *subject, const Region *other, Vec3 vertex, double width, Contact *contact) {
    const Foot foot = surface_foot(&other->surface, vertex);
    const double noise = greater(subject->noise, other->noise);
    *contact = (Contact){add_scaled(vertex, foot.normal, -foot.distance), foot.normal, width};
    return fabs(foot.distance) <= noise && surface_distance(subject->surface, vertex) <= noise &&
           slope_error(subject->surface, contact) <= lesser(TANGENT_NOISE * subject->noise / width, MOST_TANGENT_ANGLE);
}

// The half-edges along each of the first settled neighbours.
static Groups shared_edges(Arena *scratch, const Mesh *mesh, Ints triangles, const Regions *regions,
                           const bool *settled, int neighbours[MOST_NEIGHBOURS + 1]) {
    Ints border = {0}, neighbour = {0};
    int count = 0;
    for (int i = 0; i < 3 * triangles.count; i++) {
        const int h = 3 * triangles.at[i / 3] + i % 3,
                  other = mesh->twin[h] < 0 ? -1 : regions->of_triangle[mesh->twin[h] / 3];
        if (other < 0 || !settled[other]) continue;
        int slot = 0;
        for (neighbours[count] = other; neighbours[slot] != other;) slot++;
        if (slot == MOST_NEIGHBOURS) continue;
        count += slot == count;
        PUSH(scratch, border, h);
        PUSH(scratch, neighbour, slot);
    }
    const Groups shared = groups_by_key(scratch, neighbour.at, neighbour.count, count);
    for (int i = 0; i < border.count; i++) shared.item[i] = border.at[shared.item[i]];
    return shared;
}

static void weigh_touches(Arena *scratch, Subject *subject) {
    double *weights = NEW(scratch, double, subject->sample.points.count);
    for (int i = 0; i < subject->sample.points.count; i++) weights[i] = i < subject->vertices ? 1 : TOUCH_WEIGHT;
    subject->sample.weights = weights;
}

void add_tangencies(Arena *scratch, const Mesh *mesh, Ints triangles, const Regions *regions, const bool *settled,
                    Subject *subject) {
    int neighbours[MOST_NEIGHBOURS + 1];
    const Groups shared = shared_edges(scratch, mesh, triangles, regions, settled, neighbours);
    for (int slot = 0; slot < shared.count; slot++) {
        const Ints edges = group_at(&shared, slot);
        const int taken = min_int(edges.count, TOUCHES_PER_NEIGHBOUR);
        for (int i = 0; i < taken; i++) {
            const int h = edges.at[spread_pick(i, taken, edges.count)];
            const double width = 2 * triangle_area(mesh, h / 3) / edge_length(mesh, h);
            const Region *other = &regions->list.at[neighbours[slot]];
            Contact ends[2];
            if (!find_touch(subject, other, corner_point(mesh, h), width, &ends[0]) ||
                !find_touch(subject, other, corner_point(mesh, next_edge(h)), width, &ends[1]))
                continue;
            for (int end = 0; end < 2; end++) {
                PUSH(scratch, subject->sample.contacts, ends[end]);
                PUSH(scratch, subject->sample.points, ends[end].point);
            }
        }
    }
    weigh_touches(scratch, subject);
}

// The gap is least where the normals agree, so passing through that point is tangency to first order.
static bool refine_sliding(const Subject *subject, Surface *surface, unsigned freedom, double slack) {
    Vec3 *touches = subject->sample.points.at + subject->vertices, before[MOST_SLIDERS];
    double gap = 0;
    for (int i = 0; i < subject->sliders.count; i++) before[i] = touches[i];
    for (int slide = 0; slide <= SLIDES; slide++) {
        if (slide) refine_surface(surface, &subject->sample, freedom, GOAL * subject->noise);
        gap = 0;
        for (int i = 0; i < subject->sliders.count; i++) {
            const Slider *slider = &subject->sliders.at[i];
            Touch touch;
            if (surfaces_touch(slider->other, surface, before[i], slider->reach, &touch)) touches[i] = touch.point;
            gap = greater(gap, surface_distance(surface, touches[i]));
        }
    }
    const bool holds = gap <= TOUCHING * subject->noise && largest_distance(surface, &subject->sample) <= slack;
    for (int i = 0; i < subject->sliders.count && !holds; i++) touches[i] = before[i];
    return holds;
}

// The longest borders first. A neighbour is kept if the face can touch it and all before it.
void add_sliders(Arena *scratch, const Mesh *mesh, Ints triangles, const Regions *regions, const bool *settled,
                 double reach, Subject *subject) {
    int neighbours[MOST_NEIGHBOURS + 1];
    const Groups shared = shared_edges(scratch, mesh, triangles, regions, settled, neighbours);
    Ranked order[MOST_NEIGHBOURS];
    const bool coarse = reach == 0; // no scan: a border may be one edge, and is known only to lie on the blend
    if (coarse) reach = nominal_radius(subject->surface) / 2;
    for (int slot = 0; slot < shared.count; slot++) {
        order[slot] = (Ranked){0, slot};
        EACH (h, group_at(&shared, slot)) order[slot].key -= edge_length(mesh, *h);
    }
    sort_ranked(order, shared.count);
    for (const Ranked *next = order; next < order + shared.count; next++) {
        const Ints edges = group_at(&shared, next->index);
        const Surface *other = &regions->list.at[neighbours[next->index]].surface;
        const int before = subject->sliders.count;
        for (int i = 0; i < TOUCHES_PER_NEIGHBOUR && (edges.count >= TOUCHES_PER_NEIGHBOUR || coarse); i++) {
            const int h =
                edges.at[edges.count < TOUCHES_PER_NEIGHBOUR ? i % edges.count
                                                             : spread_pick(i, TOUCHES_PER_NEIGHBOUR, edges.count)];
            const Vec3 near =
                add_scaled(corner_point(mesh, h), edge_vector(mesh, h), i / (TOUCHES_PER_NEIGHBOUR - 1.0));
            Touch touch;
            if (!surfaces_touch(other, subject->surface, near, reach, &touch)) continue;
            PUSH(scratch, subject->sliders, (Slider){other, reach});
            PUSH(scratch, subject->sample.points, touch.point);
        }
        weigh_touches(scratch, subject);
        Surface tangent = *subject->surface;
        if (subject->sliders.count >= before + TOUCHES_PER_NEIGHBOUR - 1 &&
            refine_sliding(subject, &tangent, subject->freedom, TANGENT_MOVE * subject->noise))
            *subject->surface = tangent;
        else
            subject->sample.points.count = subject->vertices + (subject->sliders.count = before);
    }
    take_as_scanned(subject);
}

static bool keeps_to(const Subject *subject, const Surface *surface) {
    EACH (contact, subject->sample.contacts)
        if (!(slope_error(surface, contact) * contact->reach <= 2 * TANGENT_NOISE * subject->noise)) return false;
    return largest_distance(surface, &subject->sample) <= subject->noise;
}

bool propose(Subject *subject, Surface proposal, unsigned locks) {
    const unsigned freedom = subject->freedom & ~locks;
    if (!subject->sliders.count)
        refine_surface(&proposal, &subject->sample, freedom, GOAL * subject->noise);
    else if (!refine_sliding(subject, &proposal, freedom, subject->noise))
        return false;
    if (!keeps_to(subject, &proposal)) { // tangency that the locks rule out must not drag the surface off its vertices
        Sample even = subject->sample;
        even.weights = NULL;
        if (!even.contacts.count) return false;
        refine_surface(&proposal, &even, freedom, subject->noise);
        if (!keeps_to(subject, &proposal)) return false;
    }
    *subject->surface = proposal;
    subject->freedom = freedom;
    return true;
}
