#include "recognise/freeform/net.h"

#include "base/parallel.h"
#include "geometry/basis.h"

// The weights of bending, and of its change, against a vertex. The second lets circles be. Where a sheet runs on beyond
// its pins, bending and twisting have the third, so that it straightens out there.
static const double STIFFNESS = 6e-4, FAIRNESS = 5e-3, BARE_STIFFNESS = 0.04;
// A stiff net has these multiples of the first two.
static const double STIFFER = 100, FAIRER = 10;
// The weight of the rows that make a closed sheet smooth at its seam.
static const double CLOSING = 100;
// A span is not halved once it is this many times shorter than the step between the vertices.
static const double FINEST = 2;
// A knot is worth its poles if it gains this share of what one in the other direction would.
static const double WORTHWHILE = 0.4;
// A function that barely reaches a pin cannot be used to correct it.
static const double FAINT = 0.02;

Basis even_basis(Arena *arena, int degree, int spans, double low, double high) {
    const Basis basis = {degree, spans + degree, NEW(arena, double, spans + 2 * degree + 1)};
    for (int i = 0; i <= basis.count + degree; i++)
        basis.knots[i] = i >= basis.count ? high : low + (high - low) * max_int(i - degree, 0) / spans;
    return basis;
}

static bool holds_slope(const Pin *pin) { return pin->along.u != 0 || pin->along.v != 0; }

static int pole_count(const Sheet *sheet) { return sheet->u.count * sheet->v.count; }

VECTORISED void add_pin_to_row(const Sheet *sheet, const Pin *pin, int first, double factor, Row *row) {
    const BasisValues u = basis_at(&sheet->u, sheet_u(sheet, pin->at.u)), v = basis_at(&sheet->v, pin->at.v);
    const bool slope = holds_slope(pin);
    int count = row->count;
    for (int i = 0; i <= sheet->u.degree; i++) {
        const Quad factors = factor * (slope ? pin->along.u * u.slope[i] * v.value + pin->along.v * u.value[i] * v.slope
                                             : u.value[i] * v.value);
        for (int j = 0; j <= sheet->v.degree; j++, count++) {
            row->unknowns[count] = first + (u.first + i) * sheet->v.count + v.first + j;
            row->factors[count] = factors[j];
        }
    }
    row->count = count;
}

// The factors of the poles from `first` on in a pole of the derivative of that order, over steps of this length.
static void derivative_factors(const Basis *basis, int first, int order, double step, double *factors) {
    double table[SPLINE_DEGREE + 1][SPLINE_DEGREE + 1] = {{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 1}};
    const double *knots = basis->knots + first;
    for (int level = 1; level <= order; level++)
        for (int i = 0; i + level <= order; i++)
            for (int k = 0; k <= order; k++)
                table[i][k] = (table[i + 1][k] - table[i][k]) * step * (SPLINE_DEGREE + 1 - level) /
                              (knots[i + SPLINE_DEGREE + 1] - knots[i + level]);
    for (int k = 0; k <= order; k++) factors[k] = table[0][k];
}

static void add_steps(const Pin *pin, const Row *row, int first, Vec3 *steps) {
    for (int i = 0; i < row->count && !holds_slope(pin); i++)
        steps[row->unknowns[i] - first] =
            add_scaled(steps[row->unknowns[i] - first], vec3(pin->step.u, pin->step.v, 1), row->factors[i]);
}

Vec3 *steps_at_poles(Arena *scratch, const Net *net) {
    Vec3 *steps = NEW(scratch, Vec3, pole_count(&net->sheet));
    EACH (pin, net->pins) {
        Row row;
        row.count = 0;
        add_pin_to_row(&net->sheet, pin, 0, 1, &row);
        add_steps(pin, &row, 0, steps);
    }
    return steps;
}

// The poles of one line of a net.
typedef struct {
    const Basis *basis;
    int direction, first, stride;
} Line;

// Each row stands for the integral of a derivative over one span, with the step between the vertices as the unit of
// length. So finer knots than vertices make a sheet no softer, and it cannot ripple between them.
static void fair_line(Equations *equations, Line line, const Vec3 *steps, double bare_stiffness, bool stiff,
                      int unknown) {
    for (int order = 2; order <= line.basis->degree; order++)
        for (int i = 0; i + order < line.basis->count; i++) {
            const double *knots = line.basis->knots + i;
            const double span = (knots[SPLINE_DEGREE + 1] - knots[order]) / (SPLINE_DEGREE + 1 - order);
            const Vec3 sum =
                add(steps[line.first + (i + 1) * line.stride], steps[line.first + (i + order - 1) * line.stride]);
            const double step = clamp(component(sum, line.direction) / (sum.z + FAINT), span, 2 * FINEST * span);
            const double bare = FAINT / (sum.z + FAINT);
            Row row;
            row.count = order + 1;
            derivative_factors(line.basis, i, order, step, row.factors);
            for (int k = 0; k <= order; k++) row.unknowns[k] = unknown + line.first + (i + k) * line.stride;
            equations_add(equations, &row, vec3(0, 0, 0),
                          sqrt(span / step) * (order == 2 ? (stiff ? STIFFER : 1) * STIFFNESS + bare * bare_stiffness
                                                          : (stiff ? FAIRER : 1) * FAIRNESS));
        }
}

// The point and two derivatives are the same at both ends.
static void close_line(Equations *equations, Line line, int unknown) {
    const Basis *basis = line.basis;
    const double step = lesser(basis->knots[SPLINE_DEGREE + 1], TURN - basis->knots[basis->count - 1]);
    for (int order = 0; order < SPLINE_DEGREE; order++) {
        Row row;
        row.count = 0;
        for (int end = 0; end < 2; end++) {
            const int first = end ? basis->count - 1 - order : 0;
            double factors[SPLINE_DEGREE + 1];
            derivative_factors(basis, first, order, step, factors);
            for (int k = 0; k <= order; k++)
                row_add(&row, unknown + line.first + (first + k) * line.stride, end ? -factors[k] : factors[k]);
        }
        equations_add(equations, &row, vec3(0, 0, 0), CLOSING);
    }
}

void add_fairing(Equations *equations, const Net *net, const Vec3 *steps, int first) {
    const Sheet *sheet = &net->sheet;
    const double bare_stiffness = net->sparse ? STIFFNESS : BARE_STIFFNESS;
    for (int j = 0; j < sheet->v.count; j++) {
        const Line line = {&sheet->u, 0, j, sheet->v.count};
        fair_line(equations, line, steps, bare_stiffness, net->stiff, first);
        if (sheet->closed) close_line(equations, line, first);
    }
    for (int k = 0, next = sheet->v.count; next < pole_count(sheet); k++, next++) {
        if ((k + 1) % sheet->v.count == 0) continue;
        const double pinned = steps[k].z + steps[k + 1].z + steps[next].z + steps[next + 1].z;
        const Row twist = {4, {first + k, first + k + 1, first + next, first + next + 1}, {1, -1, -1, 1}};
        if (pinned < 1) equations_add(equations, &twist, vec3(0, 0, 0), bare_stiffness * FAINT / (pinned + FAINT));
    }
    for (int i = 0; i < sheet->u.count; i++)
        fair_line(equations, (Line){&sheet->v, 1, i * sheet->v.count, 1}, steps, bare_stiffness, net->stiff, first);
}

static void take_poles(Net *net, const Vec3 *solution, Vec3 origin) {
    Sheet *sheet = &net->sheet;
    const int last = (sheet->u.count - 1) * sheet->v.count;
    for (int k = 0; k < pole_count(sheet); k++)
        sheet->poles[k] = add(origin, solution[sheet->closed && k >= last ? k - last : k]);
    if (net->on_axis[0]) sheet->poles[0].x = 0;
    if (net->on_axis[1]) sheet->poles[last].x = 0;
}

// Line by line, across the shorter way.
static void order_poles(const Sheet *sheet, int first, int *place) {
    for (int k = 0; k < pole_count(sheet) && sheet->v.count > sheet->u.count; k++)
        place[first + k] = first + k % sheet->v.count * sheet->u.count + k / sheet->v.count;
}

bool solve_nets(Arena *scratch, Net *nets, int count, Stitches stitches) {
    int *first = NEW(scratch, int, count + 1);
    for (int n = 0; n < count; n++) {
        first[n + 1] = first[n] + pole_count(&nets[n].sheet);
        nets[n].sheet.poles = NEW(scratch, Vec3, pole_count(&nets[n].sheet));
    }
    const ArenaMark start = arena_mark(scratch);
    const Vec3 origin = nets[0].pins.at[0].target;
    Equations equations = equations_new(scratch, first[count]);
    for (int n = 0; n < count; n++) order_poles(&nets[n].sheet, first[n], equations.place);
    for (int n = 0; n < count; n++) {
        const Sheet *sheet = &nets[n].sheet;
        const int length = (SPLINE_DEGREE + 1) * (sheet->v.degree + 1);
        equations_reserve(&equations, nets[n].pins.count + 2 * pole_count(sheet), length);
        Vec3 *steps = NEW(scratch, Vec3, pole_count(sheet));
        EACH (pin, nets[n].pins) {
            Row row;
            row.count = 0;
            add_pin_to_row(sheet, pin, first[n], 1, &row);
            add_steps(pin, &row, first[n], steps);
            if (pin->weight == 0) continue;
            equations_add(&equations, &row, holds_slope(pin) ? pin->target : sub(pin->target, origin), pin->weight);
        }
        add_fairing(&equations, &nets[n], steps, first[n]);
    }
    EACH (stitch, stitches) {
        Row row;
        row.count = 0;
        for (int k = 0; k < 2; k++) {
            const Net *net = &nets[stitch->nets[k]];
            add_pin_to_row(&net->sheet, &net->pins.at[stitch->pins[k]], first[stitch->nets[k]], k ? -1 : 1, &row);
        }
        equations_add(&equations, &row, vec3(0, 0, 0), stitch->weight);
    }
    const bool solved = equations_solve(&equations);
    for (int n = 0; n < count; n++) take_poles(&nets[n], equations.right + first[n], origin);
    arena_rewind(scratch, start);
    return solved;
}

static const Basis *basis_along(const Sheet *sheet, int direction) { return direction ? &sheet->v : &sheet->u; }

static int span_at(const Sheet *sheet, const Pin *pin, int direction) {
    return basis_first(basis_along(sheet, direction), direction ? pin->at.v : sheet_u(sheet, pin->at.u));
}

static bool may_be_halved(const Sheet *sheet, const Pin *pin, int direction) {
    const Basis *basis = basis_along(sheet, direction);
    const double *knots = basis->knots + basis->degree + span_at(sheet, pin, direction);
    return basis->degree == SPLINE_DEGREE && FINEST * (knots[1] - knots[0]) > parameter(pin->step, direction);
}

bool may_refine(const Sheet *sheet, const Pin *pin) {
    return may_be_halved(sheet, pin, 0) || may_be_halved(sheet, pin, 1);
}

static Basis halved(Arena *scratch, const Basis *basis, const bool *spans) {
    Basis finer = {basis->degree, basis->count, NEW(scratch, double, 2 * basis->count + basis->degree + 1)};
    for (int i = 0, out = 0; i <= basis->count + basis->degree; i++) {
        finer.knots[out++] = basis->knots[i];
        if (i < basis->degree || i >= basis->count || !spans[i - basis->degree]) continue;
        finer.knots[out++] = (basis->knots[i] + basis->knots[i + 1]) / 2;
        finer.count++;
    }
    return finer;
}

// About how much of the squared error each span's new knot would remove: the error is projected onto each function of
// the finer basis in turn.
static void add_gains(Arena *scratch, const Net *net, int direction, const bool *spans, double *gains) {
    const Basis *coarse = basis_along(&net->sheet, direction);
    Sheet finer = net->sheet;
    *(direction ? &finer.v : &finer.u) = halved(scratch, coarse, spans);
    double *moment = NEW(scratch, double, pole_count(&finer)), *mass = NEW(scratch, double, pole_count(&finer));
    EACH (pin, net->pins) {
        if (pin->error == 0) continue;
        Row row;
        row.count = 0;
        add_pin_to_row(&finer, pin, 0, 1, &row);
        double size = 0;
        for (int i = 0; i < row.count; i++) size += fabs(row.factors[i]);
        for (int i = 0; i < row.count; i++) {
            moment[row.unknowns[i]] += row.factors[i] / size * pin->error;
            mass[row.unknowns[i]] += squared(row.factors[i] / size);
        }
    }
    for (int k = 0; k < pole_count(&finer); k++) {
        const double *knots = direction ? finer.v.knots + k % finer.v.count : finer.u.knots + k / finer.v.count;
        gains[basis_first(coarse, (knots[1] + knots[2] + knots[3]) / 3)] += squared(moment[k]) / (mass[k] + FAINT);
    }
}

typedef struct {
    const Net *net;
    double limit;
    double *gains[2];
} Prospects;

static Status weigh_direction(Run *run, void *context, int d) {
    const Prospects *p = context;
    const Sheet *sheet = &p->net->sheet;
    const ArenaMark start = arena_mark(run->scratch);
    bool *spans = NEW(run->scratch, bool, basis_along(sheet, d)->count);
    EACH (pin, p->net->pins)
        if (fabs(pin->error) > p->limit && may_be_halved(sheet, pin, d)) spans[span_at(sheet, pin, d)] = true;
    add_gains(run->scratch, p->net, d, spans, p->gains[d]);
    arena_rewind(run->scratch, start);
    return STATUS_OK;
}

bool add_knots(Run *run, Net *net, double limit, int most_poles) {
    Arena *scratch = run->scratch;
    const Sheet *sheet = &net->sheet;
    const int counts[2] = {sheet->u.count, sheet->v.count};
    bool *wanted[2] = {NEW(scratch, bool, counts[0]), NEW(scratch, bool, counts[1])};
    double *gains[2] = {NEW(scratch, double, counts[0]), NEW(scratch, double, counts[1])};
    if (sheet->v.degree == SPLINE_DEGREE)
        in_parallel(run, 2, weigh_direction, &(Prospects){net, limit, {gains[0], gains[1]}});
    EACH (pin, net->pins) {
        if (!(fabs(pin->error) > limit)) continue;
        const int at[2] = {span_at(sheet, pin, 0), span_at(sheet, pin, 1)};
        for (int d = 0; d < 2; d++)
            wanted[d][at[d]] |= may_be_halved(sheet, pin, d) &&
                                (!may_be_halved(sheet, pin, 1 - d) ||
                                 gains[d][at[d]] * counts[d] >= WORTHWHILE * gains[1 - d][at[1 - d]] * counts[1 - d]);
    }
    const Sheet finer = {halved(scratch, &sheet->u, wanted[0]), halved(scratch, &sheet->v, wanted[1]),
                         .closed = sheet->closed};
    if (pole_count(&finer) == pole_count(sheet) || pole_count(&finer) > most_poles) return false;
    net->sheet = finer;
    return true;
}
