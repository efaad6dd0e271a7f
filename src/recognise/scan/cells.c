// One triangle of a scan says little, and there are too many. So the fitting stage labels cells: round patches where
// the scan is flat, strips where it bends. Their corners are the means of their quarters, which have less noise. Those
// in the patches that the scan missed have next to no area, and so no say.
#include "recognise/scan/labeller.h"

// A flat scan has about so many cells, of at least this radius in spacings.
enum { FLAT_CELLS = 3000, QUARTERS = 4 };
static const double LEAST_RADIUS = 2;
// Beyond this many spacings from its seed, a cell takes only the triangles that are within this angle of it.
static const double CORE = 1.1, SPREAD = 10 * DEGREE;
// What is left between the cells joins one of them, if it is less than this many square spacings.
static const double SCRAP = 1.5;

typedef struct {
    Labeller *l;
    const Mesh *mesh;
    Vec3 *normals; // of the triangles, denoised
    double radius;
    Facets cells;
} Divider;

static void grow_cell(Divider *d, int seed) {
    const ArenaMark start = arena_mark(d->l->scratch);
    const double spacing = d->l->grain.spacing;
    int *cell_of = d->cells.of_triangle, nearest = -1;
    double area = 0, likeness = -INFINITY;
    Ints taken = {0};
    PUSH(d->l->scratch, taken, seed);
    cell_of[seed] = d->cells.count;
    for (int i = 0; i < 3 * taken.count; i++) {
        const int twin = d->mesh->twin[3 * taken.at[i / 3] + i % 3], t = twin / 3;
        if (i % 3 == 0) area += triangle_area(d->mesh, taken.at[i / 3]);
        if (twin < 0 || cell_of[t] == d->cells.count) continue;
        const double alike = dot(d->normals[t], d->normals[seed]);
        if (cell_of[t] >= 0) {
            if (alike > likeness) nearest = cell_of[t];
            likeness = greater(likeness, alike);
            continue;
        }
        const double away = distance(triangle_centre(d->mesh, t), triangle_centre(d->mesh, seed));
        if (away > (alike > cos(SPREAD) ? d->radius : CORE * spacing)) continue;
        cell_of[t] = d->cells.count;
        PUSH(d->l->scratch, taken, t);
    }
    if (nearest < 0 || area > SCRAP * squared(spacing))
        d->cells.count++;
    else
        EACH (t, taken) cell_of[*t] = nearest;
    arena_rewind(d->l->scratch, start);
}

static void divide_flattest_first(Divider *d) {
    const int count = triangle_count(d->mesh);
    Ranked *order = NEW(d->l->scratch, Ranked, count);
    for (int t = 0; t < count; t++) {
        Vec3 sum = {0, 0, 0};
        for (int h = 3 * t; h < 3 * t + 3; h++) sum = add(sum, d->l->normals[edge_start(d->mesh, h)]);
        d->normals[t] = unit(sum);
        order[t] = (Ranked){-norm(sum), t};
    }
    sort_ranked(order, count);
    for (int i = 0; i < count; i++)
        if (d->cells.of_triangle[order[i].index] < 0) grow_cell(d, order[i].index);
}

static Facet describe_cell(const Divider *d, Ints triangles) {
    Facet cell = {.triangles = triangles};
    Box box = box_empty();
    EACH (t, triangles) {
        const double area = triangle_area(d->mesh, *t) + squared(d->l->grain.noise);
        cell.area += area;
        cell.centre = add_scaled(cell.centre, triangle_centre(d->mesh, *t), area);
        cell.normal = add_scaled(cell.normal, d->normals[*t], area);
        box_include(&box, triangle_centre(d->mesh, *t));
    }
    cell.centre = scale(cell.centre, 1 / cell.area);
    cell.normal = norm(cell.normal) > 0 ? unit(cell.normal) : vec3(0, 0, 1);
    cell.width = cell.area / (box_diagonal(&box) + d->l->grain.spacing);
    return cell;
}

// The mean gradient of the normals, from their values along the sides of the triangles.
static Curvature curvature_of(const Divider *d, const Facet *cell) {
    const Frame frame = frame_about(cell->centre, cell->normal);
    double xx = 0, xy = 0, yy = 0;
    EACH (t, cell->triangles)
        for (int h = 3 * *t; h < 3 * *t + 3; h++) {
            const Vec3 normal = d->l->raw_normals[edge_start(d->mesh, h)];
            const Vec3 slope = scale(cross(cell->normal, edge_vector(d->mesh, next_edge(h))), 0.5 / cell->area);
            xx += dot(normal, frame.y) * dot(slope, frame.y);
            xy -= (dot(normal, frame.x) * dot(slope, frame.y) + dot(normal, frame.y) * dot(slope, frame.x)) / 2;
            yy += dot(normal, frame.x) * dot(slope, frame.x);
        }
    return principal_curvatures(&frame, xx, xy, yy);
}

static void add_corners(const Divider *d, Vec3 along, Facet *cell, Mesh *with_corners) {
    const Vec3 across = cross(cell->normal, along);
    Vec3 sums[QUARTERS] = {0};
    int counts[QUARTERS] = {0};
    EACH (t, cell->triangles) {
        const Vec3 off = sub(triangle_centre(d->mesh, *t), cell->centre);
        const int quarter = 2 * (dot(off, along) > 0) + (dot(off, across) > 0);
        sums[quarter] = add(sums[quarter], off);
        counts[quarter]++;
    }
    cell->corners = (Ints){0};
    for (int quarter = 0; quarter < QUARTERS; quarter++) {
        PUSH(d->l->arena, cell->corners, with_corners->points.count);
        PUSH(d->l->arena, with_corners->points,
             add_scaled(cell->centre, sums[quarter], 1.0 / max_int(counts[quarter], 1)));
    }
}

Survey survey_cells(Run *run, Labeller *l, const Survey *whole, const SegmentConfig *config) {
    const ArenaMark start = arena_mark(l->scratch);
    const int count = triangle_count(whole->mesh);
    Divider d = {l, whole->mesh, NEW(l->scratch, Vec3, count),
                 l->grain.spacing * greater(LEAST_RADIUS, sqrt(count / (TURN * FLAT_CELLS))),
                 .cells.of_triangle = ints_filled(l->arena, count, -1)};
    divide_flattest_first(&d);
    const Groups members = groups_by_key(l->arena, d.cells.of_triangle, count, d.cells.count);
    d.cells.at = NEW(l->arena, Facet, d.cells.count);
    for (int c = 0; c < d.cells.count; c++) d.cells.at[c] = describe_cell(&d, group_at(&members, c));
    link_facets(run, d.mesh, &d.cells);
    Mesh *with_corners = COPY(l->arena, d.mesh, 1);
    with_corners->points.capacity = with_corners->points.count;
    Curvature *curvature = NEW(l->arena, Curvature, d.cells.count);
    for (int c = 0; c < d.cells.count; c++) {
        curvature[c] = curvature_of(&d, &d.cells.at[c]);
        add_corners(&d, curvature[c].along, &d.cells.at[c], with_corners);
        EACH (v, d.cells.at[c].vertices)
            if (*v >= l->measured) d.cells.at[c].area = squared(l->grain.noise);
    }
    arena_rewind(l->scratch, start);
    return (Survey){with_corners, whole->scale, {d.cells, config->sharp_angle * DEGREE}, curvature, whole->hints};
}
