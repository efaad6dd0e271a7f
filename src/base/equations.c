#include "base/equations.h"

#include "base/envelope.h"
#include "base/groups.h"
#include "base/unwind.h"

#include <cs.h>
#include <errno.h>

// The envelope is the quicker while its work is less than this many times that of multiplying out the rows.
enum { NARROW = 150 };

struct Factor {
    int count;
    Envelope envelope; // or else
    cs_di lower;
    int *place; // of each unknown, in the order that keeps the factor sparse
    Quad *work;
};

// What CXSparse has taken from malloc.
typedef struct {
    cs_di *rows, *normal;
    cs_dis *order;
    cs_din *numbers;
} Held;

static void give_back(Held *held) {
    cs_di_spfree(held->rows);
    cs_di_spfree(held->normal);
    cs_di_sfree(held->order);
    cs_di_nfree(held->numbers);
}

Equations equations_new(Arena *arena, int unknowns) {
    Equations equations = {
        .arena = arena, .count = unknowns, .right = NEW(arena, Vec3, unknowns), .place = sets_new(arena, unknowns)};
    PUSH(arena, equations.ends, 0);
    return equations;
}

void equations_reserve(Equations *e, int rows, int length) {
    RESERVE(e->arena, e->ends, rows);
    RESERVE(e->arena, e->unknowns, rows * length);
    RESERVE(e->arena, e->factors, rows * length);
}

void equations_add(Equations *e, const Row *row, Vec3 value, double weight) {
    equations_reserve(e, 1, row->count);
    int *unknowns = e->unknowns.at + e->unknowns.count;
    double *factors = e->factors.at + e->factors.count;
    const bool pulls = value.x != 0 || value.y != 0 || value.z != 0;
    for (int i = 0; i < row->count; i++) {
        const int unknown = row->unknowns[i];
        unknowns[i] = e->place[unknown];
        factors[i] = weight * row->factors[i];
        if (pulls) e->right[unknown] = add_scaled(e->right[unknown], value, weight * weight * row->factors[i]);
    }
    e->factors.count = e->unknowns.count += row->count;
    PUSH(e->arena, e->ends, e->unknowns.count);
}

// The first unknown that each shares a row with. NULL if the envelope is too wide.
static const int *narrow_envelope(const Equations *e) {
    int *first = sets_new(e->arena, e->count);
    double products = 0, work = 0;
    for (const int *end = e->ends.at + 1; end < e->ends.at + e->ends.count; end++) {
        int least = e->count;
        for (int i = end[-1]; i < *end; i++) least = min_int(least, e->unknowns.at[i]);
        for (int i = end[-1]; i < *end; i++) first[e->unknowns.at[i]] = min_int(first[e->unknowns.at[i]], least);
        products += squared(*end - end[-1]);
    }
    for (int i = 0; i < e->count && work <= NARROW * products; i++)
        for (int j = first[i]; j < i; j += QUAD) work += 2 * QUAD * (j - max_int(first[i], first[j]) + QUAD);
    return work <= NARROW * products ? first : NULL;
}

static bool factor_in_envelope(const Equations *e, const int *first, Factor *factor) {
    factor->envelope = envelope_new(e->arena, first, e->count);
    for (const int *end = e->ends.at + 1; end < e->ends.at + e->ends.count; end++)
        envelope_add_square(&factor->envelope, e->unknowns.at + end[-1], e->factors.at + end[-1], *end - end[-1]);
    return envelope_factor(&factor->envelope);
}

static bool factor_sparsely(const Equations *e, Factor *factor) {
    const cs_di transposed = {e->factors.count, e->count, e->ends.count - 1, e->ends.at, e->unknowns.at,
                              e->factors.at,    -1};
    __attribute__((cleanup(give_back))) Held held = {0};
    errno = 0; // CXSparse gives NULL both for a singular matrix and for a lack of memory, and passes NULL on
    held.rows = cs_di_transpose(&transposed, true);
    held.normal = cs_di_multiply(&transposed, held.rows);
    held.order = cs_di_schol(1, held.normal);
    held.numbers = cs_di_chol(held.normal, held.order);
    if (!held.numbers && errno == ENOMEM) out_of_memory();
    if (!held.numbers) return false;
    factor->lower = *held.numbers->L;
    for (int i = 0; i < e->count; i++) factor->place[i] = held.order->pinv[e->place[i]];
    cs_di *lower = &factor->lower;
    lower->p = COPY(e->arena, lower->p, e->count + 1);
    lower->i = COPY(e->arena, lower->i, lower->p[e->count]);
    lower->x = COPY(e->arena, lower->x, lower->p[e->count]);
    return true;
}

const Factor *equations_factor(const Equations *e) {
    Factor *factor = NEW(e->arena, Factor, 1);
    *factor = (Factor){e->count, .place = COPY(e->arena, e->place, e->count),
                       .work = NEW(e->arena, Quad, in_whole_quads(e->count))};
    const int *first = narrow_envelope(e);
    return (first ? factor_in_envelope(e, first, factor) : factor_sparsely(e, factor)) ? factor : NULL;
}

static double *coordinate(Vec3 *v, int axis) { return axis == 0 ? &v->x : axis == 1 ? &v->y : &v->z; }

void factor_solve(const Factor *factor, Vec3 *values) {
    const int *place = factor->place;
    if (factor->envelope.strips) {
        Quad *work = factor->work;
        for (int i = 0; i < factor->count; i++) work[place[i]] = (Quad){values[i].x, values[i].y, values[i].z, 0};
        envelope_solve(&factor->envelope, work);
        for (int i = 0; i < factor->count; i++)
            values[i] = vec3(work[place[i]][0], work[place[i]][1], work[place[i]][2]);
        return;
    }
    double *work = (double *)factor->work;
    for (int axis = 0; axis < 3; axis++) {
        for (int i = 0; i < factor->count; i++) work[place[i]] = component(values[i], axis);
        cs_di_lsolve(&factor->lower, work);
        cs_di_ltsolve(&factor->lower, work);
        for (int i = 0; i < factor->count; i++) *coordinate(&values[i], axis) = work[place[i]];
    }
}

bool equations_solve(const Equations *equations) {
    const Factor *factor = equations_factor(equations);
    if (!factor) return false;
    factor_solve(factor, equations->right);
    for (int i = 0; i < equations->count; i++)
        if (!isfinite(norm(equations->right[i]))) return false;
    return true;
}
