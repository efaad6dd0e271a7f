#include "products/expect/points.h"

#include "base/groups.h"

enum {
    STEPS_PER_EDGE = 8,  // chords of a curved edge; those of a full circle have 97% of its length
    ROWS = 3,            // across a face; few, since a report stores the points of each free-form one
    POINTS_PER_SPAN = 3, // on each stretch of a row that lies inside the face; the fewest that show a bend
};

typedef struct {
    Vec2 from, to;
} Step;

typedef LIST(Step) Outline;

static Outline outline_of(Arena *arena, const Shell *shell, const Face *face) {
    Outline outline = {0};
    EACH (wire, face->wires) {
        const int first = outline.count;
        EACH (use, *wire)
            for (int i = 0; i < STEPS_PER_EDGE; i++)
                PUSH(arena, outline,
                     (Step){.from = coedge_parameters(shell, &face->surface, use, (double)i / STEPS_PER_EDGE)});
        for (int i = first; i < outline.count; i++)
            outline.at[i].to = outline.at[i + 1 < outline.count ? i + 1 : first].from;
    }
    return outline;
}

// A row of constant v is inside the face from each odd crossing of the outline to the next.
static void add_row(Arena *arena, const Surface *surface, Outline outline, double v, FacePoints *points) {
    LIST(double) crossings = {0};
    EACH (step, outline)
        if ((step->from.v < v) != (step->to.v < v))
            PUSH(arena, crossings,
                 step->from.u + (step->to.u - step->from.u) * (v - step->from.v) / (step->to.v - step->from.v));
    if (!crossings.count) return;
    sort_doubles(crossings.at, crossings.count);
    for (int i = 0; i + 1 < crossings.count; i += 2)
        for (int k = 0; k < POINTS_PER_SPAN; k++) {
            const double u = crossings.at[i] + (crossings.at[i + 1] - crossings.at[i]) * (k + 0.5) / POINTS_PER_SPAN;
            PUSH(arena, *points, surface_point(surface, (Vec2){u, v}));
        }
}

FacePoints points_inside(Arena *arena, const Shell *shell, const Face *face) {
    const Outline outline = outline_of(arena, shell, face);
    double low = INFINITY, high = -INFINITY;
    EACH (step, outline) {
        low = lesser(low, step->from.v);
        high = greater(high, step->from.v);
    }
    FacePoints points = {0};
    for (int row = 0; row < ROWS; row++)
        add_row(arena, &face->surface, outline, low + (high - low) * (row + 0.5) / ROWS, &points);
    return points;
}

double add_edge_points(Arena *arena, const Shell *shell, const Face *face, FacePoints *points) {
    double length = 0;
    EACH (wire, face->wires)
        EACH (use, *wire) {
            const Edge *edge = &shell->edges.at[use->edge];
            const int steps = edge->curve.kind == CURVE_LINE ? 1 : STEPS_PER_EDGE;
            for (int i = 0; i <= steps && !edge->degenerate; i++) {
                const Vec3 point = curve_point(&edge->curve, edge_parameter(edge, (double)i / steps));
                PUSH(arena, *points, surface_project(&face->surface, point)); // an edge may lie a gap away
                if (i) length += distance(points->at[points->count - 2], points->at[points->count - 1]);
            }
        }
    return length;
}
