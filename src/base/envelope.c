#include "base/envelope.h"

enum { MOST_ENTRIES = 32 }; // in one row of the equations

ALWAYS_INLINE Quad *column_of(const Strip *strip, int column) { return strip->columns + (column - strip->first); }

Envelope envelope_new(Arena *arena, const int *first, int count) {
    const int rows = in_whole_quads(count);
    const Envelope envelope = {count, NEW(arena, Strip, rows / QUAD), NEW(arena, double, rows)};
    for (int top = 0; top < count; top += QUAD) {
        Strip *strip = &envelope.strips[top / QUAD];
        strip->first = top;
        for (int i = top; i < min_int(top + QUAD, count); i++)
            strip->first = min_int(strip->first, first[i] / QUAD * QUAD);
        strip->columns = NEW(arena, Quad, top + QUAD - strip->first);
        for (int i = count; i < top + QUAD; i++) (*column_of(strip, i))[i - top] = 1;
    }
    return envelope;
}

VECTORISED void envelope_add_square(const Envelope *envelope, const int *indices, const double *values, int count) {
    static const Quad LANES[QUAD] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
    Quad parts[MOST_ENTRIES];
    int strips[MOST_ENTRIES], used = 0;
    for (int i = 0; i < count; i++) {
        int k = used - 1;
        while (k >= 0 && strips[k] != indices[i] / QUAD) k--;
        if (k < 0) {
            strips[k = used++] = indices[i] / QUAD;
            parts[k] = quad_of(0);
        }
        parts[k] += LANES[indices[i] % QUAD] * values[i];
    }
    for (int k = 0; k < used; k++) {
        const Strip strip = envelope->strips[strips[k]];
        const Quad part = parts[k];
        for (int i = 0, end = QUAD * (strips[k] + 1); i < count; i++)
            if (indices[i] < end) *column_of(&strip, indices[i]) += part * values[i];
    }
}

VECTORISED bool envelope_factor(const Envelope *envelope) {
    for (int top = 0; top < envelope->count; top += QUAD) {
        const Strip *strip = &envelope->strips[top / QUAD];
        for (int left = strip->first; left <= top; left += QUAD) {
            const Strip *above = &envelope->strips[left / QUAD];
            const int from = max_int(strip->first, above->first);
            Quad *block = column_of(strip, left), sums[QUAD] = {block[0], block[1], block[2], block[3]};
            for (const Quad *own = column_of(strip, from), *other = column_of(above, from); own < block;
                 own++, other++) {
#pragma GCC unroll 4
                for (int c = 0; c < QUAD; c++) sums[c] -= *own * ((const double *)other)[c];
            }
#pragma GCC unroll 4
            for (int c = 0; c < QUAD; c++) {
                for (int d = 0; d < c; d++) sums[c] -= block[d] * (*column_of(above, left + d))[c];
                if (left == top && !(sums[c][c] > 0)) return false;
                if (left == top) envelope->inverses[top + c] = 1 / sqrt(sums[c][c]);
                block[c] = sums[c] * envelope->inverses[left + c];
            }
        }
    }
    return true;
}

VECTORISED void envelope_solve(const Envelope *envelope, Quad *values) {
    for (int top = 0; top < envelope->count; top += QUAD) {
        const Strip *strip = &envelope->strips[top / QUAD];
        Quad sums[QUAD] = {values[top], values[top + 1], values[top + 2], values[top + 3]};
        for (int j = strip->first; j < top; j++)
#pragma GCC unroll 4
            for (int r = 0; r < QUAD; r++) sums[r] -= values[j] * ((const double *)column_of(strip, j))[r];
        for (int r = 0; r < QUAD; r++) {
            for (int j = top; j < top + r; j++) sums[r] -= values[j] * (*column_of(strip, j))[r];
            values[top + r] = sums[r] * envelope->inverses[top + r];
        }
    }
    for (int i = envelope->count - 1; i >= 0; i--) {
        const Strip *strip = &envelope->strips[i / QUAD];
        const Quad value = values[i] *= envelope->inverses[i];
        for (int j = strip->first; j < i; j++) values[j] -= value * ((const double *)column_of(strip, j))[i % QUAD];
    }
}
