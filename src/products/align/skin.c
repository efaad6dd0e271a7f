#include "products/align/skin.h"

// A triangle smaller than this share of its body is one point. On larger ones a rule of higher degree keeps the
// signature from depending on how a face was cut into triangles.
static const double SMALL_TRIANGLE = 0.02;
// Over one radius of the part, a point's say in the signature grows by e to this power.
static const double STEEPNESS = 1;

// Radon's rule of degree 5: the centre, and two rings of three points on the medians.
static const double CENTRE_WEIGHT = 0.225;
static const struct {
    double towards_corner, weight;
} RINGS[] = {{-0.410426192315345, 0.132394152788506}, {0.696140478029631, 0.125939180544827}};

static void add_points(Arena *arena, const Mesh *mesh, Skin *skin) {
    const double small = SMALL_TRIANGLE * sqrt(mesh_area(mesh));
    for (int t = 0; t < triangle_count(mesh); t++) {
        const Vec3 centre = triangle_centre(mesh, t);
        const double area = triangle_area(mesh, t);
        const bool large = edge_length(mesh, longest_edge(mesh, t)) > small;
        PUSH(arena, skin->points, (SkinPoint){centre, large ? CENTRE_WEIGHT * area : area});
        for (int i = 0; i < 6 && large; i++)
            PUSH(arena, skin->points,
                 (SkinPoint){mix(centre, corner_point(mesh, 3 * t + i % 3), RINGS[i / 3].towards_corner),
                             RINGS[i / 3].weight * area});
    }
}

Skin skin_of(Arena *arena, const Body *bodies, int count) {
    Skin skin = {.bodies = bodies, .body_count = count};
    for (int b = 0; b < count; b++) add_points(arena, &bodies[b].mesh, &skin);
    double area = 0;
    EACH (point, skin.points) area += point->area;
    EACH (point, skin.points) skin.centre = add_scaled(skin.centre, point->at, point->area / area);
    Matrix3 scatter = {0};
    EACH (point, skin.points) {
        const Vec3 offset = sub(point->at, skin.centre);
        matrix3_add_outer(&scatter, offset, offset, point->area / area);
    }
    skin.axes = matrix3_eigen(&scatter);
    skin.radius = sqrt(scatter.at[0][0] + scatter.at[1][1] + scatter.at[2][2]);
    return skin;
}

double skin_reach(const Skin *skin, Vec3 direction) {
    double reach = 0;
    for (int b = 0; b < skin->body_count; b++)
        EACH (point, skin->bodies[b].mesh.points) reach = greater(reach, dot(sub(*point, skin->centre), direction));
    return reach;
}

double skin_signature(const Skin *skin, const Frame *frame) {
    const Vec3 slope = scale(frame_direction(frame, OBLIQUE), STEEPNESS / skin->radius);
    double sum = 0;
    EACH (point, skin->points) sum += point->area * exp(dot(sub(point->at, skin->centre), slope));
    return sum;
}
