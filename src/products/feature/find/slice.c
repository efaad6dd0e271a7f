#include "products/feature/find/tube.h"

#include "base/algebra.h"

enum { PROJECTIONS = 3 };
// The points of a slice are at least one sag of the triangles apart, and at most this many.
static const double SPACING = 3;
// Where the normals of two faces differ by more, the slice has a corner. Fitted faces are not quite tangent.
static const double CORNER_ANGLE = 12 * DEGREE;

// Where a plane cuts a triangle, with the outside on the right.
typedef struct {
    Vec3 from, to;
    int face;
} Cut;

typedef LIST(Cut) Cuts;

static Cuts cut_triangles(Arena *arena, const Tiling *tiling, const Frame *plane) {
    Cuts cuts = {0};
    for (int t = 0; t < tiling->face_of.count; t++) {
        Cut cut = {.face = -1};
        for (int h = 3 * t; h < 3 * t + 3; h++) {
            const Vec3 a = corner_point(&tiling->mesh, h), b = corner_point(&tiling->mesh, next_edge(h));
            const double from = frame_local(plane, a).z, to = frame_local(plane, b).z;
            if ((from > 0) == (to > 0)) continue;
            *(from > 0 ? &cut.from : &cut.to) = mix(a, b, from / (from - to));
            cut.face = tiling->face_of.at[t];
        }
        if (cut.face >= 0) PUSH(arena, cuts, cut);
    }
    return cuts;
}

// Puts first, in order, the cuts of the loop that is nearest to a point. Gives none if that does not close.
static Cuts nearest_loop(Cuts cuts, Vec3 to, double near) {
    for (int count = 0; count < cuts.count; count++) {
        int next = count;
        for (int i = count; i < cuts.count; i++)
            if (distance(cuts.at[i].from, to) < distance(cuts.at[next].from, to)) next = i;
        if (count && distance(cuts.at[next].from, to) > near) {
            cuts.count = count;
            break;
        }
        const Cut cut = cuts.at[next];
        cuts.at[next] = cuts.at[count];
        cuts.at[count] = cut;
        to = cut.to;
    }
    return cuts.count > 2 && distance(to, cuts.at[0].from) <= near ? cuts : (Cuts){0};
}

static const Face *face_of(const Tube *tube, const Cut *cut) { return tube->part->faces.at[cut->face].face; }

static bool corner_between(const Tube *tube, const Cut *a, const Cut *b) {
    return a->face != b->face && angle_between(outward_normal(face_of(tube, a), b->from),
                                               outward_normal(face_of(tube, b), b->from)) > CORNER_ANGLE;
}

// The point of the face itself, and of the plane, in the plane's coordinates.
static Vec3 onto_face(const Face *face, const Frame *plane, Vec3 point) {
    for (int i = 0; i < PROJECTIONS; i++) {
        point = add(plane->origin, reject(sub(point, plane->origin), plane->z));
        const Foot foot = surface_foot(&face->surface, point);
        const Vec3 across = reject(foot.normal, plane->z);
        if (norm(across) > sin(CORNER_ANGLE)) point = add_scaled(point, across, -foot.distance / dot(across, across));
    }
    const Vec3 local = frame_local(plane, point);
    return vec3(local.x, local.y, 0);
}

static void measure(Slice *slice, const Frame *plane) {
    Vec3 moment = {0, 0, 0};
    EACH (run, slice->runs)
        for (int i = 1; i < run->count; i++) {
            const double area = cross(run->at[i - 1], run->at[i]).z / 2;
            slice->area += area;
            moment = add_scaled(moment, add(run->at[i - 1], run->at[i]), area / 3);
        }
    slice->centre = frame_point(plane, scale(moment, 1 / slice->area));
}

static void turn_round(Cuts loop) {
    for (int i = 0; 2 * i < loop.count; i++) {
        const Cut a = loop.at[i], b = loop.at[loop.count - 1 - i];
        loop.at[i] = (Cut){b.to, b.from, b.face};
        loop.at[loop.count - 1 - i] = (Cut){a.to, a.from, a.face};
    }
}

Slice slice_tube(Arena *arena, const Tube *tube, const Frame *plane, double inset) {
    Frame knife = *plane;
    knife.origin = add_scaled(plane->origin, plane->z, inset * (tube->part->tiling->sag + tube->part->near));
    const Cuts loop = nearest_loop(cut_triangles(arena, tube->tiling, &knife), plane->origin, tube->part->near);
    double area = 0;
    EACH (cut, loop) area += dot(cross(sub(cut->from, plane->origin), sub(cut->to, plane->origin)), plane->z);
    if (area < 0) turn_round(loop);
    int first = 0;
    while (first < loop.count &&
           !corner_between(tube, &loop.at[(first + loop.count - 1) % loop.count], &loop.at[first]))
        first++;
    Slice slice = {.corners = first < loop.count};
    Matrix3 normals = {0};
    for (int i = 0; i < loop.count; i++) {
        const Cut *cut = &loop.at[(first + i) % loop.count],
                  *before = &loop.at[(first + i + loop.count - 1) % loop.count];
        const Face *face = face_of(tube, cut);
        if (i == 0 || corner_between(tube, before, cut)) PUSH(arena, slice.runs, (Places){0});
        Places *run = &slice.runs.at[slice.runs.count - 1];
        const int parts = 1 + (int)(distance(cut->from, cut->to) / (SPACING * tube->part->tiling->sag));
        for (int k = 0; k < parts; k++) {
            const Vec3 point = onto_face(face, plane, mix(cut->from, cut->to, (double)k / parts));
            if (!run->count || distance(point, run->at[run->count - 1]) > tube->part->tiling->sag)
                PUSH(arena, *run, point);
        }
        const Vec3 normal = outward_normal(face, mix(cut->from, cut->to, 0.5));
        matrix3_add_outer(&normals, normal, normal, distance(cut->from, cut->to));
    }
    if (!slice.runs.count) return slice;
    for (int r = 0; r < slice.runs.count; r++)
        PUSH(arena, slice.runs.at[r], slice.runs.at[(r + 1) % slice.runs.count].at[0]);
    measure(&slice, plane);
    const Vec3 heading = matrix3_eigen(&normals).vector[0];
    slice.heading = scale(heading, dot(heading, plane->z) < 0 ? -1 : 1);
    return slice;
}
