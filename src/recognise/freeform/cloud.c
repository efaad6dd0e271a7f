// A sparse mesh leaves room for ripples, so samples are put between its vertices too: on the curves of its borders, and
// inside on the parabolas that the normals give.
#include "recognise/freeform/cloud.h"

#include "mesh/pleats.h"

enum { MOST_STEPS = 8, LEAST_BORDER_STEPS = 3, MOST_STEPS_ACROSS = 6 };
// An area of so many vertices has fewer poles, and needs samples only on its long edges.
enum { DENSE = 3000 };

// The share of its bulge by which a parabola may be wrong, and by which the curve of a border may.
static const double INNER_DOUBT = 0.6, BORDER_DOUBT = 0.15;
// A sample between the vertices weighs the less, the more it may be wrong. These are the limits.
static const double LIGHTEST = 0.02, HEAVIEST_INNER = 0.15, HEAVIEST = 0.6;
// A side of one edge is straight if the normals lean by less than this against it, or if it is longer than this share
// of the usual edge.
static const double STRAIGHT = 3 * DEGREE, SHORT = 0.9;

// How far the middle of an edge lies from the surface, and how sure that is.
typedef struct {
    Vec3 rise;
    double doubt;
} Bulge;

typedef struct {
    Arena *scratch;
    Cloud cloud;
    Bulge *bulges; // for each half-edge
    double usual;  // length of an edge
} Filler;

// Where the two ends disagree, the flatter one is believed.
static Bulge bulge_of(const Area *area, int h) {
    const Mesh *mesh = &area->mesh;
    const Vec3 from = area->normals[edge_start(mesh, h)], to = area->normals[edge_end(mesh, h)];
    const double leaving = -dot(from, edge_vector(mesh, h)), arriving = dot(to, edge_vector(mesh, h));
    const double height = leaving * arriving > 0 ? leaving * arriving / (leaving + arriving) / 2 : 0;
    return (Bulge){scale(unit(add(from, to)), clamp(height, -area->most_sag, area->most_sag)),
                   lesser(greater(INNER_DOUBT * fabs(height) + fabs(leaving - arriving) / 4, sag_beside(mesh, h)),
                          area->most_sag)};
}

static double weight_for(const Area *area, double leeway, double most) {
    return clamp(area->accuracy / (2 * leeway + area->accuracy), LIGHTEST, most);
}

static void add_inner(Filler *f, int h, double share, double inward) {
    const Mesh *mesh = &f->cloud.area->mesh;
    const double shares[3] = {(1 - share) * (1 - inward), share * (1 - inward), inward};
    SheetSample sample = {.edge = h, .share = share, .inward = inward};
    for (int k = 0, edge = h; k < 3; k++, edge = next_edge(edge)) {
        sample.point = add_scaled(sample.point, corner_point(mesh, edge), shares[k]);
        sample.point = add_scaled(sample.point, f->bulges[edge].rise, 4 * shares[k] * shares[(k + 1) % 3]);
        sample.leeway = greater(sample.leeway, f->bulges[edge].doubt);
        if (mesh->twin[edge] >= 0)
            sample.leeway = greater(sample.leeway, f->bulges[next_edge(mesh->twin[edge])].doubt / 2);
    }
    sample.weight = weight_for(f->cloud.area, sample.leeway, HEAVIEST_INNER);
    PUSH(f->scratch, f->cloud.samples, sample);
}

static void fill_edge(Filler *f, int h) {
    const Mesh *mesh = &f->cloud.area->mesh;
    const int steps = (int)clamp(edge_length(mesh, h) / f->usual, mesh->points.count < DENSE ? 2 : 1, MOST_STEPS);
    for (int k = 1; k < steps; k++) add_inner(f, h, (double)k / steps, 0);
}

static void fill_triangle(Filler *f, int t) {
    const int steps = (int)lesser(2 + triangle_height(&f->cloud.area->mesh, t) / f->usual, MOST_STEPS_ACROSS);
    for (int i = 1; i < steps; i++)
        for (int j = 1; i + j < steps; j++) add_inner(f, 3 * t, (double)j / (steps - i), (double)i / steps);
}

// The vertices of a triangle on the other side of a long edge are no help to it.
int border_steps(const Area *area, const Side *side, int i) {
    const int h = side->edges.at[i];
    const double beside = lesser(edge_length(&area->mesh, next_edge(h)), edge_length(&area->mesh, previous_edge(h)));
    return (int)clamp(edge_length(&area->mesh, h) / beside,
                      side->edges.count < MOST_STEPS ? MOST_STEPS : LEAST_BORDER_STEPS, 2 * MOST_STEPS);
}

// A side of one edge shows no curve. A curved one would mostly have been divided, but for a very short one.
static SheetSample border_sample(const Filler *f, const Side *side, int i, double share) {
    const Area *area = f->cloud.area;
    const int h = side->edges.at[i];
    const Vec3 from = side->points[i], to = side->points[i + 1];
    const double length = distance(from, to);
    SheetSample sample = {.edge = h, .share = share};
    sample.point = point_on_side(side, i, share, &sample.along);
    sample.leeway = BORDER_DOUBT * arc_sag(length, angle_between(side->tangents[i], side->tangents[i + 1]));
    if (side->edges.count == 1 && length < SHORT * f->usual &&
        norm(f->bulges[h].rise) > arc_sag(length, 2 * STRAIGHT)) {
        sample.point = add_scaled(sample.point, f->bulges[h].rise, 2 * share * (1 - share));
        sample.leeway = norm(f->bulges[h].rise) + f->bulges[h].doubt;
    }
    if (holds_tangent(side, i)) {
        sample.point = surface_project(&side->region->surface, sample.point);
        sample.normal = outward_at(side->region, sample.point);
        sample.leeway = 0;
    }
    sample.weight = weight_for(area, sample.leeway, HEAVIEST);
    return sample;
}

static void fill_side(Filler *f, const Side *side) {
    for (int i = 0; i < side->edges.count; i++) {
        const bool tangent = holds_tangent(side, i);
        if (side->cut) fill_edge(f, side->edges.at[i]);
        for (int k = 0, steps = border_steps(f->cloud.area, side, i); k < steps && (tangent || !side->cut); k++)
            PUSH(f->scratch, f->cloud.samples, border_sample(f, side, i, (k + 0.5) / steps));
    }
}

// A cut is smoothed later, and then runs among the vertices beside it.
static void loosen_inside(Arena *scratch, Cloud *cloud) {
    const Area *area = cloud->area;
    bool *on_rim = NEW(scratch, bool, cloud->samples.count);
    EACH (side, area->sides)
        EACH (h, side->edges) {
            on_rim[edge_start(&area->mesh, *h)] = true;
            EACH (spoke, group_at(&area->corners, edge_start(&area->mesh, *h)))
                on_rim[edge_end(&area->mesh, *spoke)] |= side->cut;
        }
    for (int i = 0; i < cloud->samples.count; i++) {
        SheetSample *sample = &cloud->samples.at[i];
        if (on_rim[i]) continue;
        sample->leeway += area->leeway;
        sample->weight = lesser(sample->weight, weight_for(area, area->leeway / 2, 1));
    }
}

Cloud cloud_of(Arena *scratch, const Area *area) {
    const Mesh *mesh = &area->mesh;
    Filler f = {scratch, {.area = area}, NEW(scratch, Bulge, mesh->corners.count), 0};
    double *lengths = NEW(scratch, double, mesh->corners.count);
    for (int h = 0; h < mesh->corners.count; h++) {
        lengths[h] = edge_length(mesh, h);
        f.bulges[h] = bulge_of(area, h);
    }
    f.usual = greater(quantile(lengths, mesh->corners.count, 0.5), area->accuracy);
    for (int v = 0; v < mesh->points.count; v++)
        PUSH(scratch, f.cloud.samples,
             (SheetSample){.point = mesh->points.at[v], .edge = group_at(&area->corners, v).at[0], .weight = 1});
    for (int h = 0; h < mesh->corners.count; h++)
        if (mesh->twin[h] > h) fill_edge(&f, h);
    for (int t = 0; t < triangle_count(mesh); t++) fill_triangle(&f, t);
    f.cloud.inner = f.cloud.samples.count;
    if (area->leeway > 0) loosen_inside(scratch, &f.cloud);
    EACH (side, area->sides) fill_side(&f, side);
    return f.cloud;
}

static void corner_parameters(const Cloud *cloud, int h, Vec3 corners[3]) {
    for (int k = 0; k < 3; k++, h = next_edge(h)) {
        const Vec2 at = cloud->samples.at[edge_start(&cloud->area->mesh, h)].at;
        corners[k] = vec3(k && cloud->girth > 0 ? unwrap(at.u, corners[0].x, TURN) : at.u, at.v, 0);
    }
}

Vec2 mean_parameters(const Cloud *cloud, const SheetSample *sample) {
    Vec3 corners[3];
    corner_parameters(cloud, sample->edge, corners);
    const Vec3 at = mix(mix(corners[0], corners[1], sample->share), corners[2], sample->inward);
    return (Vec2){at.x, at.y};
}

Cloud cloud_laid_out(Arena *scratch, const Cloud *cloud, const Vec2 *at, double girth) {
    const Mesh *mesh = &cloud->area->mesh;
    Cloud laid = {
        .area = cloud->area, .inner = cloud->inner, .steps = NEW(scratch, Vec2, triangle_count(mesh)), .girth = girth};
    laid.net.stiff = cloud->area->rounded;
    laid.samples.at =
        COPY(scratch, cloud->samples.at, laid.samples.count = laid.samples.capacity = cloud->samples.count);
    for (int i = 0; i < laid.samples.count; i++)
        laid.samples.at[i].at = i < mesh->points.count ? at[i] : mean_parameters(&laid, &laid.samples.at[i]);
    for (int t = 0; t < triangle_count(mesh); t++) {
        Vec3 corners[3];
        corner_parameters(&laid, 3 * t, corners);
        Box box = box_empty();
        for (int k = 0; k < 3; k++) box_include(&box, corners[k]);
        laid.steps[t] = (Vec2){box.high.x - box.low.x, box.high.y - box.low.y};
    }
    return laid;
}
