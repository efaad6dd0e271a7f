#include "mesh/io/pieces.h"

#include "mesh/io/corners.h"
#include "mesh/io/subtract.h"

// Enough for the fit to take a drain hole for a cylinder, however little of it lies in the part.
enum { DRAIN_SIDES = 64 };

Vec3 piece_corner(const Piece *piece, int corner) {
    const bool mirrored = placement_determinant(&piece->placement) < 0;
    return placed_point(&piece->placement,
                        corner_point(&piece->mesh, mirrored ? piece->mesh.corners.count - 1 - corner : corner));
}

Piece drain_piece(Arena *arena, const Drain *drain, const Placement *placement) {
    const Frame bore = frame_about(drain->mouth, unit(placed_direction(placement, drain->inwards)));
    Piece piece = {.placement = {unplaced_direction(placement, bore.x), unplaced_direction(placement, bore.y),
                                 unplaced_direction(placement, bore.z), drain->mouth},
                   .negative = true,
                   .name = ""};
    for (int side = 0; side < DRAIN_SIDES; side++) {
        const double angle = TURN * side / DRAIN_SIDES, x = drain->radius * cos(angle), y = drain->radius * sin(angle);
        PUSH(arena, piece.mesh.points, vec3(x, y, -DRAIN_STICK_OUT));
        PUSH(arena, piece.mesh.points, vec3(x, y, drain->depth));
        const int a = 2 * side, b = 2 * ((side + 1) % DRAIN_SIDES);
        const int wall[] = {a, b, b + 1, a, b + 1, a + 1}, ends[] = {0, b, a, 1, a + 1, b + 1};
        for (int k = 0; k < 6; k++) PUSH(arena, piece.mesh.corners, wall[k]);
        for (int k = 0; k < 6 && a && b; k++) PUSH(arena, piece.mesh.corners, ends[k]);
    }
    return piece;
}

static Status place_mesh(Run *run, Arena *arena, const Piece *piece, Mesh *mesh) {
    Soup soup = {0};
    for (int i = 0; i < piece->mesh.corners.count; i++) soup_add_corner(arena, &soup, piece_corner(piece, i));
    *mesh = soup_mesh(&soup);
    EACH (point, soup.points)
        if (!(norm(*point) <= LARGEST_COORDINATE))
            return FAIL(run, "a coordinate is not a number or is beyond %g", LARGEST_COORDINATE);
    return STATUS_OK;
}

double piece_precision(const Piece *piece) { return piece->precision * placement_stretch(&piece->placement); }

static Status cut_piece(Run *run, Arena *arena, ShardSplitter *splitter, Pieces all, int index) {
    Piece *piece = &all.at[index];
    Meshes cutters = {0};
    Mesh mesh;
    double precision = piece_precision(piece);
    bool leading = true;
    for (int i = 0; i < all.count; i++) {
        leading = leading && all.at[i].negative;
        if (!all.at[i].negative || (i < index && !leading)) continue;
        TRY(place_mesh(run, run->scratch, &all.at[i], &mesh));
        PUSH(run->scratch, cutters, mesh);
        precision = greater(precision, piece_precision(&all.at[i]));
    }
    if (!cutters.count) return STATUS_OK;
    TRY(place_mesh(run, run->scratch, piece, &mesh));
    piece->placement = placement_scaling(1);
    piece->precision = precision;
    return subtract_meshes(run, arena, splitter, &mesh, cutters, &piece->mesh);
}

Status cut_negative_pieces(Run *run, Arena *arena, ShardSplitter *splitter, Pieces *pieces, int first) {
    const Pieces all = {.at = pieces->at + first, .count = pieces->count - first};
    for (int i = 0; i < all.count; i++) {
        const ArenaMark mark = arena_mark(run->scratch);
        const Status status = all.at[i].negative ? STATUS_OK : cut_piece(run, arena, splitter, all, i);
        arena_rewind(run->scratch, mark);
        TRY(status);
    }
    pieces->count = first;
    EACH (piece, all)
        if (!piece->negative && piece->mesh.corners.count) pieces->at[pieces->count++] = *piece;
    return STATUS_OK;
}
