#include "products/feature/find/samples.h"

#include "base/random.h"
#include "products/feature/find/blends.h"
#include "products/feature/find/holes.h"

enum {
    FACE_SAMPLES = 12000, // shared among the faces
    FEWEST_A_FACE = 12,
    MOST_A_FACE = 200,
    CHART_SAMPLES = 20000, // shared among the charts
    MOST_PROBES = 1500,    // for one move
    MOST_FOUND = 200,      // for one move
    MOST_MISSES = 600,
    EDGE_PROBES = 24000, // shared among the borders
    MOST_A_BORDER = 60,
};
// A wider one has samples of its own. As a share of the part's size.
static const double WIDEST_SLIVER = 5e-3;
// The stray of triangles is measured at a few points only.
static const double STRAY_SAFETY = 1.5;
// A point is clear of a curved surface at so many times `near`, and is put this many from one to be so.
static const double CLEAR_NEARS = 3, STEP_NEARS = 4;

// One that lies beside no face.
static Sample lone_sample(Vec3 point, bool inside) { return (Sample){point, inside, .face = -1, .twin = -1}; }

// Nearer to a face than this, the triangles do not tell the sides apart.
static double doubt(const Part *part, double stray) { return part->near + STRAY_SAFETY * stray; }

// What the surfaces say of a point that is too near to their triangles.
typedef struct {
    const Part *part;
    Vec3 point;
    bool needed;  // the triangles do not tell its side
    bool said[2]; // outside, inside
} Vote;

// True once the point is in doubt. Near an edge it is on a known side only if all faces agree.
static bool in_doubt(void *context, int triangle, double away) {
    Vote *vote = context;
    const Part *part = vote->part;
    const int f = part->tiling->face_of.at[triangle];
    const bool close = away < doubt(part, part->tiling->stray[f]);
    if (part->faces.at[f].freeform) return close;
    const double height = face_foot(part->faces.at[f].face, vote->point).distance;
    vote->needed |= close;
    vote->said[height < 0] = true;
    return (close && fabs(height) < CLEAR_NEARS * part->near) || (vote->needed && vote->said[0] && vote->said[1]);
}

// False if it is too near to a face.
static bool find_side(const Part *part, Vec3 point, bool *inside) {
    Vote vote = {.part = part, .point = point};
    if (tiling_touches(part->tiling, point, doubt(part, part->tiling->widest), in_doubt, &vote)) return false;
    *inside = vote.needed ? vote.said[1] : tiling_encloses(part->tiling, point);
    return true;
}

// False if the point says nothing: it is too near to a face, or a hole or a blend decides it.
static bool classify(const Search *search, Vec3 point, bool *inside) {
    const Part *part = search->part;
    if (!find_side(part, point, inside)) return false;
    EACH (wedge, search->wedges)
        if (in_wedge(part, wedge, point, *inside)) return false;
    EACH (hole, search->holes)
        if (!*inside && in_hole(search->run->scratch, hole, point, part->near)) return false;
    return true;
}

static bool near_side(void *tool, int triangle, double away) {
    const Tool *t = tool;
    return triangle_face(t->tiling, triangle)->surface.kind != SURFACE_PLANE && away < t->slack;
}

// A tool is only near to its curved faces, so it gets the benefit of the doubt there.
static bool tool_holds(const Tool *tool, Vec3 point, bool inside) {
    if (tiling_touches(tool->tiling, point, tool->slack, near_side, (void *)tool))
        return inside == (tool->feature.operation == OPERATION_ADD);
    return tiling_encloses(tool->tiling, point);
}

bool move_holds_point(const Move *move, Vec3 point, bool inside) {
    if (move->tool) return tool_holds(move->tool, point, inside);
    if (move->trim) return (surface_foot(&move->trim->surface, point).distance > 0) != move->trim->face->reversed;
    const Vec3 place = chart_place(move->chart, point);
    const int slab = slab_at(move->chart, place.z);
    return slab >= move->first && slab <= move->last &&
           move->cells[cell_at(&move->chart->cells, vec3(place.x, place.y, 0))];
}

static void add_sample(Search *search, Sample sample) {
    Arena *arena = search->run->arena;
    PUSH(arena, search->samples, sample);
    EACH (chart, search->charts) {
        const Vec3 place = chart_place(chart, sample.point);
        const int slab = slab_at(chart, place.z);
        PUSH(arena, chart->slab_of, max_int(slab, 0));
        PUSH(arena, chart->cell_of, slab < 0 ? 0 : cell_at(&chart->cells, vec3(place.x, place.y, 0)));
    }
    EACH (tool, search->tools) PUSH(arena, tool->within, tool_holds(tool, sample.point, sample.inside));
}

static void sample_face(Search *search, int f, int count) {
    const Part *part = search->part;
    const Face *face = part->faces.at[f].face;
    const Vec3 *points = tiling_points(search->run->scratch, part->tiling, f, count);
    for (int i = 0; i < count; i++) {
        // Every second pair is close, which finds the slivers between a curve and its tangent.
        const bool close = i % 2 && !part->faces.at[f].freeform;
        const Vec3 step = scale(outward_normal(face, points[i]),
                                close ? STEP_NEARS * part->near : 2 * doubt(part, part->tiling->stray[f]));
        const int index = search->samples.count;
        Sample in = {sub(points[i], step), true, f, index + 1}, out = {add(points[i], step), false, f, index};
        const bool known[] = {classify(search, in.point, &in.inside), classify(search, out.point, &out.inside)};
        // Of a hole or a blend only one side is known, and no move is to make the face.
        if (search->settled[f] && known[0] != known[1])
            add_sample(search, known[0] ? lone_sample(in.point, in.inside) : lone_sample(out.point, out.inside));
        if (search->settled[f] || !known[0] || !known[1] || !in.inside || out.inside) continue;
        add_sample(search, in);
        add_sample(search, out);
    }
}

static Vec3 slab_point(const Chart *chart, Vec3 in_sketch, int slab, double share) {
    const double *levels = chart->levels.at + slab;
    return chart_point(chart, in_sketch, levels[0] + share * (levels[1] - levels[0]));
}

void take_samples(Search *search) {
    const ArenaMark mark = arena_mark(search->run->scratch);
    const int faces = search->part->faces.count;
    for (int f = 0; f < faces; f++)
        sample_face(search, f, (int)clamp((double)FACE_SAMPLES / 2 / faces, FEWEST_A_FACE, MOST_A_FACE));
    EACH (chart, search->charts) {
        const int slabs = slab_count(chart), all = (chart->cells.count - 1) * slabs;
        const int taken = min_int(all, CHART_SAMPLES / search->charts.count);
        for (int i = 0; i < taken; i++) {
            const int pick = spread_pick(i, taken, all);
            Sample sample =
                lone_sample(slab_point(chart, chart->cells.inner[1 + pick / slabs], pick % slabs, 0.5), false);
            if (classify(search, sample.point, &sample.inside)) add_sample(search, sample);
        }
    }
    arena_rewind(search->run->scratch, mark);
}

// In the sketch: within the move's cells and their neighbours, and on both sides of its border, near its corners too.
static Places probe_places(Arena *arena, const Move *move, double step) {
    static const double shares[] = {0.06, 0.5, 0.94};
    const Cells *cells = &move->chart->cells;
    Places places = {0};
    for (int c = 0; c < cells->count; c++)
        if (move->cells[c]) PUSH(arena, places, cells->inner[c]);
    for (int side = 0; side < 2 * cells->spans.count; side++) {
        if (!is_border(cells, move->cells, side)) continue;
        PUSH(arena, places, cells->inner[cells->cell_of[side ^ 1]]);
        for (size_t i = 0; i < sizeof shares / sizeof *shares; i++) {
            const Vec3 at = side_point(cells, side, shares[i]);
            const Vec3 left = cross(WORLD.z, unit(sub(side_point(cells, side, shares[i] + shares[0]), at)));
            PUSH(arena, places, add_scaled(at, left, step));
            PUSH(arena, places, add_scaled(at, left, -step));
        }
    }
    return places;
}

bool is_made(Moves moves, Vec3 point, bool inside) {
    for (int m = moves.count - 1; m >= 0; m--)
        if (move_holds_point(&moves.at[m], point, inside)) return moves.at[m].adds;
    return false;
}

static void probe_move(Search *search, Moves moves, const Move *move) {
    static const double shares[] = {0.03, 0.5, 0.97};
    enum { SHARES = sizeof shares / sizeof *shares };
    const Places places = probe_places(search->run->scratch, move, 2 * doubt(search->part, search->part->tiling->sag));
    const int first = max_int(move->first - 1, 0), last = min_int(move->last + 1, slab_count(move->chart) - 1);
    const int heights = (last - first + 1) * SHARES, all = places.count * heights, taken = min_int(all, MOST_PROBES);
    for (int i = 0, found = 0; i < taken && found < MOST_FOUND; i++) {
        const int pick = spread_pick(i, taken, all), height = pick % heights;
        const Vec3 point =
            slab_point(move->chart, places.at[pick / heights], first + height / SHARES, shares[height % SHARES]);
        bool inside = tiling_encloses(search->part->tiling, point);
        if (is_made(moves, point, inside) == inside || !classify(search, point, &inside)) continue;
        add_sample(search, lone_sample(point, inside));
        found++;
    }
}

Samples edge_probes(Arena *arena, const Part *part) {
    int borders = 0;
    EACH (face, part->faces) borders += face->borders.count;
    Samples probes = {0};
    unsigned random = 1;
    const double least = STEP_NEARS * part->near, most = greater(least, WIDEST_SLIVER * part->size);
    EACH (face, part->faces)
        EACH (border, face->borders)
            for (int i = min_int(MOST_A_BORDER, EDGE_PROBES / borders); i > 0; i--) {
                const double share = i % 2 ? random_share(&random) : 0; // half of them are at a corner
                const double away = most * pow(least / most, squared(random_share(&random)));
                const double z = 2 * random_share(&random) - 1, angle = TURN * random_share(&random),
                             out = sqrt(1 - z * z);
                const Vec3 direction = {out * cos(angle), out * sin(angle), z};
                Sample probe = lone_sample(add_scaled(border_point(border, share), direction, away), false);
                if (find_side(part, probe.point, &probe.inside)) PUSH(arena, probes, probe);
            }
    return probes;
}

int probe_moves(Search *search, Moves moves) {
    const ArenaMark mark = arena_mark(search->run->scratch);
    const int before = search->samples.count;
    for (int i = 0; i < search->probes.count && search->samples.count < before + MOST_MISSES; i++) {
        Sample probe = search->probes.at[i];
        if (is_made(moves, probe.point, probe.inside) != probe.inside && classify(search, probe.point, &probe.inside))
            add_sample(search, probe);
    }
    EACH (move, moves)
        if (move->chart) probe_move(search, moves, move);
    arena_rewind(search->run->scratch, mark);
    return search->samples.count - before;
}

int probe_misses(Search *search, Moves moves, const Findings *found) {
    const Part *part = search->part;
    const int taken = min_int(found->misses.count, MOST_MISSES);
    int wrong = 0;
    const double steps[] = {2 * part->near, STEP_NEARS * part->near, 2 * doubt(part, part->tiling->sag)};
    enum { SIDES = 2 * sizeof steps / sizeof *steps };
    for (int i = 0; i < SIDES * taken; i++) {
        const Miss *miss = &found->misses.at[spread_pick(i / SIDES, taken, found->misses.count)];
        const double step = steps[i % SIDES / 2];
        Sample sample = lone_sample(add_scaled(miss->point, miss->normal, i % 2 ? step : -step), false);
        if (!classify(search, sample.point, &sample.inside)) continue;
        add_sample(search, sample);
        wrong += is_made(moves, sample.point, sample.inside) != sample.inside;
    }
    return wrong;
}
