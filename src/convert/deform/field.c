// The displacement of one face, as a smooth function of its parameters. It is the displacement that is interpolated,
// not the position, so a bore with six nodes around it stays as round as it was.
#include "convert/deform/parts.h"
#include "geometry/sample.h"

enum { EDGE_PROBES = 96, SIDE_PROBES = 7, MOST_FIRST_SPANS = 18, MOST_POLES = 3000, POLES_PER_PIN = 4 };
// OpenCASCADE tessellates from the knots, and cuts deep into a tube that has few along its length.
enum { CURVED_STEPS = 24 };

// Shares of the range of a parameter: what the probes may miss of an edge's bulge, and how far the field of a closed
// face is carried on beyond its seam, so that it is smooth there.
static const double BULGE = 1e-3, OVERLAP = 0.25;
// More knots must leave less than this share of the squared error. Else the rest is noise.
static const double PROGRESS = 0.9;
// Knots go first to where the error is above this share of the largest, as their number is limited.
static const double WORST = 0.25;
// Nodes count as this share of the range apart. Spans that are much narrower would chase two nodes that nearly
// coincide, and throw the rim of the sheet about.
static const double NARROWEST = 0.016;

// On the line where one parameter has this value, a share of the way along.
static Vec3 line_point(const Field *field, int direction, double value, double share) {
    const Extent *extent = &field->extent;
    const double other =
        extent->low[1 - direction] + share * (extent->high[1 - direction] - extent->low[1 - direction]);
    return surface_point(field->surface, direction ? (Vec2){other, value} : (Vec2){value, other});
}

static double line_length(const Field *field, int direction, double value) {
    double length = 0;
    for (int i = 0; i < SIDE_PROBES; i++)
        length += distance(line_point(field, direction, value, (double)i / SIDE_PROBES),
                           line_point(field, direction, value, (i + 1.0) / SIDE_PROBES));
    return length;
}

static void find_extent(Field *field, const Shell *shell, const Face *face, double accuracy) {
    Extent *extent = &field->extent;
    *extent = (Extent){.low = {INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY}};
    EACH (use, face->wires.at[0])
        for (int i = 0; i <= EDGE_PROBES; i++) {
            const Vec2 at = coedge_parameters(shell, field->surface, use, (double)i / EDGE_PROBES);
            for (int d = 0; d < 2; d++) {
                extent->low[d] = lesser(extent->low[d], parameter(at, d));
                extent->high[d] = greater(extent->high[d], parameter(at, d));
            }
        }
    for (int d = 0; d < 2; d++) {
        extent->closed[d] = face->surface.kind != SURFACE_PLANE;
        for (int i = 0; i <= SIDE_PROBES; i++) {
            const double share = (double)i / SIDE_PROBES;
            extent->closed[d] &= distance(line_point(field, d, extent->low[d], share),
                                          line_point(field, d, extent->high[d], share)) <= accuracy;
        }
        extent->collapsed[d][0] = line_length(field, d, extent->low[d]) <= accuracy;
        extent->collapsed[d][1] = line_length(field, d, extent->high[d]) <= accuracy;
    }
    for (int d = 0; d < 2; d++) {
        const double margin = extent->closed[d] ? 0 : BULGE * (extent->high[d] - extent->low[d]);
        extent->low[d] -= extent->collapsed[d][0] ? 0 : margin;
        extent->high[d] += extent->collapsed[d][1] ? 0 : margin;
    }
}

// The cells start out about square, as the fairing counts in steps of the net. There is one for each node, if those
// are few: a net with just enough poles to reach the nodes would swing between them.
static Basis first_basis(Arena *scratch, const Field *field, int nodes, int d) {
    const Extent *extent = &field->extent;
    const double along = line_length(field, 1 - d, (extent->low[1 - d] + extent->high[1 - d]) / 2);
    const double across = line_length(field, d, (extent->low[d] + extent->high[d]) / 2);
    const int spans =
        extent->closed[d] ? MOST_FIRST_SPANS : (int)clamp(ceil(sqrt(nodes * along / across)), 1, MOST_FIRST_SPANS);
    const double margin = extent->closed[d] ? OVERLAP * (extent->high[d] - extent->low[d]) : 0;
    return even_basis(scratch, SPLINE_DEGREE, spans, extent->low[d] - margin, extent->high[d] + margin);
}

static double period_of(const Field *field, int d) {
    const Extent *extent = &field->extent;
    return extent->closed[d] ? extent->high[d] - extent->low[d] : parameter(surface_periods(field->surface), d);
}

// The value, and those a period away that the basis reaches. Returns how many there are.
static int repeats_of(const Basis *basis, double value, double period, double values[3]) {
    int count = 1;
    values[0] = value;
    if (period > 0 && value - period >= basis_start(basis)) values[count++] = value - period;
    if (period > 0 && value + period <= basis_end(basis)) values[count++] = value + period;
    return count;
}

void field_pin(Arena *scratch, Field *field, Vec2 at, Vec3 from, Vec3 to) {
    double u[3], v[3];
    const int rows = repeats_of(&field->displacement.sheet.u, at.u, period_of(field, 0), u);
    const int columns = repeats_of(&field->displacement.sheet.v, at.v, period_of(field, 1), v);
    const Sheet *sheet = &field->displacement.sheet;
    const Vec2 step = {NARROWEST * (basis_end(&sheet->u) - basis_start(&sheet->u)),
                       NARROWEST * (basis_end(&sheet->v) - basis_start(&sheet->v))};
    for (int k = 0; k < rows * columns; k++)
        PUSH(scratch, field->displacement.pins,
             (Pin){{u[k / columns], v[k % columns]},
                   .target = sub(frame_local(&field->motion, to), from),
                   .weight = 1,
                   .step = step});
}

// At a pole one parameter means nothing, so the node stands for the whole side.
static bool pin_pole(Arena *scratch, const Undeformed *part, int node, Field *field) {
    const Extent *extent = &field->extent;
    const Vec3 from = part->before.points.at[node];
    for (int side = 0; side < 4; side++) {
        const int d = side / 2;
        const double value = side % 2 ? extent->high[d] : extent->low[d], low = extent->low[1 - d];
        if (!extent->collapsed[d][side % 2] || distance(line_point(field, d, value, 0), from) > part->accuracy)
            continue;
        for (int i = 0; i <= SIDE_PROBES; i++) {
            const double other = low + (extent->high[1 - d] - low) * i / SIDE_PROBES;
            field_pin(scratch, field, d ? (Vec2){other, value} : (Vec2){value, other}, from, part->after[node]);
        }
        return true;
    }
    return false;
}

Field field_of_nodes(Arena *scratch, const Undeformed *part, const Shell *shell, const Face *face, Ints nodes) {
    double miss;
    Field field = {.surface = &face->surface, .displacement.sparse = true, .motion = best_motion(part, nodes, &miss)};
    field.rigid = miss <= part->accuracy;
    if (field.rigid) return field;
    find_extent(&field, shell, face, part->accuracy);
    field.displacement.sheet =
        (Sheet){.u = first_basis(scratch, &field, nodes.count, 0), .v = first_basis(scratch, &field, nodes.count, 1)};
    const Extent *extent = &field.extent;
    EACH (node, nodes) {
        if (pin_pole(scratch, part, *node, &field)) continue;
        const Vec3 from = part->before.points.at[*node];
        Vec2 at = surface_parameters(field.surface, from);
        at.u = unwrap(at.u, (extent->low[0] + extent->high[0]) / 2, period_of(&field, 0));
        at.v = unwrap(at.v, (extent->low[1] + extent->high[1]) / 2, period_of(&field, 1));
        field_pin(scratch, &field, at, from, part->after[*node]);
    }
    field_fit(scratch, &field, part->accuracy);
    return field;
}

// Of those that more knots may mend. Returns the sum of their squares. The sign of an error tells add_knots in which
// direction the field ripples.
static double measure_errors(const Net *net, double *largest) {
    double sum = 0;
    *largest = 0;
    EACH (pin, net->pins) {
        const Vec3 off = sub(pin->target, sheet_at(&net->sheet, pin->at).point);
        pin->error = copysign(norm(off), off.x * fabs(off.x) + off.y * fabs(off.y) + off.z * fabs(off.z));
        if (may_refine(&net->sheet, pin)) *largest = greater(*largest, norm(off));
        sum += dot(off, off);
    }
    return sum;
}

void field_fit(Arena *scratch, Field *field, double accuracy) {
    // Nodes that do not determine the field leave one that misses them, and the check of the deviations refuses that.
    solve_nets(scratch, &field->displacement, 1, (Stitches){0});
    Net finer = field->displacement;
    const int most = min_int(MOST_POLES, squared(MOST_FIRST_SPANS) + POLES_PER_PIN * finer.pins.count);
    double largest, least = measure_errors(&finer, &largest);
    Run alone = {.scratch = scratch};
    while (largest > accuracy && add_knots(&alone, &finer, greater(accuracy, WORST * largest), most) &&
           solve_nets(scratch, &finer, 1, (Stitches){0})) {
        const double error = measure_errors(&finer, &largest);
        if (!(error < PROGRESS * least) && largest > accuracy) continue;
        least = error;
        field->displacement = finer;
    }
}

Vec3 field_carry(const Field *field, Vec2 at, Vec3 point) {
    return frame_point(&field->motion,
                       field->rigid ? point : add(point, sheet_at(&field->displacement.sheet, at).point));
}

static Vec3 deformed_point(const void *context, Vec2 at) {
    const Field *field = context;
    return field_carry(field, at, surface_point(field->surface, at));
}

// A reader knows a seam or a pole only if it is exact.
static void join_sides(const Extent *extent, const Sheet *sheet, int d) {
    const int count = d ? sheet->u.count : sheet->v.count;
    const size_t step = d ? (size_t)sheet->v.count : 1;
    Vec3 *sides[2] = {sheet->poles, sheet->poles + (d ? sheet->v.count - 1 : (sheet->u.count - 1) * sheet->v.count)};
    for (int i = 0; i < count && extent->closed[d]; i++)
        sides[0][i * step] = sides[1][i * step] = mix(sides[0][i * step], sides[1][i * step], 0.5);
    for (int end = 0; end < 2; end++)
        for (int i = 1; i < count && extent->collapsed[d][end]; i++) sides[end][i * step] = sides[end][0];
}

Surface field_surface(Run *run, const Field *field, double accuracy) {
    const Extent *e = &field->extent;
    const int steps = field->surface->kind == SURFACE_PLANE ? 0 : CURVED_STEPS;
    const Original original = {.point = deformed_point,
                               .context = field,
                               .low = {e->low[0], e->low[1]},
                               .high = {e->high[0], e->high[1]},
                               .accuracy = accuracy,
                               .least_steps = steps};
    const Surface surface = {.kind = SURFACE_SPLINE, .frame = field->motion, .sheet = sheet_sample(run, &original)};
    for (int d = 0; d < 2; d++) join_sides(e, surface.sheet, d);
    return surface;
}
