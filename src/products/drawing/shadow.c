#include "products/drawing/shadow.h"

// Lines that are this share of the sag apart fall together.
static const double GRID = 1e-3;

static bool faces_front(const View *view, int t) {
    const Vec3 a = view_corner(view, 3 * t);
    return cross(sub(view_corner(view, 3 * t + 1), a), sub(view_corner(view, 3 * t + 2), a)).z > 0;
}

static bool is_upright(const View *view, int corner) {
    const Tessellation *tiles = &view->tiles;
    return fabs(tiles->normals[tiles->corners[corner]].z) < LEAN &&
           fabs(tiles->normals[tiles->corners[next_corner(corner)]].z) < LEAN;
}

// The edge of a face that passes nearest to a point, among those that it shares with another face.
static const Edge *edge_between(const Shell *shell, EdgeSides *sides, const int faces[2], Vec3 point) {
    const Edge *nearest = NULL;
    double least = INFINITY;
    EACH (wire, shell->faces.at[faces[0]].wires)
        EACH (use, *wire) {
            const Edge *edge = &shell->edges.at[use->edge];
            if (edge->degenerate || sides[use->edge][0] + sides[use->edge][1] != faces[0] + faces[1]) continue;
            const double t =
                unwrap(curve_parameter(&edge->curve, point), edge_parameter(edge, 0.5), curve_period(&edge->curve));
            const double away = distance(curve_point(&edge->curve, clamp(t, edge->first, edge->last)), point);
            if (away < least) nearest = edge;
            least = lesser(least, away);
        }
    return nearest;
}

// A wall is the best guide, since all its edges are seen as one curve.
static Guide guide_of(const View *view, EdgeSides *sides, int corner, int mate) {
    const int faces[] = {view->tiles.face_of[corner / 3], view->tiles.face_of[(mate < 0 ? corner : mate) / 3]};
    const Face *own = &view->shell.faces.at[faces[0]];
    if (mate >= 0 && is_upright(view, mate)) return (Guide){GUIDE_SILHOUETTE, &view->shell.faces.at[faces[1]], NULL};
    if (is_upright(view, corner) || (mate >= 0 && faces[0] == faces[1])) return (Guide){GUIDE_SILHOUETTE, own, NULL};
    const Vec3 middle = mix(view_corner(view, corner), view_corner(view, next_corner(corner)), 0.5);
    const Edge *edge = edge_between(&view->shell, sides, faces, middle);
    return (Guide){edge ? GUIDE_EDGE : GUIDE_SILHOUETTE, own, edge};
}

// What is seen changes only where the surface turns away or ends. The rims of floors are wanted too.
static void find_lines(Arena *arena, Shadow *shadow) {
    const View *view = shadow->view;
    Sides all = {0};
    for (int c = 0; c < 3 * view->tiles.triangle_count; c++)
        PUSH(arena, all, (Side){view_corner(view, c), view_corner(view, next_corner(c)), view->tiles.face_of[c / 3]});
    const int *mates = find_mates(arena, all);
    EdgeSides *sides = edge_sides(arena, &view->shell);
    const Face *faces = view->shell.faces.at;
    for (int c = 0; c < all.count; c++) {
        const Side side = all.at[c];
        const int mate = mates[c], other = mate < 0 ? -1 : all.at[mate].owner;
        if (mate > c || norm(flattened(sub(side.to, side.from))) == 0) continue;
        if (mate >= 0 && faces_front(view, c / 3) == faces_front(view, mate / 3) &&
            (other == side.owner || !(is_floor(&faces[other], WORLD.z) || is_floor(&faces[side.owner], WORLD.z))))
            continue;
        PUSH(arena, shadow->lines, (Side){side.from, side.to, shadow->guides.count});
        PUSH(arena, shadow->guides, guide_of(view, sides, c, mate));
    }
}

static Box line_box(const void *lines, int i) {
    const Side *line = (const Side *)lines + i;
    Box box = {flattened(line->from), flattened(line->from)};
    box_include(&box, flattened(line->to));
    return box;
}

static Box triangle_box(const void *view, int t) {
    Box box = box_empty();
    for (int c = 3 * t; c < 3 * t + 3; c++) box_include(&box, flattened(view_corner(view, c)));
    return box;
}

typedef struct {
    const View *view;
    Vec3 at;
    Cell cell;
} Look;

static void look_at(void *context, int t) {
    const double rounding = 1e-9;
    Look *look = context;
    double weights[3], whole = 0, height = 0;
    for (int k = 0; k < 3; k++) {
        const Vec3 a = view_corner(look->view, 3 * t + (k + 1) % 3), b = view_corner(look->view, 3 * t + (k + 2) % 3);
        whole += weights[k] = cross(sub(a, look->at), sub(b, look->at)).z;
    }
    for (int k = 0; k < 3; k++) {
        if (whole == 0 || weights[k] / whole < -rounding) return;
        height += weights[k] / whole * view_corner(look->view, 3 * t + k).z;
    }
    for (int side = BACK; side <= FRONT; side++)
        if (look->cell.faces[side] < 0 || (height > look->cell.heights[side]) == (side == FRONT)) {
            look->cell.faces[side] = look->view->tiles.face_of[t];
            look->cell.heights[side] = height;
        }
}

Status cast_shadow(Run *run, const View *view, Shadow *shadow) {
    Arena *arena = run->scratch;
    *shadow = (Shadow){.view = view};
    find_lines(arena, shadow);
    TRY(overlay_lines(run, shadow->lines, GRID * view->sag, &shadow->overlay));
    shadow->tree = box_tree_build(arena, shadow->lines.at, shadow->lines.count, line_box, NULL);
    shadow->mates = find_mates(arena, shadow->overlay.sides);
    shadow->cells = NEW(arena, Cell, shadow->overlay.inner.count);
    const BoxTree triangles = box_tree_build(arena, view, view->tiles.triangle_count, triangle_box, NULL);
    for (int i = 0; i < shadow->overlay.inner.count; i++) {
        Look look = {view, shadow->overlay.inner.at[i], {.faces = {-1, -1}}};
        box_tree_visit(&triangles, &(Box){look.at, look.at}, look_at, &look);
        shadow->cells[i] = look.cell;
    }
    return STATUS_OK;
}

Loops *shadow_borders(Arena *arena, const Shadow *shadow, const int *group_of, int count) {
    const Sides all = shadow->overlay.sides;
    Sides *borders = NEW(arena, Sides, count);
    for (int i = 0; i < all.count; i++) {
        const int group = group_of[all.at[i].owner], mate = shadow->mates[i];
        if (group >= 0 && (mate < 0 || group_of[all.at[mate].owner] != group)) PUSH(arena, borders[group], all.at[i]);
    }
    Loops *kept = NEW(arena, Loops, count);
    for (int group = 0; group < count; group++) {
        const Loops loops = join_sides(arena, borders[group]);
        EACH (loop, loops)
            if (!is_sliver(*loop, shadow->view->sag)) PUSH(arena, kept[group], *loop);
    }
    return kept;
}

static double line_distance(const void *lines, int i, const Nearest *nearest) {
    const Side *line = (const Side *)lines + i;
    return segment_distance(nearest->point, flattened(line->from), flattened(line->to));
}

// A point over a line, at the height that the line has there.
static Vec3 lifted(Vec3 point, const Side *line) {
    const Vec3 along = flattened(sub(line->to, line->from));
    return vec3(point.x, point.y,
                mix(line->from, line->to, clamp(dot(sub(point, line->from), along) / dot(along, along), 0, 1)).z);
}

Contour shadow_contour(Arena *arena, const Shadow *shadow, Sides loop) {
    Guide *guides = NEW(arena, Guide, loop.count);
    loop.at = COPY(arena, loop.at, loop.count);
    for (int i = 0; i < loop.count; i++) {
        Side *side = &loop.at[i];
        Nearest nearest = {.point = mix(side->from, side->to, 0.5), .away = INFINITY, .item = -1};
        box_tree_nearest(&shadow->tree, line_distance, &nearest);
        const Side *line = &shadow->lines.at[nearest.item];
        guides[i] = shadow->guides.at[line->owner];
        *side = (Side){lifted(side->from, line), lifted(side->to, line), side->owner};
    }
    return true_contour(arena, loop, guides, shadow->view->sag);
}
