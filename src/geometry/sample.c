// Interpolates a grid of points, and halves the steps in whose middle the spline strays.
#include "geometry/sample.h"

// The limits keep a kink, which no cubic follows, from filling the file.
enum { FIRST_STEPS = 6, MOST_ROUNDS = 10, MOST_ON_CURVE = 2000, MOST_ON_SHEET = 160 };
// A search for the nearest point must start near it even where few poles are needed.
enum { LEAST_LANDMARKS = 24 };

typedef struct {
    double *at;
    int count;
} Stations;

static Vec2 place(int direction, double along, double across) {
    return direction ? (Vec2){across, along} : (Vec2){along, across};
}

static Stations even_stations(Arena *arena, const Original *original, int direction, int steps) {
    const double low = parameter(original->low, direction), high = parameter(original->high, direction);
    const Stations stations = {NEW(arena, double, steps + 1), steps + 1};
    for (int i = 0; i < steps; i++) stations.at[i] = low + (high - low) * i / steps;
    stations.at[steps] = high;
    return stations;
}

static Sheet interpolated(Arena *arena, const Original *original, const Stations grid[2]) {
    const int rows = grid[0].count, columns = grid[1].count;
    Sheet sheet = {.v = {0, 1, NEW(arena, double, 2)}, .poles = NEW(arena, Vec3, rows * columns)};
    Vec3 *line = NEW(arena, Vec3, max_int(rows, columns));
    for (int j = 0; j < columns; j++) {
        for (int i = 0; i < rows; i++)
            line[i] = original->point(original->context, place(0, grid[0].at[i], grid[1].at[j]));
        const Spline along = spline_interpolate(arena, grid[0].at, line, rows);
        for (int i = 0; i < rows; i++) sheet.poles[i * columns + j] = along.poles[i];
        sheet.u = along.basis;
    }
    for (int i = 0; i < rows && columns > 1; i++) {
        Vec3 *row = sheet.poles + (size_t)i * columns;
        const Spline along = spline_interpolate(arena, grid[1].at, row, columns);
        for (int j = 0; j < columns; j++) row[j] = along.poles[j];
        sheet.v = along.basis;
    }
    return sheet;
}

static bool strays(const Original *original, const Sheet *sheet, int direction, double along, Stations across) {
    for (int j = 0; j < across.count; j++) {
        const Vec2 at = place(direction, along, across.at[j]);
        if (distance(sheet_at(sheet, at).point, original->point(original->context, at)) > original->accuracy)
            return true;
    }
    return false;
}

static Stations refined(Arena *arena, const Original *original, const Sheet *sheet, const Stations grid[2],
                        int direction) {
    const Stations old = grid[direction];
    if (old.count > (grid[1].count > 1 ? MOST_ON_SHEET : MOST_ON_CURVE)) return old;
    Stations finer = {NEW(arena, double, 2 * old.count), 0};
    for (int i = 0; i < old.count; i++) {
        finer.at[finer.count++] = old.at[i];
        if (i + 1 == old.count) break;
        const double middle = (old.at[i] + old.at[i + 1]) / 2;
        if (strays(original, sheet, direction, middle, grid[1 - direction])) finer.at[finer.count++] = middle;
    }
    return finer;
}

static void drop_if_linear(Arena *arena, const Original *original, Stations grid[2], int direction) {
    Stations fewer[2] = {grid[0], grid[1]};
    fewer[direction] = even_stations(arena, original, direction, 1);
    const Sheet sheet = interpolated(arena, original, fewer);
    for (int i = 0; i < grid[direction].count; i++)
        if (strays(original, &sheet, direction, grid[direction].at[i], grid[1 - direction])) return;
    grid[direction] = fewer[direction];
}

static Sheet sampled(Arena *scratch, const Original *original, int directions, Stations grid[2]) {
    const int steps = max_int(FIRST_STEPS, original->least_steps);
    for (int d = 0; d < 2; d++) grid[d] = even_stations(scratch, original, d, d < directions ? steps : 0);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        const Sheet sheet = interpolated(scratch, original, grid);
        const Stations old[2] = {grid[0], grid[1]};
        for (int d = 0; d < directions; d++) grid[d] = refined(scratch, original, &sheet, old, d);
        if (grid[0].count == old[0].count && grid[1].count == old[1].count) break;
    }
    for (int d = 0; d < directions && !original->least_steps; d++) drop_if_linear(scratch, original, grid, d);
    return interpolated(scratch, original, grid);
}

Spline spline_sample(Run *run, const Original *original) {
    const ArenaMark mark = arena_mark(run->scratch);
    Stations grid[2];
    const Sheet sheet = sampled(run->scratch, original, 1, grid);
    const Spline spline = {kept_basis(run->arena, sheet.u), COPY(run->arena, sheet.poles, sheet.u.count)};
    arena_rewind(run->scratch, mark);
    return spline;
}

Sheet bare_sample(Arena *scratch, const Original *original) {
    Stations grid[2];
    return sampled(scratch, original, 2, grid);
}

static int landmarks_per_step(Stations stations) { return (int)ceil(LEAST_LANDMARKS / (stations.count - 1.0)); }

// In the middles of the steps: on a seam or at a pole, a search could start on the wrong side.
static double landmark_station(Stations stations, int parts, int i) {
    const double *step = stations.at + i / parts;
    return step[0] + (step[1] - step[0]) * (i % parts + 0.5) / parts;
}

const Sheet *sheet_sample(Run *run, const Original *original) {
    const ArenaMark mark = arena_mark(run->scratch);
    Stations grid[2];
    const Sheet sheet = sampled(run->scratch, original, 2, grid);
    const int parts[2] = {landmarks_per_step(grid[0]), landmarks_per_step(grid[1])};
    const int columns = parts[1] * (grid[1].count - 1), count = parts[0] * (grid[0].count - 1) * columns;
    Vec2 *at = NEW(run->scratch, Vec2, count);
    for (int k = 0; k < count; k++)
        at[k] =
            (Vec2){landmark_station(grid[0], parts[0], k / columns), landmark_station(grid[1], parts[1], k % columns)};
    const Sheet *kept = sheet_kept(run->arena, &sheet, at, count);
    arena_rewind(run->scratch, mark);
    return kept;
}
