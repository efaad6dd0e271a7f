// A CAD program meshes each face alone. So an edge of the design is a smooth line of the mesh's edges, with triangles
// of another size and curvature on either side, or a bend. No one edge shows that well, so each sign is averaged along
// the line that the edge lies on.
#include "mesh/pleats.h"
#include "recognise/freeform/split.h"

enum { REACH = 6 }; // edges each way

// A step of a line is rough by 1 if it turns by this much. Its length and its bend may add as much each.
static const double ROUGH_TURN = 25 * DEGREE, ROUGHEST = 2.5, ROUGH_AT_RIM = 0.5;
// Bends differ only above the first angle. One of the second is half as telling as can be.
static const double SMALL_BEND = 2 * DEGREE, TELLING_BEND = 10 * DEGREE;
// The weights of the signs in the logarithm of the odds: a logistic regression on 330,000 edges of the free-form areas
// of real designs, as several programs had meshed them.
static const double HEIGHTS = 4.3, CURVATURES = 2, BEND = 3.2, ROUGHNESS = -0.9, LENGTH = -1.2, PRIOR = -4.2;

// Across a half-edge, on the side of its triangle. The weight is small if the triangle is too askew to tell.
static double curvature_across(const Area *area, int h, double *weight) {
    const Mesh *mesh = &area->mesh;
    const Vec3 along = edge_vector(mesh, h), to_corner = scale(edge_vector(mesh, previous_edge(h)), -1);
    const double share = dot(to_corner, along) / dot(along, along);
    const Vec3 across = add_scaled(to_corner, along, -share);
    const Vec3 normal = mix(area->normals[edge_start(mesh, h)], area->normals[edge_end(mesh, h)], share);
    const double curvature =
        dot(sub(area->normals[edge_start(mesh, previous_edge(h))], normal), across) / dot(across, across);
    *weight = isfinite(curvature) ? 1 / (1 + squared(squared(share - 0.5))) : 0;
    return isfinite(curvature) ? curvature : 0;
}

// For each half-edge: how much higher its triangle is than that beyond, how much more curved, and the bend. Each lies
// between -1 and 1.
static Vec3 *signs_of(Arena *scratch, const Area *area, const double *bends) {
    const Mesh *mesh = &area->mesh;
    const int count = mesh->corners.count;
    double *curvatures = NEW(scratch, double, count), *weights = NEW(scratch, double, count), usual = 0;
    const double whole = mesh_area(mesh);
    for (int h = 0; h < count; h++) {
        curvatures[h] = curvature_across(area, h, &weights[h]);
        usual += weights[h] * fabs(curvatures[h]) * triangle_area(mesh, h / 3) / whole / 6;
    }
    Vec3 *signs = NEW(scratch, Vec3, count);
    for (int h = 0; h < count; h++) {
        const int twin = mesh->twin[h];
        if (twin < 0) continue;
        const double own = triangle_area(mesh, h / 3), other = triangle_area(mesh, twin / 3);
        const double jump = (curvatures[h] - curvatures[twin]) / (fabs(curvatures[h]) + fabs(curvatures[twin]) + usual);
        signs[h] = vec3((own - other) / (own + other), jump * weights[h] * weights[twin],
                        bends[h] / (fabs(bends[h]) + TELLING_BEND));
        if (!isfinite(norm(signs[h]))) signs[h] = vec3(0, 0, 0);
    }
    return signs;
}

// The smoothest way on from a half-edge.
typedef struct {
    int next; // -1 at the rim
    double roughness;
} Step;

static Step step_after(const Area *area, const double *bends, int h) {
    const Mesh *mesh = &area->mesh;
    const Vec3 normal = area->normals[edge_end(mesh, h)], along = reject(edge_vector(mesh, h), normal);
    Step best = {-1, ROUGHEST};
    EACH (next, group_at(&area->corners, edge_end(mesh, h))) {
        if (mesh->twin[*next] < 0) return (Step){-1, ROUGH_AT_RIM};
        const Vec3 onward = reject(edge_vector(mesh, *next), normal);
        if (dot(along, onward) <= 0) continue;
        const double longer = squared(log(norm(onward) / norm(along)));
        const double roughness = angle_between(along, onward) / ROUGH_TURN + longer / (1 + longer) +
                                 fabs(bends[*next] - bends[h]) / (fabs(bends[*next]) + fabs(bends[h]) + SMALL_BEND);
        if (roughness < best.roughness) best = (Step){*next, roughness};
    }
    return best;
}

// The logarithm of its length over those of the other two edges of its triangle.
static double relative_length(const Mesh *mesh, int h) {
    return log(squared(edge_length(mesh, h)) /
               (edge_length(mesh, next_edge(h)) * edge_length(mesh, previous_edge(h)))) /
           2;
}

static double add_ahead(const Step *steps, const Vec3 *signs, int h, Vec3 *sum) {
    double weight = 1, weights = 0;
    for (int k = 0; k < REACH && steps[h].next >= 0; k++) {
        weights += weight *= exp(-squared(steps[h].roughness));
        *sum = add_scaled(*sum, signs[h = steps[h].next], weight);
    }
    return weights;
}

double *edge_evidence(Arena *scratch, const Area *area) {
    const Mesh *mesh = &area->mesh;
    const int count = mesh->corners.count;
    double *bends = NEW(scratch, double, count), *evidence = NEW(scratch, double, count);
    Step *steps = NEW(scratch, Step, count);
    for (int h = 0; h < count; h++) bends[h] = is_pleat(mesh, h) ? 0 : signed_bend(mesh, h);
    for (int h = 0; h < count; h++) steps[h] = step_after(area, bends, h);
    const double *creases = crease_angles(scratch, mesh);
    const Vec3 *signs = signs_of(scratch, area, bends);
    for (int h = 0; h < count; h++) {
        const int twin = mesh->twin[h];
        if (twin < h) continue;
        Vec3 ahead = signs[h], behind = {0, 0, 0};
        const double weight = 1 + add_ahead(steps, signs, h, &ahead) + add_ahead(steps, signs, twin, &behind);
        const double line = HEIGHTS * fabs(ahead.x - behind.x) + CURVATURES * fabs(ahead.y - behind.y) +
                            BEND * fabs(ahead.z + behind.z);
        const double odds = PRIOR + line / weight + ROUGHNESS * greater(steps[h].roughness, steps[twin].roughness) +
                            LENGTH * tanh((relative_length(mesh, h) + relative_length(mesh, twin)) / 2);
        double crease = creases[h]; // one that does not go on is a wild triangle's
        for (int k = 0; k < 2; k++) {
            const Step *step = &steps[k ? twin : h];
            crease = lesser(crease, step->roughness > 1 ? 0 : step->next < 0 ? crease : creases[step->next]);
        }
        evidence[h] = evidence[twin] = greater(1 / (1 + exp(-odds)), 1 - 1 / (1 + squared(crease / TELLING_BEND)));
    }
    return evidence;
}
