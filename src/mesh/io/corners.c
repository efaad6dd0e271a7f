#include "mesh/io/corners.h"

#include <stdint.h>
#include <string.h>

enum { FEWEST_SLOTS = 64 };

typedef struct {
    uint64_t of[3];
} Bits;

static Bits bits_of(const Vec3 *point) {
    Bits bits;
    memcpy(&bits, point, sizeof bits);
    return bits;
}

static uint64_t hash_of(Bits key) {
    uint64_t hash = 0;
    for (int axis = 0; axis < 3; axis++) {
        hash = (hash ^ key.of[axis] ^ key.of[axis] >> 32) * 0x9E3779B97F4A7C15ULL;
        hash ^= hash >> 32;
    }
    return hash;
}

// The slot that holds this point, or the free one in which it belongs.
static int *slot_for(const Soup *soup, const Vec3 *point) {
    const Bits key = bits_of(point);
    for (uint64_t hash = hash_of(key);; hash++) {
        int *slot = &soup->slots[hash & (soup->slot_count - 1)];
        if (!*slot) return slot;
        const Bits held = bits_of(&soup->points.at[*slot - 1]);
        if (memcmp(&held, &key, sizeof key) == 0) return slot;
    }
}

static void make_slots(Arena *arena, Soup *soup, int points) {
    for (soup->slot_count = FEWEST_SLOTS; soup->slot_count <= 2 * (size_t)points;) soup->slot_count *= 2;
    soup->slots = NEW(arena, int, soup->slot_count);
    for (int p = soup->first_shared; p < soup->points.count; p++) *slot_for(soup, &soup->points.at[p]) = p + 1;
}

void soup_reserve(Arena *arena, Soup *soup, int triangles) {
    soup->corners.capacity = 3 * triangles;
    soup->corners.at = NEW(arena, int, soup->corners.capacity);
    soup->points.capacity = triangles / 5 * 3; // a closed mesh has half as many points as triangles
    soup->points.at = NEW(arena, Vec3, soup->points.capacity);
    make_slots(arena, soup, soup->points.capacity);
}

void soup_announce_corner(const Soup *soup, Vec3 point) {
    __builtin_prefetch(&soup->slots[hash_of(bits_of(&point)) & (soup->slot_count - 1)]);
}

void soup_add_corner(Arena *arena, Soup *soup, Vec3 point) {
    if (2 * (size_t)soup->points.count >= soup->slot_count) make_slots(arena, soup, soup->points.count);
    point = add(point, vec3(0, 0, 0)); // -0 becomes 0
    int *slot = slot_for(soup, &point);
    if (*slot <= soup->first_shared) {
        PUSH(arena, soup->points, point);
        *slot = soup->points.count;
    }
    PUSH(arena, soup->corners, *slot - 1);
}
