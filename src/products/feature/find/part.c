#include "products/feature/find/part.h"

// Of the triangles, as a share of the part's size. It sets the thinnest curved wall that is seen.
static const double SAG = 2.5e-4;
// `near` is at least the first share of the size. The gaps of the faces widen it, up to the second share.
static const double LEAST_NEAR = 1e-6, WIDEST_GAP = 1e-4;
// A free-form face is only fitted, so it adds this share of the size to its gap.
static const double FREEFORM_NEAR = 1e-5;
// Points along a circle are closer than this, so a wider gap between them is one in the face.
static const double LEAST_GAP_ANGLE = 15 * DEGREE;
enum { INNER_POINTS = 16, MOST_EDGE_STEPS = 64 };

Vec3 mean_of(Places points) {
    Vec3 mean = {0, 0, 0};
    EACH (point, points) mean = add_scaled(mean, *point, 1.0 / points.count);
    return mean;
}

Box box_of(Places points) {
    Box box = box_empty();
    EACH (point, points) box_include(&box, *point);
    return box;
}

static void add_border(Arena *arena, PartFace *face, const PartFace *all, Border border) {
    const Vec3 middle = border_point(&border, 0.5);
    const Vec3 along = curve_derivative(&border.edge->curve, edge_parameter(border.edge, 0.5));
    const Vec3 here = outward_normal(face->face, middle), there = outward_normal(all[border.other].face, middle);
    const bool convex = (dot(cross(here, there), along) > 0) == border.forward;
    border.bend = angle_between(here, there) * (convex ? 1 : -1);
    PUSH(arena, face->borders, border);
}

static void add_shell(Arena *arena, Part *part, const Shell *shell) {
    const int first = part->faces.count;
    int *sum_of_faces = NEW(arena, int, shell->edges.count);
    EACH (face, shell->faces) {
        EACH (wire, face->wires)
            EACH (use, *wire) sum_of_faces[use->edge] += part->faces.count;
        PUSH(arena, part->faces,
             (PartFace){.face = face, .surface = face->surface, .freeform = surface_is_freeform(&face->surface)});
    }
    for (int f = first; f < part->faces.count; f++) {
        PartFace *face = &part->faces.at[f];
        EACH (wire, face->face->wires)
            EACH (use, *wire) {
                const Edge *edge = &shell->edges.at[use->edge];
                if (edge->degenerate) continue;
                const Border border = {.edge = edge,
                                       .forward = use->forward != face->face->reversed,
                                       .wire = (int)(wire - face->face->wires.at),
                                       .other = sum_of_faces[use->edge] - f};
                const int steps = min_int(edge_steps(edge), MOST_EDGE_STEPS);
                for (int i = 0; i <= steps; i++) PUSH(arena, face->points, border_point(&border, (double)i / steps));
                if (border.other != f) add_border(arena, face, part->faces.at, border);
            }
        const Vec3 *inner = tiling_points(arena, part->tiling, f, INNER_POINTS);
        for (int i = 0; i < INNER_POINTS; i++) PUSH(arena, face->points, inner[i]);
        const Box box = box_of(face->points);
        face->centre = box_centre(box);
        face->extent = box_diagonal(&box);
    }
}

double model_near(const Model *model, Scale scale) {
    double near = greater(scale.tolerance, LEAST_NEAR * scale.size);
    EACH (shell, model->shells)
        EACH (face, shell->faces) {
            const double slack = surface_is_freeform(&face->surface) ? FREEFORM_NEAR * scale.size : 0;
            near = greater(near, lesser(2 * face->gap + slack, WIDEST_GAP * scale.size));
        }
    return near;
}

Status part_survey(Run *run, const Model *solid, double size, double near, Part *part) {
    *part = (Part){.model = *solid, .size = size, .near = near};
    TRY(tiling_build(run, solid, SAG * size, &part->tiling));
    if (part->tiling->untiled) return FAIL(run, "a face cannot be cut into triangles");
    part->box = mesh_box(&part->tiling->mesh);
    EACH (shell, part->model.shells) add_shell(run->arena, part, shell);
    square_up(run->arena, part);
    return STATUS_OK;
}

bool turns_about(const Part *part, const PartFace *face, const Frame *axis) {
    const Surface *surface = &face->surface;
    if (surface->kind == SURFACE_SPHERE) return axis_distance(axis, surface->frame.origin) < part->near;
    if (!runs_along(part, face, surface->frame.z, axis->z)) return false;
    return surface->kind == SURFACE_PLANE ||
           (surface_has_axis(surface) && axis_distance(axis, surface->frame.origin) < part->near);
}

Frame sketch_frame(Vec3 origin, Vec3 normal) {
    // The weights settle a tie between two components.
    return frame_about(origin, scale(normal, dot(normal, vec3(0.9, 1, 1.1)) < 0 ? -1 : 1));
}

Range range_along(Places points, Vec3 direction) {
    Range range = NO_RANGE;
    EACH (point, points) range = range_with(range, dot(*point, direction));
    return range;
}

Range range_about(Arena *scratch, Places points, const Frame *frame) {
    const ArenaMark mark = arena_mark(scratch);
    LIST(double) angles = {0};
    double farthest = 0;
    EACH (point, points) farthest = greater(farthest, axis_distance(frame, *point));
    EACH (point, points) {
        const Vec3 local = frame_local(frame, *point);
        if (hypot(local.x, local.y) > SAG * farthest) PUSH(scratch, angles, atan2(local.y, local.x));
    }
    sort_doubles(angles.at, angles.count);
    Range range = {0, TURN};
    double widest = LEAST_GAP_ANGLE;
    for (int i = 0; i < angles.count; i++) {
        const double gap = angles.at[i] - (i ? angles.at[i - 1] : angles.at[angles.count - 1] - TURN);
        if (gap > widest) range = (Range){angles.at[i], angles.at[i] + TURN - gap};
        widest = greater(widest, gap);
    }
    arena_rewind(scratch, mark);
    return range;
}
