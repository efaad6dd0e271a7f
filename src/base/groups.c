#include "base/groups.h"

Groups groups_by_key(Arena *arena, const int *keys, int count, int key_count) {
    const Groups groups = {key_count, NEW(arena, int, key_count + 2), NEW(arena, int, count)};
    for (int i = 0; i < count; i++)
        if (keys[i] >= 0) groups.first[keys[i] + 2]++;
    for (int g = 2; g < key_count + 2; g++) groups.first[g] += groups.first[g - 1];
    for (int i = 0; i < count; i++)
        if (keys[i] >= 0) groups.item[groups.first[keys[i] + 1]++] = i;
    return groups;
}

int *sets_new(Arena *arena, int count) {
    int *sets = NEW(arena, int, count);
    for (int i = 0; i < count; i++) sets[i] = i;
    return sets;
}

int sets_root(int *sets, int i) {
    while (sets[i] != i) {
        sets[i] = sets[sets[i]];
        i = sets[i];
    }
    return i;
}

void sets_join(int *sets, int a, int b) {
    a = sets_root(sets, a);
    b = sets_root(sets, b);
    sets[a < b ? b : a] = a < b ? a : b;
}

int sets_number(int *sets, int count) {
    int number = 0;
    // A parent always precedes its child, so it has been numbered already.
    for (int i = 0; i < count; i++) sets[i] = sets[i] == i ? number++ : sets[sets[i]];
    return number;
}

double quantile(double *values, int count, double share) {
    sort_doubles(values, count);
    return count ? values[(int)(share * (count - 1) + 0.5)] : 0;
}

int spread_pick(int i, int taken, int count) {
    const double turns = i * 0.6180339887498949, jitter = turns - (int)turns; // of the golden ratio
    return taken == count ? i : (int)((i + jitter) * count / taken);
}

void heap_push(Arena *arena, Ranking *heap, Ranked item) {
    PUSH(arena, *heap, item);
    int i = heap->count - 1;
    for (; i > 0 && ranks_before(item, heap->at[(i - 1) / 2]); i = (i - 1) / 2) heap->at[i] = heap->at[(i - 1) / 2];
    heap->at[i] = item;
}

Ranked heap_pop(Ranking *heap) {
    const Ranked least = heap->at[0], last = heap->at[--heap->count];
    int i = 0;
    for (int child = 1; child < heap->count; child = 2 * i + 1) {
        if (child + 1 < heap->count && ranks_before(heap->at[child + 1], heap->at[child])) child++;
        if (!ranks_before(heap->at[child], last)) break;
        heap->at[i] = heap->at[child];
        i = child;
    }
    heap->at[i] = last;
    return least;
}
