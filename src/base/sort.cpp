#include "base/sort.h"

#include <algorithm>

namespace {

// Unlike std::sort, neither way leaves its array if a key is not a number.
template <class Item, class Before> void sort(Item *items, int count, Before before) {
    constexpr int FEW = 40; // up to which insertion is faster, and it takes no memory
    for (int i = 1; i < count && count <= FEW; i++) {
        const Item item = items[i];
        int j = i;
        for (; j > 0 && before(item, items[j - 1]); j--) items[j] = items[j - 1];
        items[j] = item;
    }
    if (count > FEW) std::stable_sort(items, items + count, before);
}

} // namespace

void sort_ranked(Ranked *items, int count) {
    sort(items, count, [](Ranked a, Ranked b) { return ranks_before(a, b); });
}

void sort_doubles(double *values, int count) {
    sort(values, count, [](double a, double b) { return a < b; });
}
