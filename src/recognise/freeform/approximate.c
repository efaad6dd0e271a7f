// Least-squares fitting of B-spline sheets. Each starts with one patch and gains knots where the error is. After each
// step the samples take the parameters of their nearest points, which irons out the roughness of the first parameters,
// so that the next step has only the shape to follow.
#include "base/parallel.h"
#include "recognise/freeform/cloud.h"
#include "recognise/freeform/face.h"

// A fit ends after so many steps, or after the second number in a row that gain nothing.
enum { MOST_STEPS = 24, MOST_IDLE_STEPS = 3 };
enum { RING_SPANS = 6 }; // the fewest round a closed sheet
// More poles than these few and so many for each vertex would not be determined.
enum { MOST_POLES = 3000, MANY_POLES = 600, FEW_POLES = 100, POLES_PER_VERTEX = 5 };
// A net that is this many times as long as wide is quick to solve, and may have twice as many.
enum { SLENDER = 5 };
enum { LARGE_SCANNED = 600 }; // triangles

// The sheet runs on beyond its samples by this share, and by no more than the second share of a step between vertices.
static const double MARGIN = 0.03, MARGIN_STEPS = 0.5;
// A bend of this angle on a smooth border counts as much as a miss of the accuracy.
static const double SLIGHT = 0.4 * DEGREE;
// But a slope weighs at least as much as the miss that it makes over this share of its triangle's height.
static const double LEVER = 0.1;
// A border that still bends by more than this may be a crease, and loses its say.
static const double CREASE = 6 * DEGREE;
// The kink of a fit is the bend that this share of its smooth borders stay below.
static const double KINK_SHARE = 0.9;
// A step that leaves more than this share of the error has gained nothing.
static const double NO_GAIN = 0.9;
// Between two vertices the sheet keeps pace with their edge to within this share of its length, or it has a fold.
static const double SLIDE = 0.3;
// With many poles, an error of this many accuracies will do.
static const double NEARLY = 2;
// The error falls about as the poles grow. One that would be this many times too large with the most calls for a split.
static const double HOPELESS = 2;
enum { SAMPLES_PER_BATCH = 256 }; // for one thread
// A sheet is still far off while it misses by more than one part in this many of its width.
static const double ROUGH_PARTS = 25;
// Knots go where the error is more than one part in this many of the largest.
static const double ERROR_PARTS = 6;

// While a sheet is too far from its vertices to be taken, so many of the other samples to each pole are enough.
enum { SAMPLES_PER_POLE = 3, FEW_SAMPLES = 400 };

typedef struct {
    Run *run;
    Arena *scratch;
    Cloud *clouds;
    int count;
    Joints joints;
    double accuracy;
    Stitches stitches;
    LIST(double) bends;
    double off;
    bool rough, folded;
    double far; // beyond this miss a sheet is of no use but to find the next
} Fitter;

static bool is_profile(const Cloud *cloud) { return cloud->net.sheet.v.degree == 0; }

static Basis first_basis(Arena *scratch, const Cloud *cloud, int direction, int degree, int spans) {
    if (!degree) return even_basis(scratch, 0, 1, 0, 1);
    if (!direction && cloud->girth > 0) return even_basis(scratch, degree, max_int(spans, RING_SPANS), 0, TURN);
    const SheetSample *ends[2] = {cloud->samples.at, cloud->samples.at};
    EACH (sample, cloud->samples) {
        if (parameter(sample->at, direction) < parameter(ends[0]->at, direction)) ends[0] = sample;
        if (parameter(sample->at, direction) > parameter(ends[1]->at, direction)) ends[1] = sample;
    }
    double range[2] = {parameter(ends[0]->at, direction), parameter(ends[1]->at, direction)};
    const double widest = MARGIN * (range[1] - range[0]) / spans;
    for (int end = 0; end < 2; end++) {
        const double margin =
            clamp(MARGIN_STEPS * parameter(cloud->steps[ends[end]->edge / 3], direction), widest / ERROR_PARTS, widest);
        if (!cloud->net.on_axis[end]) range[end] += end ? margin : -margin;
    }
    return even_basis(scratch, degree, spans, range[0], range[1]);
}

static Pin pin_of(const Cloud *cloud, const SheetSample *sample) {
    return (Pin){
        .at = sample->at, .target = sample->point, .weight = sample->weight, .step = cloud->steps[sample->edge / 3]};
}

bool begin_sheet(Arena *scratch, Cloud *cloud, int degree, int spans) {
    Net *net = &cloud->net;
    net->sheet = (Sheet){first_basis(scratch, cloud, 0, SPLINE_DEGREE, spans),
                         first_basis(scratch, cloud, 1, degree, 1), .closed = cloud->girth > 0};
    EACH (sample, cloud->samples) PUSH(scratch, net->pins, pin_of(cloud, sample));
    return basis_end(&net->sheet.u) > basis_start(&net->sheet.u) &&
           basis_end(&net->sheet.v) > basis_start(&net->sheet.v) && solve_nets(scratch, net, 1, (Stitches){0});
}

static double offset_from(const SheetPoint *on, Vec3 point) {
    const Vec3 off = sub(point, on->point);
    return copysign(norm(off), dot(off, cross(on->du, on->dv)));
}

static double beyond(double off, double leeway) { return copysign(greater(fabs(off) - leeway, 0), off); }

// It holds the unit derivative across the border, and has that as its target.
static Pin slope_pin(const Cloud *cloud, const SheetSample *sample, const SheetPoint *on) {
    Pin pin = pin_of(cloud, sample);
    const Vec3 normal = cross(on->du, on->dv);
    pin.target = unit(is_profile(cloud) ? on->du : cross(normal, sample->along));
    pin.along = is_profile(cloud) ? (Vec2){1 / norm(on->du), 0}
                                  : (Vec2){dot(cross(pin.target, on->dv), normal) / dot(normal, normal),
                                           dot(cross(on->du, pin.target), normal) / dot(normal, normal)};
    return pin;
}

static double slope_weight(Fitter *f, const Cloud *cloud, const SheetSample *sample, double bend) {
    PUSH(f->scratch, f->bends, fabs(bend));
    return greater(f->accuracy / SLIGHT, LEVER * triangle_height(&cloud->area->mesh, sample->edge / 3)) /
           hypot(1, bend / CREASE);
}

static void pin_tangent(Fitter *f, Cloud *cloud, const SheetSample *sample, const SheetPoint *on) {
    Pin pin = slope_pin(cloud, sample, on);
    const double bend = -dot(pin.target, sample->normal);
    pin.target = unit(reject(pin.target, sample->normal));
    pin.weight = slope_weight(f, cloud, sample, bend);
    pin.error = bend * f->accuracy / SLIGHT;
    PUSH(f->scratch, cloud->net.pins, pin);
}

static bool is_rough(const Cloud *cloud) {
    const Sheet *sheet = &cloud->net.sheet;
    const double length = cloud->girth > 0 ? cloud->girth : basis_end(&sheet->u) - basis_start(&sheet->u);
    const int vertices = cloud->area->mesh.points.count;
    const double limit = is_profile(cloud)
                             ? length / greater(vertices, ROUGH_PARTS)
                             : lesser(length, basis_end(&sheet->v) - basis_start(&sheet->v)) / ROUGH_PARTS;
    for (const Pin *pin = cloud->net.pins.at; pin < cloud->net.pins.at + vertices; pin++) {
        const double step = is_profile(cloud) ? pin->step.u * (cloud->girth > 0 ? cloud->girth / TURN : 1) : 0;
        if (fabs(pin->error) > greater(greater(limit, SLIDE * step), cloud->area->accuracy)) return true;
    }
    return false;
}

static void pin_between(Fitter *f, Cloud *cloud, SheetSample *sample, bool rough, double say) {
    const Sheet *sheet = &cloud->net.sheet;
    const Mesh *mesh = &cloud->area->mesh;
    SheetPoint on = sheet_at(sheet, sample->at = mean_parameters(cloud, sample));
    const double slide = distance(on.point, sample->point);
    if (!rough) sheet_descend(sheet, sample->point, &sample->at, &on);
    const double off = offset_from(&on, sample->point);
    const bool tangent = norm(sample->normal) > 0;
    Pin pin = pin_of(cloud, sample);
    pin.weight *= say;
    pin.error = rough ? 0 : beyond(off, sample->leeway) / (tangent ? 1 : 2);
    f->off = greater(f->off, fabs(pin.error));
    f->folded |= !tangent && !(slide <= SLIDE * edge_length(mesh, longest_edge(mesh, sample->edge / 3)) +
                                            2 * (fabs(off) + f->accuracy));
    PUSH(f->scratch, cloud->net.pins, pin);
    if (tangent && !rough) pin_tangent(f, cloud, sample, &on);
}

// Some samples of a cloud, which one thread pins. It has its own fitter and net, whose lists have all the room they
// need.
typedef struct {
    Fitter fitter;
    Cloud cloud;
    int first, end; // counted in the vertices, or else in the inner samples that are taken and then the others
    int taken;
    bool between, rough;
} Batch;

static void pin_vertex(Fitter *f, Cloud *cloud, const SheetSample *sample) {
    Pin pin = pin_of(cloud, sample);
    SheetPoint on = sheet_at(&cloud->net.sheet, pin.at);
    sheet_descend(&cloud->net.sheet, pin.target, &pin.at, &on);
    pin.error = beyond(offset_from(&on, pin.target), sample->leeway);
    f->off = greater(f->off, fabs(pin.error));
    PUSH(f->scratch, cloud->net.pins, pin);
}

static Status pin_batch(Run *run, void *batches, int index) {
    (void)run;
    Batch b = ((Batch *)batches)[index];
    SheetSample *samples = b.cloud.samples.at;
    const int vertices = b.cloud.area->mesh.points.count, inner = b.cloud.inner - vertices;
    for (int i = b.first; i < b.end; i++)
        if (!b.between)
            pin_vertex(&b.fitter, &b.cloud, &samples[i]);
        else if (i < b.taken)
            pin_between(&b.fitter, &b.cloud, &samples[vertices + spread_pick(i, b.taken, inner)], b.rough,
                        sqrt((double)inner / b.taken));
        else
            pin_between(&b.fitter, &b.cloud, &samples[b.cloud.inner + i - b.taken], b.rough, 1);
    ((Batch *)batches)[index] = b;
    return STATUS_OK;
}

// The samples from 0 to `all.end`. One on a border may give two pins and a bend.
static void pin_in_batches(Fitter *f, Cloud *cloud, Batch all) {
    const int count = (all.end + SAMPLES_PER_BATCH - 1) / SAMPLES_PER_BATCH,
              doubled = all.between ? all.end - all.taken : 0;
    RESERVE(f->scratch, cloud->net.pins, all.end + doubled);
    RESERVE(f->scratch, f->bends, doubled);
    const ArenaMark start = arena_mark(f->scratch);
    Batch *batches = NEW(f->scratch, Batch, count);
    for (int i = 0; i < count; i++) {
        const int first = i * SAMPLES_PER_BATCH, spare = all.between ? max_int(first - all.taken, 0) : 0;
        batches[i] =
            (Batch){*f, *cloud, first, min_int(first + SAMPLES_PER_BATCH, all.end), all.taken, all.between, all.rough};
        batches[i].cloud.net.pins.count += first + spare;
        batches[i].fitter.bends.count += spare;
    }
    const Batch *before = COPY(f->scratch, batches, count);
    in_parallel(f->run, count, pin_batch, batches);
    for (int i = 0; i < count; i++) {
        for (int k = before[i].cloud.net.pins.count; k < batches[i].cloud.net.pins.count; k++)
            cloud->net.pins.at[cloud->net.pins.count++] = cloud->net.pins.at[k];
        for (int k = before[i].fitter.bends.count; k < batches[i].fitter.bends.count; k++)
            f->bends.at[f->bends.count++] = f->bends.at[k];
        f->off = greater(f->off, batches[i].fitter.off);
        f->folded |= batches[i].fitter.folded;
    }
    arena_rewind(f->scratch, start);
}

// A sheet that is still far off would scramble the parameters, so they stay until it is near.
static void pin_cloud(Fitter *f, Cloud *cloud) {
    Net *net = &cloud->net;
    const int vertices = cloud->area->mesh.points.count;
    net->pins.count = 0;
    pin_in_batches(f, cloud, (Batch){.end = vertices});
    const bool rough = is_rough(cloud);
    f->rough |= rough;
    for (int v = 0; v < vertices; v++)
        net->pins.at[v].at = cloud->samples.at[v].at = rough ? cloud->samples.at[v].at : net->pins.at[v].at;
    const int inner = cloud->inner - vertices, enough = SAMPLES_PER_POLE * net->sheet.u.count * net->sheet.v.count;
    const int taken = f->off > f->far ? min_int(inner, FEW_SAMPLES + enough) : inner;
    pin_in_batches(
        f, cloud,
        (Batch){.end = taken + cloud->samples.count - cloud->inner, .taken = taken, .between = true, .rough = rough});
}

static void stitch(Fitter *f, const Joint *joint, Pin pins[2], double error, double weight) {
    Stitch stitch = {.weight = weight};
    for (int k = 0; k < 2; k++) {
        Net *net = &f->clouds[stitch.nets[k] = joint->clouds[k]].net;
        stitch.pins[k] = net->pins.count;
        pins[k].weight = 0;
        pins[k].error = k ? -error : error;
        PUSH(f->scratch, net->pins, pins[k]);
    }
    PUSH(f->scratch, f->stitches, stitch);
}

static void pin_joint(Fitter *f, Joint *joint) {
    SheetPoint on[2];
    Pin points[2], slopes[2];
    for (int k = 0; k < 2; k++) {
        const Cloud *cloud = &f->clouds[joint->clouds[k]];
        SheetSample *sample = &joint->samples[k];
        on[k] = sheet_at(&cloud->net.sheet, sample->at);
        sheet_descend(&cloud->net.sheet, k ? on[0].point : sample->point, &sample->at, &on[k]);
        points[k] = pin_of(cloud, sample);
        slopes[k] = slope_pin(cloud, sample, &on[k]);
    }
    const double gap = offset_from(&on[0], on[1].point), bend = dot(slopes[1].target, unit(cross(on[0].du, on[0].dv)));
    f->off = greater(f->off, fabs(gap) / 2);
    stitch(f, joint, points, gap / 2, 1);
    stitch(f, joint, slopes, bend * f->accuracy / SLIGHT,
           slope_weight(f, &f->clouds[joint->clouds[0]], joint->samples, bend));
}

static Misfit pin_all(Fitter *f) {
    f->off = 0;
    f->stitches.count = f->bends.count = 0;
    f->rough = f->folded = false;
    for (int c = 0; c < f->count; c++) pin_cloud(f, &f->clouds[c]);
    EACH (joint, f->joints) pin_joint(f, joint);
    return (Misfit){f->off, quantile(f->bends.at, f->bends.count, KINK_SHARE)};
}

static bool turns_over_at_samples(const Cloud *cloud) {
    const Area *area = cloud->area;
    int sides[2] = {0, 0};
    EACH (sample, cloud->samples) {
        const SheetPoint on = sheet_at(&cloud->net.sheet, sample->at);
        const Vec3 normal = add(area->normals[edge_start(&area->mesh, sample->edge)],
                                area->normals[edge_end(&area->mesh, sample->edge)]);
        sides[dot(cross(on.du, on.dv), normal) > 0]++;
    }
    return sides[0] && sides[1];
}

// Readers look at all of the rectangle of parameters that holds a face. The large, ragged areas of a scan leave so much
// of it bare that no few sheets would do, so there only the faces count.
static bool has_folds(const Fitter *f) {
    bool folded = f->folded;
    for (const Cloud *cloud = f->clouds; cloud < f->clouds + f->count && !folded; cloud++) {
        Box part = box_empty();
        EACH (pin, cloud->net.pins) box_include(&part, vec3(sheet_u(&cloud->net.sheet, pin->at.u), pin->at.v, 0));
        folded = !is_profile(cloud) && sheet_folds(f->scratch, &cloud->net.sheet, part, NULL, NULL) &&
                 (!cloud->area->rounded || cloud->area->source.count < LARGE_SCANNED || turns_over_at_samples(cloud));
    }
    return folded;
}

Misfit misfit_of_cloud(Run *run, Cloud *cloud) {
    Fitter f = {run, run->scratch, cloud, 1, .accuracy = cloud->area->accuracy, .far = INFINITY};
    const Misfit misfit = pin_all(&f);
    return f.rough || has_folds(&f) ? (Misfit){INFINITY, 0} : misfit;
}

static int most_poles(const Cloud *cloud) {
    return min_int(MOST_POLES * (cloud->net.sheet.u.count > SLENDER * cloud->net.sheet.v.count ? 2 : 1),
                   FEW_POLES + POLES_PER_VERTEX * cloud->area->mesh.points.count);
}

static bool refine(Fitter *f, Cloud *cloud) {
    double largest = 0;
    EACH (pin, cloud->net.pins)
        if (fabs(pin->error) > largest && may_refine(&cloud->net.sheet, pin)) largest = fabs(pin->error);
    return add_knots(f->run, &cloud->net, greater(f->accuracy, largest / ERROR_PARTS), most_poles(cloud));
}

static bool refine_all(Fitter *f) {
    bool finer = false;
    for (int c = 0; c < f->count; c++) finer |= refine(f, &f->clouds[c]);
    return finer;
}

static bool take_step(Fitter *f) {
    Net *nets = NEW(f->scratch, Net, f->count);
    for (int c = 0; c < f->count; c++) nets[c] = f->clouds[c].net;
    const bool solved = solve_nets(f->scratch, nets, f->count, f->stitches);
    for (int c = 0; c < f->count; c++) f->clouds[c].net = nets[c];
    return solved;
}

static void remember(const Fitter *f, Cloud *best) {
    for (int c = 0; c < f->count; c++) {
        best[c].net.sheet = f->clouds[c].net.sheet;
        for (int i = 0; i < best[c].samples.count; i++) best[c].samples.at[i].at = f->clouds[c].samples.at[i].at;
    }
}

static double error_of(const Fitter *f, Misfit misfit) { return hypot(misfit.off, misfit.kink * f->accuracy / SLIGHT); }

Misfit approximate(Run *run, Cloud *clouds, int count, Joints joints) {
    Arena *scratch = run->scratch;
    Fitter f = {run, scratch, COPY(scratch, clouds, count), count, joints, .accuracy = clouds->area->accuracy};
    f.far = count > 1 ? INFINITY : tolerable_error(clouds->area);
    for (int c = 0; c < count; c++)
        f.clouds[c].samples.at = COPY(scratch, clouds[c].samples.at, clouds[c].samples.count);
    Misfit least = {INFINITY, 0};
    bool unfolded = false;
    double record = INFINITY;
    // The borders have had no say in a sheet that comes fresh, or has only just come near, so it gains no knots yet.
    bool settled = false;
    for (int step = 0, idle = 0; step < MOST_STEPS && idle < MOST_IDLE_STEPS; step++) {
        const Misfit misfit = pin_all(&f);
        const double error = error_of(&f, misfit);
        // Among several sheets, one that always folds must not cost the others their fit.
        if (!f.rough && misfit.off <= f.far && (error < error_of(&f, least) || !unfolded)) {
            const bool folded = has_folds(&f);
            if (!folded || (count > 1 && !unfolded && error < error_of(&f, least))) {
                least = misfit;
                unfolded = !folded;
                remember(&f, clouds);
            }
        }
        const int poles = f.clouds->net.sheet.u.count * f.clouds->net.sheet.v.count;
        if (error_of(&f, least) <= f.accuracy * (poles > MANY_POLES ? NEARLY : 1) ||
            (poles > 2 * FEW_POLES && misfit.off * poles > HOPELESS * f.far * most_poles(f.clouds)))
            break;
        idle = error > NO_GAIN * record && (!f.rough || step > MOST_STEPS / 3) ? idle + 1 : 0;
        record = f.rough == !settled ? lesser(record, error) : error;
        const bool stuck = (f.rough || settled) && !refine_all(&f) && (idle || poles > MANY_POLES);
        if (stuck || out_of_time(run) || !take_step(&f)) break;
        settled = !f.rough;
    }
    return least;
}
