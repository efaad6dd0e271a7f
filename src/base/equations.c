#include "base/equations.h"

#include "base/unwind.h"

#include <cs.h>
#include <errno.h>

struct Factor {
    cs_di lower;
    int *place; // of each unknown, in the order that keeps the factor sparse
    double *work;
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
    Equations equations = {.arena = arena, .count = unknowns, .right = NEW(arena, Vec3, unknowns)};
    PUSH(arena, equations.ends, 0);
    return equations;
}

void equations_add(Equations *e, const Row *row, Vec3 value, double weight) {
    for (int i = 0; i < row->count; i++) {
        const int unknown = row->unknowns[i];
        PUSH(e->arena, e->unknowns, unknown);
        PUSH(e->arena, e->factors, weight * row->factors[i]);
        e->right[unknown] = add_scaled(e->right[unknown], value, weight * weight * row->factors[i]);
    }
    PUSH(e->arena, e->ends, e->unknowns.count);
}

const Factor *equations_factor(const Equations *e) {
    const cs_di transposed = {e->factors.count, e->count, e->ends.count - 1, e->ends.at, e->unknowns.at,
                              e->factors.at,    -1};
    __attribute__((cleanup(give_back))) Held held = {0};
    errno = 0; // CXSparse gives NULL both for a singular matrix and for a lack of memory, and passes NULL on
    held.rows = cs_di_transpose(&transposed, true);
    held.normal = cs_di_multiply(&transposed, held.rows);
    held.order = cs_di_schol(1, held.normal);
    held.numbers = cs_di_chol(held.normal, held.order);
    if (!held.numbers && errno == ENOMEM) out_of_memory();
    if (!held.numbers) return NULL;
    Factor *factor = NEW(e->arena, Factor, 1);
    *factor = (Factor){*held.numbers->L, COPY(e->arena, held.order->pinv, e->count), NEW(e->arena, double, e->count)};
    cs_di *lower = &factor->lower;
    lower->p = COPY(e->arena, lower->p, e->count + 1);
    lower->i = COPY(e->arena, lower->i, lower->p[e->count]);
    lower->x = COPY(e->arena, lower->x, lower->p[e->count]);
    return factor;
}

static double *coordinate(Vec3 *v, int axis) { return axis == 0 ? &v->x : axis == 1 ? &v->y : &v->z; }

void factor_solve(const Factor *factor, Vec3 *values) {
    for (int axis = 0; axis < 3; axis++) {
        for (int i = 0; i < factor->lower.n; i++) factor->work[factor->place[i]] = component(values[i], axis);
        cs_di_lsolve(&factor->lower, factor->work);
        cs_di_ltsolve(&factor->lower, factor->work);
        for (int i = 0; i < factor->lower.n; i++) *coordinate(&values[i], axis) = factor->work[factor->place[i]];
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
