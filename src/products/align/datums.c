#include "products/align/datums.h"

#include "base/groups.h"

// The heaviest datum is not among faces that are smaller than this many others and equal to none of them.
enum { MOST_GROUPS = 2048 };

static bool equal(const Datum *a, const Datum *b, bool sided, double length) {
    const double cosine = dot(a->direction, b->direction);
    return (sided ? cosine : fabs(cosine)) > cos(SAME_DIRECTION) && distance(a->point, b->point) <= length;
}

Datums joined_datums(Arena *arena, Datums all, bool sided, double length) {
    Ranked *order = NEW(arena, Ranked, all.count);
    for (int i = 0; i < all.count; i++) order[i] = (Ranked){-all.at[i].weight, i};
    sort_ranked(order, all.count);
    Datums groups = {0};
    for (int i = 0; i < all.count; i++) {
        const Datum *datum = &all.at[order[i].index];
        int g = 0;
        while (g < groups.count && !equal(&groups.at[g], datum, sided, length)) g++;
        if (g < groups.count)
            groups.at[g].weight += datum->weight;
        else if (g < MOST_GROUPS)
            PUSH(arena, groups, *datum);
    }
    return groups;
}

Datums heaviest_datums(Arena *arena, Datums all, bool sided, Likeness likeness) {
    const Datums groups = joined_datums(arena, all, sided, likeness.length);
    Datums heaviest = {0};
    double most = 0;
    EACH (group, groups) most = greater(most, group->weight);
    EACH (group, groups)
        if (group->weight >= (1 - likeness.share) * most) PUSH(arena, heaviest, *group);
    return heaviest;
}
