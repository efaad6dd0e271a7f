// The mesh stands in for the faces, since tessellating those would take longer than converting a small part.
#include "products/batch/picture.h"

#include "base/barrier.h"

#include <png.h>
#include <stdint.h>

enum {
    SIDE = 192, // pixels: two for each of the page's, so that the browser smooths the lines
    PIXELS = SIDE * SIDE,
    MARGIN = 3,          // pixels
    SHADES = 12,         // more would look smoother, and make a larger file
    EDGE_REFINEMENT = 3, // times the steps that make a curved edge nearly straight
};

// The places in the palette.
enum { BACKGROUND, PLAIN_EDGE, DOUBTED_EDGE, DARKEST_SHADE, COLOURS = DARKEST_SHADE + SHADES };

// Pixels by which an edge may lie behind the mesh and still show, since chords pass in front of a hollow face.
static const double EDGE_DEPTH = 2.5;

static const Vec3 TO_THE_EYE = {1, -1.4, 1.1};
static const Vec3 TO_THE_LIGHT = {-0.3, 0.55, 0.78}; // as the eye sees it

typedef struct {
    uint8_t red, green, blue, alpha;
} Colour;

typedef struct {
    Frame view; // x to the right, y up and z to the eye, from the middle of the picture
    double pixels_per_mm;
    uint8_t *pixels;
    double *depths; // greater is nearer
} Canvas;

static Vec3 edge_step(const Edge *edge, int step, int steps) {
    return curve_point(&edge->curve, edge_parameter(edge, (double)step / steps));
}

static int steps_along(const Edge *edge) {
    return edge->degenerate ? 0 : edge->curve.kind == CURVE_LINE ? 1 : EDGE_REFINEMENT * edge_steps(edge);
}

static Box extent_in_view(const Frame *view, const Outcome *outcome) {
    Box box = box_empty();
    for (int b = 0; b < outcome->body_count; b++)
        EACH (point, outcome->bodies[b].mesh.points) box_include(&box, frame_local(view, *point));
    EACH (shell, outcome->model.shells)
        EACH (edge, shell->edges)
            for (int i = 0, steps = steps_along(edge); steps && i <= steps; i++)
                box_include(&box, frame_local(view, edge_step(edge, i, steps)));
    return box;
}

static Vec3 on_canvas(const Canvas *canvas, Vec3 point) {
    const Vec3 seen = scale(frame_local(&canvas->view, point), canvas->pixels_per_mm);
    return vec3(SIDE / 2.0 + seen.x, SIDE / 2.0 - seen.y, seen.z);
}

static int pixel_near(double coordinate) { return (int)clamp(coordinate, 0, SIDE - 1); }

// Twice the area, with a sign, that the triangle has on the canvas.
static double spanned(Vec3 a, Vec3 b, Vec3 c) { return cross(sub(b, a), sub(c, a)).z; }

// Both sides are lit alike, since an open mesh shows its back.
static void draw_triangle(Canvas *canvas, const Mesh *mesh, int t) {
    Vec3 corners[3];
    Box box = box_empty();
    for (int k = 0; k < 3; k++) box_include(&box, corners[k] = on_canvas(canvas, corner_point(mesh, 3 * t + k)));
    const double whole = spanned(corners[0], corners[1], corners[2]);
    if (whole == 0) return;
    const double light = dot(unit(triangle_vector(mesh, t)), frame_direction(&canvas->view, TO_THE_LIGHT));
    const int shade = DARKEST_SHADE + (int)clamp(SHADES * (whole < 0 ? light : -light), 0, SHADES - 1);
    for (int y = pixel_near(box.low.y); y <= pixel_near(box.high.y); y++)
        for (int x = pixel_near(box.low.x); x <= pixel_near(box.high.x); x++) {
            double depth = 0, least_share = 1;
            for (int k = 0; k < 3; k++) {
                const double share =
                    spanned(vec3(x + 0.5, y + 0.5, 0), corners[(k + 1) % 3], corners[(k + 2) % 3]) / whole;
                least_share = lesser(least_share, share);
                depth += share * corners[k].z;
            }
            if (least_share < 0 || depth <= canvas->depths[y * SIDE + x]) continue;
            canvas->depths[y * SIDE + x] = depth;
            canvas->pixels[y * SIDE + x] = (uint8_t)shade;
        }
}

static void draw_edge(Canvas *canvas, const Edge *edge, uint8_t colour) {
    for (int i = 0, steps = steps_along(edge); i < steps; i++) {
        const Vec3 from = on_canvas(canvas, edge_step(edge, i, steps));
        const Vec3 to = on_canvas(canvas, edge_step(edge, i + 1, steps));
        const int dots = 1 + (int)hypot(to.x - from.x, to.y - from.y);
        for (int k = 0; k <= dots; k++) {
            const Vec3 at = mix(from, to, (double)k / dots);
            const int pixel = pixel_near(at.y) * SIDE + pixel_near(at.x);
            if (at.z + EDGE_DEPTH < canvas->depths[pixel]) continue;
            if (canvas->pixels[pixel] != DOUBTED_EDGE) canvas->pixels[pixel] = colour;
            if (colour != DOUBTED_EDGE) continue;
            // Twice as wide, or it would be hard to see.
            canvas->pixels[pixel_near(at.y) * SIDE + pixel_near(at.x + 1)] = colour;
            canvas->pixels[pixel_near(at.y + 1) * SIDE + pixel_near(at.x)] = colour;
        }
    }
}

static void draw_edges(Arena *arena, Canvas *canvas, const Outcome *outcome) {
    int faces = 0;
    EACH (shell, outcome->model.shells) faces += shell->faces.count;
    bool *doubted = NEW(arena, bool, faces); // from the shell's first face on
    EACH (doubt, outcome->judgement.doubts)
        EACH (id, doubt->faces) doubted[*id - 1] = true;
    EACH (shell, outcome->model.shells) {
        EdgeSides *sides = edge_sides(arena, shell);
        for (int e = 0; e < shell->edges.count; e++)
            draw_edge(canvas, &shell->edges.at[e],
                      doubted[sides[e][0]] || doubted[sides[e][1]] ? DOUBTED_EDGE : PLAIN_EDGE);
        doubted += shell->faces.count;
    }
}

static Bytes as_png(Arena *arena, const uint8_t *pixels) {
    Colour palette[COLOURS] = {[PLAIN_EDGE] = {29, 39, 51, UINT8_MAX}, [DOUBTED_EDGE] = {240, 100, 0, UINT8_MAX}};
    for (int i = 0; i < SHADES; i++) {
        const int grey = 120 + 100 * i / SHADES;
        palette[DARKEST_SHADE + i] = (Colour){grey - 8, grey + 4, grey + 20, UINT8_MAX};
    }
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = SIDE,
                       .height = SIDE,
                       .format = PNG_FORMAT_RGBA_COLORMAP,
                       .colormap_entries = COLOURS};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    char *file = NEW(arena, char, size + 1);
    if (!png_image_write_to_memory(&image, file, &size, false, pixels, 0, palette)) out_of_memory();
    return (Bytes){file, size};
}

Bytes outcome_picture(Arena *arena, const Outcome *outcome) {
    Canvas canvas = {.view = frame_with(vec3(0, 0, 0), unit(TO_THE_EYE), cross(vec3(0, 0, 1), TO_THE_EYE)),
                     .pixels = NEW(arena, uint8_t, PIXELS),
                     .depths = NEW(arena, double, PIXELS)};
    const Box extent = extent_in_view(&canvas.view, outcome);
    const double widest = greater(extent.high.x - extent.low.x, extent.high.y - extent.low.y);
    if (!(widest > 0)) return (Bytes){"", 0};
    canvas.view.origin = frame_point(&canvas.view, box_centre(extent));
    canvas.pixels_per_mm = (SIDE - 2 * MARGIN) / widest;
    for (int i = 0; i < PIXELS; i++) canvas.depths[i] = -INFINITY;
    for (int b = 0; b < outcome->body_count; b++)
        for (int t = 0; t < triangle_count(&outcome->bodies[b].mesh); t++)
            draw_triangle(&canvas, &outcome->bodies[b].mesh, t);
    draw_edges(arena, &canvas, outcome);
    return as_png(arena, canvas.pixels);
}
