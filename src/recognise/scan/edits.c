// The changes of the zones that may mend a flaw.
#include "recognise/scan/edits.h"

#include "recognise/fit/refine.h"

// A border of up to so many vertices may be turned. A zone of more than the second number stays.
enum { SHORT_BORDER = 28, LARGE_ZONE = 3000 };
// A point of a border pulls a surface this many times as hard as one of its own.
static const double PULL = 10;
enum { PULLED_POINTS = 100 };
// A plane of so many vertices is no tile.
enum { FLAT_VERTICES = 200 };
// A zone melts if this share of its border runs into a free-form area, with a bend of less than the angle. Beside
// a patchwork half of that will do.
static const double MELTING = 0.5, SMOOTH = 35 * DEGREE;

// A scan with more caution than this is warped.
static const double WARPED = 2;

static bool may_go(const Zone *zone) { return zone->count <= LARGE_ZONE && !zone->hinted; }

// The zones at the ends of the border take it, and so come to border each other.
static bool turn_border(Labeller *l, Ints strip, const int sides[2]) {
    int ends[2], found = 0;
    EACH (v, strip)
        EACH (u, neighbours_at(l, *v)) {
            const int zone = l->owner[*u];
            bool between = zone != sides[0] && zone != sides[1] && found < 2 && !(found && ends[0] == zone),
                 closes = false;
            EACH (w, neighbours_at(l, *u)) closes |= l->owner[*w] == sides[l->owner[*v] == sides[0]];
            if (between && closes) ends[found++] = zone;
        }
    for (int pass = 0; pass < SHORT_BORDER && found == 2; pass++)
        for (int end = 0; end < 2; end++) {
            Ints front = {0};
            EACH (v, strip)
                EACH (u, neighbours_at(l, *v))
                    if (l->owner[*u] == ends[end] && l->owner[*v] != ends[!end]) PUSH(l->scratch, front, *v);
            EACH (v, front) give(l, *v, ends[end]);
        }
    return found == 2;
}

// Moves the surface of the first zone, without turning it, until it meets the second at their border.
static bool pull_to_border(Labeller *l, Ints strip, const int sides[2]) {
    const Ints vertices = vertices_of(l, sides[0]);
    const int fresh = add_zone(l, l->zones.at[sides[0]]), count = min_int(vertices.count, PULLED_POINTS);
    Surface *surface = &l->zones.at[fresh].surface;
    double *weights = NEW(l->scratch, double, 2 * count);
    Sample sample = {.weights = weights};
    for (int i = 0; i < count; i++) {
        const Vec3 own = l->denoised[vertices.at[spread_pick(i, count, vertices.count)]];
        const Vec3 border =
            l->denoised[strip.at[spread_pick(i % strip.count, min_int(count, strip.count), strip.count)]];
        weights[sample.points.count] = 1;
        PUSH(l->scratch, sample.points, surface_project(surface, own));
        weights[sample.points.count] = PULL;
        PUSH(l->scratch, sample.points, surface_project(&l->zones.at[sides[1]].surface, border));
    }
    const unsigned sideways = surface->kind == SURFACE_CYLINDER ? SHIFT_X | SHIFT_Y : 0;
    refine_surface(surface, &sample, SHIFT_Z | RADIUS | PROFILE | sideways, plain_error(l->grain));
    l->zones.at[fresh].birth = l->zones.at[sides[0]].birth;
    EACH (v, vertices) give(l, *v, fresh);
    return true;
}

bool try_mend(Labeller *l, Mend mend) {
    const int zones[2] = {l->owner[mend.vertices[0]], l->owner[mend.vertices[1]]};
    if (is_of_one(mend.kind) && !may_go(&l->zones.at[zones[0]])) return false;
    if (mend.kind == MEND_DISSOLVE) share_zone(l, zones[0]);
    const Ints freed = mend.kind == MEND_FREE ? vertices_of(l, zones[0]) : (Ints){0};
    EACH (v, freed) give(l, *v, FREE_ZONE);
    if (is_of_one(mend.kind)) return true;
    if (mend.kind == MEND_MERGE) return may_be_one(l, vertices_of(l, zones[0]), zones[1]) && reshape_zones(l, zones, 2);
    const Ints strip = border_through(l, mend.vertices[0], mend.vertices[1]);
    if (mend.kind == MEND_MEET)
        return strip.count > SHORT_BORDER && l->zones.at[zones[0]].surface.kind != SURFACE_PLANE &&
               pull_to_border(l, strip, zones);
    if (mend.kind == MEND_TURN) return strip.count <= SHORT_BORDER && turn_border(l, strip, zones);
    return grow_zone(l, strip, INFINITY) && l->zones.at[l->zones.count - 1].count >= SPECK;
}

// As one that is machined into a casting.
static bool is_flat(const Zone *zone) { return zone->surface.kind == SURFACE_PLANE && zone->count > FLAT_VERTICES; }

static bool melts(Labeller *l, int zone, double share) {
    int border = 0, melting = 0;
    const Ints vertices = vertices_of(l, zone);
    EACH (v, vertices)
        EACH (u, neighbours_at(l, *v)) {
            border += l->owner[*u] != zone;
            melting += l->owner[*u] == FREE_ZONE &&
                       dot(zone_foot(&l->zones.at[zone], l->denoised[*v]).normal, l->normals[*u]) > cos(SMOOTH);
        }
    if (melting > share * border)
        EACH (v, vertices) give(l, *v, FREE_ZONE);
    return close_trial(l, INFINITY);
}

static void spread_by(Labeller *l, double share) {
    const ArenaMark start = arena_mark(l->scratch);
    for (bool spread = true; spread; arena_rewind(l->scratch, start)) {
        spread = false;
        for (int z = FREE_ZONE + 1; z < l->zones.count; z++)
            spread |= may_go(&l->zones.at[z]) && !is_flat(&l->zones.at[z]) && melts(l, z, share);
    }
}

void spread_free_areas(Labeller *l) { spread_by(l, MELTING); }

void free_tiles(Labeller *l) {
    if (l->caution > WARPED || is_rough(l)) return;
    const ArenaMark start = arena_mark(l->scratch);
    const bool *tiles = tile_zones(l);
    for (int v = 0; v < l->count; v++)
        if (tiles[l->owner[v]] && l->says[v] == 1) give(l, v, FREE_ZONE);
    arena_rewind(l->scratch, start);
    if (close_trial(l, INFINITY)) spread_by(l, MELTING / 2);
}
