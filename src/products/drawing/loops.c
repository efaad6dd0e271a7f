#include "products/drawing/loops.h"

#include "base/sort.h"

static Ranked *by_start(Arena *arena, Sides sides) {
    Ranked *order = NEW(arena, Ranked, sides.count);
    for (int i = 0; i < sides.count; i++) order[i] = (Ranked){dot(sides.at[i].from, OBLIQUE), i};
    sort_ranked(order, sides.count);
    return order;
}

// A side that starts at a point, and is not `taken`. Unless `to` is NULL it must end there.
static int find_side(Sides sides, const Ranked *order, const bool *taken, Vec3 from, const Vec3 *to) {
    const double key = dot(from, OBLIQUE);
    int low = 0;
    for (int high = sides.count; low < high;) {
        const int middle = low + (high - low) / 2;
        if (order[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < sides.count && order[low].key == key; low++) {
        const int i = order[low].index;
        if (!taken[i] && same_point(sides.at[i].from, from) && (!to || same_point(sides.at[i].to, *to))) return i;
    }
    return -1;
}

int *find_mates(Arena *arena, Sides sides) {
    const Ranked *order = by_start(arena, sides);
    int *mates = ints_filled(arena, sides.count, -1);
    bool *taken = NEW(arena, bool, sides.count);
    for (int i = 0; i < sides.count; i++) {
        if (taken[i]) continue;
        taken[i] = true;
        mates[i] = find_side(sides, order, taken, sides.at[i].to, &sides.at[i].from);
        if (mates[i] < 0) continue;
        mates[mates[i]] = i;
        taken[mates[i]] = true;
    }
    return mates;
}

Loops join_sides(Arena *arena, Sides sides) {
    const Ranked *order = by_start(arena, sides);
    int *next = NEW(arena, int, sides.count);
    bool *follows = NEW(arena, bool, sides.count), *done = NEW(arena, bool, sides.count);
    for (int i = 0; i < sides.count; i++) {
        next[i] = find_side(sides, order, follows, sides.at[i].to, NULL);
        if (next[i] >= 0) follows[next[i]] = true;
    }
    Loops loops = {0};
    for (int closed = 0; closed < 2; closed++)
        for (int first = 0; first < sides.count; first++) {
            if (done[first] || follows[first] != closed) continue;
            Sides loop = {0};
            for (int i = first; i >= 0 && !done[i]; i = next[i]) {
                done[i] = true;
                PUSH(arena, loop, sides.at[i]);
            }
            PUSH(arena, loops, loop);
        }
    return loops;
}

double loop_area(Sides loop) {
    double area = 0;
    EACH (side, loop) area += cross(sub(side->from, loop.at[0].from), sub(side->to, loop.at[0].from)).z / 2;
    return area;
}

bool is_sliver(Sides loop, double width) {
    double length = 0;
    EACH (side, loop) length += norm(flattened(sub(side->to, side->from)));
    return 2 * fabs(loop_area(loop)) <= width * length;
}

bool loop_holds(Sides loop, Vec3 point) {
    bool inside = false;
    EACH (side, loop)
        if ((side->from.y > point.y) != (side->to.y > point.y))
            inside ^= point.x < mix(side->from, side->to, (point.y - side->from.y) / (side->to.y - side->from.y)).x;
    return inside;
}
