#include "recognise/freeform/face.h"

#include "recognise/freeform/layout.h"

// A revolution must have this many vertices for each pole of its profile, or it would fit anything.
enum { VERTICES_PER_POLE = 4 };
enum { SPANS_PER_TURN = 10 }; // to begin with
// The share of an area whose triangles may face against its surface: slivers do.
static const double CONTRARY_SHARE = 0.02;
// A fit that misses by this many accuracies, or bends by this much where it should be smooth, may be bettered by
// another kind. That must then halve the error.
static const double GOOD = 2, KINK = 0.8 * DEGREE;
// Any that misses by no more accuracies than this is better than a split.
static const double TOLERABLE = 8;
// A border may lie this many accuracies from the sheet, beyond its sag.
static const double BORDER_SLACK = 2 * TOLERABLE;
static const double NEAR_AXIS = 0.02; // of the largest radius
// The weight of a sample that says next to nothing.
static const double LOOSE = 0.01;
// A triangle faces along a surface, or against it, if the cosine between their normals is beyond this.
static const double FACING = 0.5;
// A triangle that is stretched this much in the parameters is as good as turned over.
static const double COLLAPSED = 1e3;

typedef struct {
    Run *run;
    Cloud cloud;
    Region best;
    double least; // its error, in units of a good one
} Chooser;

double tolerable_error(const Area *area) { return (area->rounded ? TOLERABLE / 2 : TOLERABLE) * area->accuracy; }

bool lies_along(const Area *area, double error, Region *region) {
    const Mesh *mesh = &area->mesh;
    double facing[2] = {0, 0};
    for (int t = 0; t < triangle_count(mesh); t++) {
        Vec3 normal = {0, 0, 0};
        for (int h = 3 * t; h < 3 * t + 3; h++) normal = add(normal, area->normals[edge_start(mesh, h)]);
        const double along = dot(unit(normal), surface_foot(&region->surface, triangle_centre(mesh, t)).normal);
        facing[0] += along < FACING ? triangle_area(mesh, t) : 0;
        facing[1] += along > -FACING ? triangle_area(mesh, t) : 0;
    }
    region->reversed = facing[1] < facing[0];
    region->noise = region->tolerance = greater(error, area->accuracy);
    return lesser(facing[0], facing[1]) <= CONTRARY_SHARE * greater(facing[0], facing[1]);
}

// Later stages know only points in space. A sheet that comes back near itself would give them the wrong parameters.
static bool finds_its_border(const Cloud *cloud, const Sheet *sheet) {
    const Area *area = cloud->area;
    EACH (sample, cloud->samples) {
        if (sample->inward > 0 || area->mesh.twin[sample->edge] >= 0) continue;
        SheetPoint on;
        const Vec2 found = sheet_foot(sheet, sample->point, &on), step = cloud->steps[sample->edge / 3];
        const double du = unwrap(found.u, sample->at.u, sheet->closed ? TURN : 0) - sample->at.u,
                     dv = found.v - sample->at.v;
        const double slack = sample->leeway + BORDER_SLACK * area->accuracy;
        if (distance(on.point, sample->point) > slack || (fabs(du) - step.u) * norm(on.du) > slack ||
            (fabs(dv) - step.v) * norm(on.dv) > slack)
            return false;
    }
    return true;
}

static Layout layout_now(Arena *scratch, const Cloud *cloud) {
    const Layout layout = {NEW(scratch, Vec2, cloud->area->mesh.points.count), cloud->girth, false};
    for (int v = 0; v < cloud->area->mesh.points.count; v++) layout.at[v] = cloud->samples.at[v].at;
    return layout;
}

// It has a landmark at each sample, so that one is near whatever is projected later.
bool keep_sheet(Run *run, const Cloud *cloud, double error, Region *region) {
    const Sheet *sheet = &cloud->net.sheet;
    Vec2 *landmarks = NEW(run->scratch, Vec2, cloud->samples.count);
    for (int i = 0; i < cloud->samples.count; i++)
        landmarks[i] = (Vec2){sheet_u(sheet, cloud->samples.at[i].at.u), cloud->samples.at[i].at.v};
    const ArenaMark before = arena_mark(run->arena);
    region->surface.sheet = sheet_kept(run->arena, sheet, landmarks, cloud->samples.count);
    if (finds_its_border(cloud, region->surface.sheet) && lies_along(cloud->area, error, region)) return true;
    arena_rewind(run->arena, before);
    return false;
}

static void offer(Chooser *c, const Cloud *cloud, Surface surface, Misfit misfit) {
    const double error = greater(misfit.off / (GOOD * cloud->area->accuracy), misfit.kink / KINK);
    Region region = {.surface = surface};
    if (!(misfit.off <= tolerable_error(cloud->area)) || error > greater(c->least / 2, 1) ||
        !keep_sheet(c->run, cloud, misfit.off, &region))
        return;
    c->best = region;
    c->least = error;
}

// False if the area comes near the axis without ending on it: its angle would jump there.
static bool find_ends_on_axis(Cloud *cloud) {
    const SheetSample *samples = cloud->samples.at, *ends[2] = {samples, samples};
    double nearest = INFINITY, farthest = 0;
    for (const SheetSample *sample = samples; sample < samples + cloud->area->mesh.points.count; sample++) {
        if (sample->at.u < ends[0]->at.u) ends[0] = sample;
        if (sample->at.u > ends[1]->at.u) ends[1] = sample;
        nearest = lesser(nearest, sample->point.x);
        farthest = greater(farthest, sample->point.x);
    }
    for (int end = 0; end < 2; end++) cloud->net.on_axis[end] = ends[end]->point.x <= cloud->area->accuracy;
    return cloud->net.on_axis[0] || cloud->net.on_axis[1] || nearest > NEAR_AXIS * farthest;
}

// A thread is mostly cut to length as a mesh, which leaves the vertices of its ends on chords.
static void loosen_ends(Cloud *cloud, const Sweep *screw) {
    const Area *area = cloud->area;
    const Mesh *mesh = &area->mesh;
    EACH (sample, cloud->samples) {
        const int v = (int)(sample - cloud->samples.at);
        bool on_rim = mesh->twin[sample->edge] < 0, helical = is_helical(area, screw, sample->edge);
        for (int i = 0; v < mesh->points.count && i < group_at(&area->corners, v).count; i++) {
            const int h = group_at(&area->corners, v).at[i];
            on_rim |= mesh->twin[h] < 0;
            helical |= is_helical(area, screw, h) || is_helical(area, screw, previous_edge(h));
        }
        if (v < mesh->points.count ? helical || !on_rim : helical) continue;
        sample->leeway = greater(sample->leeway, area->most_sag);
        sample->weight = lesser(sample->weight, LOOSE);
        sample->normal = vec3(0, 0, 0);
    }
}

static Surface helix_of(const Sweep *screw) {
    return (Surface){SURFACE_SPLINE, screw->surface.frame, .construction = CONSTRUCTION_HELIX,
                     .lead = screw->surface.lead};
}

static void offer_screw(Chooser *c, const Cloud *profile, const Sweep *screw, Misfit misfit) {
    Arena *scratch = c->run->scratch;
    const Layout layout = layout_now(scratch, profile);
    const Sheet sheet = screwed_sheet(scratch, profile->area, screw, &profile->net.sheet, layout.at);
    Cloud cloud = cloud_laid_out(scratch, &c->cloud, layout.at, 0);
    cloud.net.sheet = sheet;
    for (int i = 0; i < cloud.samples.count; i++) cloud.samples.at[i].leeway = profile->samples.at[i].leeway;
    offer(c, &cloud, helix_of(screw), misfit);
}

static void try_sweep(Chooser *c, const Sweep *sweep) {
    Arena *scratch = c->run->scratch;
    const Area *area = c->cloud.area;
    const Layout layout = along_profile(scratch, area, sweep);
    if (!layout.at) return;
    Cloud cloud = cloud_laid_out(scratch, &c->cloud, layout.at, layout.girth);
    EACH (sample, cloud.samples) {
        sample->normal = sweep_normal(sweep, sample->point, sample->normal);
        sample->point = sweep_place(sweep, sample->point, edge_start(&area->mesh, sample->edge));
    }
    if (sweep->turns) loosen_ends(&cloud, sweep);
    const bool turned = sweep->surface.kind == SURFACE_REVOLUTION;
    if ((turned && !find_ends_on_axis(&cloud)) || !begin_sheet(scratch, &cloud, 0, 1)) return;
    const Misfit misfit = approximate(c->run, &cloud, 1, (Joints){0});
    if (!isfinite(misfit.off) || (turned && cloud.net.sheet.u.count * VERTICES_PER_POLE > area->mesh.points.count))
        return;
    if (sweep->turns)
        offer_screw(c, &cloud, sweep, misfit);
    else
        offer(c, &cloud, sweep->surface, misfit);
}

static void try_sheet(Chooser *c, Layout layout, Surface surface, int spans) {
    Arena *scratch = c->run->scratch;
    if (!layout.at || c->least <= 1) return;
    const ArenaMark start = arena_mark(scratch);
    Cloud cloud = cloud_laid_out(scratch, &c->cloud, layout.at, layout.girth);
    if (begin_sheet(scratch, &cloud, surface.construction == CONSTRUCTION_RULED ? 1 : SPLINE_DEGREE, spans)) {
        const Misfit misfit = approximate(c->run, &cloud, 1, (Joints){0});
        if (is_faithful(&cloud.area->mesh, layout_now(scratch, &cloud), COLLAPSED)) offer(c, &cloud, surface, misfit);
    }
    arena_rewind(scratch, start);
}

// A CAD program sweeps a thread along a spline that is only nearly a helix. That needs all the freedom of a sheet.
static void try_wound_sheet(Chooser *c, const Sweep *screw) {
    const Area *area = c->cloud.area;
    const Layout layout = along_profile(c->run->scratch, area, screw);
    const double radius = axis_distance(&screw->surface.frame, area->mesh.points.at[0]);
    double low = INFINITY, high = -INFINITY;
    for (int v = 0; v < area->mesh.points.count && layout.at; v++) {
        layout.at[v] = (Vec2){radius * screw->turns[v], layout.at[v].u};
        low = lesser(low, screw->turns[v]);
        high = greater(high, screw->turns[v]);
    }
    if (!layout.at) return;
    const bool faithful = is_faithful(&area->mesh, layout, COLLAPSED);
    for (int v = 0; v < area->mesh.points.count && !faithful; v++) layout.at[v].v *= -1;
    try_sheet(c, layout, helix_of(screw), 1 + (int)(SPANS_PER_TURN * (high - low) / TURN));
}

bool fit_sweep(Run *run, const Area *area, Region *region) {
    Arena *scratch = run->scratch;
    Chooser c = {run, cloud_of(scratch, area), .least = INFINITY};
    Sweep sweep;
    if (find_sweep(scratch, area, SURFACE_EXTRUSION, &sweep)) try_sweep(&c, &sweep);
    const bool screwed = c.least > 1 && find_screw(scratch, area, &sweep);
    if (screwed || (c.least > 1 && find_sweep(scratch, area, SURFACE_REVOLUTION, &sweep))) try_sweep(&c, &sweep);
    if (screwed && c.least > TOLERABLE / GOOD) try_wound_sheet(&c, &sweep);
    *region = c.best;
    return c.least <= TOLERABLE / GOOD;
}

bool fit_sheet(Run *run, const Area *area, Region *region) {
    Arena *scratch = run->scratch;
    Chooser c = {run, cloud_of(scratch, area), .least = INFINITY};
    const Surface general = {SURFACE_SPLINE, WORLD, .construction = CONSTRUCTION_NONE};
    const Layout square = four_sided(scratch, area);
    if (square.ruled) try_sheet(&c, square, (Surface){SURFACE_SPLINE, WORLD, .construction = CONSTRUCTION_RULED}, 1);
    try_sheet(&c, square, general, 1);
    if (c.least > 1) try_sheet(&c, flatten_area(scratch, area), general, 1);
    *region = c.best;
    return isfinite(c.least);
}
