// Each general sheet was fitted alone, to the neighbours that it had then. Now all that meet smoothly are solved in one
// system, in which their common borders and the slopes across those are rows too.
#include "recognise/freeform/shaper.h"

enum { SMOOTHINGS = 12 };

typedef struct {
    Shaper *s;
    int first; // the region of face 0
    int *sets; // of the faces that meet smoothly
    Area *areas;
    int *place; // of each face, in its set
} Joiner;

static Region *region_of(const Joiner *j, int face) {
    return &j->s->made.at[j->first + face - j->s->regions->list.count];
}

// The region's place among the new faces if it is a general sheet; else -1.
static int pliable_face(const Joiner *j, int region) {
    return region >= j->first && is_pliable(region_of(j, region - j->first)) ? region - j->first : -1;
}

static Cloud cloud_on_face(const Joiner *j, int face) {
    Arena *scratch = j->s->run->scratch;
    const Area *area = &j->areas[face];
    const Sheet *sheet = region_of(j, face)->surface.sheet;
    const Cloud loose = cloud_of(scratch, area);
    Vec2 *at = NEW(scratch, Vec2, area->mesh.points.count);
    double girth = 0;
    for (int v = 0; v < area->mesh.points.count; v++) {
        at[v] = sheet_nearest(sheet, area->mesh.points.at[v]);
        if (sheet->closed) girth += TURN * norm(sheet_at(sheet, at[v]).du) / area->mesh.points.count;
    }
    Cloud cloud = cloud_laid_out(scratch, &loose, at, girth);
    cloud.net.sheet = *sheet;
    return cloud;
}

// The triangles of an area are in the body's order.
static int edge_in(const Joiner *j, int face, int h) {
    const Ints triangles = j->areas[face].source;
    int low = 0;
    for (int left = triangles.count; left > 1; left -= left / 2)
        low += triangles.at[low + left / 2] <= h / 3 ? left / 2 : 0;
    return 3 * low + h % 3;
}

static void add_joints(const Joiner *j, int face, const Side *side, Joints *joints) {
    const Shaper *s = j->s;
    const int faces[2] = {face, pliable_face(j, side->beyond)};
    for (int i = 0; i < side->edges.count && faces[1] > face; i++) {
        const int h = side->edges.at[i], steps = side->smooth[i] ? border_steps(&j->areas[face], side, i) : 0;
        const int edges[2] = {h, edge_in(j, faces[1], s->survey->mesh->twin[body_edge(&j->areas[face], h)])};
        for (int step = 0; step < steps; step++) {
            Joint joint = {.clouds = {j->place[face], j->place[faces[1]]}};
            for (int k = 0; k < 2; k++) {
                SheetSample *sample = &joint.samples[k];
                sample->edge = edges[k];
                sample->point = point_on_side(side, i, (step + 0.5) / steps, &sample->along);
                sample->at = sheet_nearest(region_of(j, faces[k])->surface.sheet, sample->point);
            }
            PUSH(s->run->scratch, *joints, joint);
        }
    }
}

static void solve_set(const Joiner *j, Ints faces) {
    Shaper *s = j->s;
    Arena *scratch = s->run->scratch;
    Cloud *clouds = NEW(scratch, Cloud, faces.count);
    Region *regions = NEW(scratch, Region, faces.count);
    Joints joints = {0};
    for (int i = 0; i < faces.count; i++) clouds[j->place[faces.at[i]] = i] = cloud_on_face(j, faces.at[i]);
    EACH (face, faces)
        EACH (side, j->areas[*face].sides) add_joints(j, *face, side, &joints);
    if (!isfinite(approximate(s->run, clouds, faces.count, joints).off)) return;
    for (int i = 0; i < faces.count; i++) {
        Region *made = region_of(j, faces.at[i]);
        double error = 0;
        for (int v = 0; v < clouds[i].area->mesh.points.count; v++)
            error = greater(error, distance(sheet_at(&clouds[i].net.sheet, clouds[i].samples.at[v].at).point,
                                            clouds[i].samples.at[v].point));
        regions[i] = *made;
        if (error <= 2 * tolerable_error(clouds[i].area) + clouds[i].area->leeway &&
            isfinite(misfit_of_cloud(s->run, &clouds[i]).off) && keep_sheet(s->run, &clouds[i], error, &regions[i]))
            *made = regions[i];
    }
}

// Each point moves towards the middle of its neighbours, on the face.
static void smooth_side(const Shaper *s, const Area *area, const Surface *surface, const Side *side) {
    const int count = side->edges.count;
    Vec3 *points = side->points;
    for (int pass = 0; pass < min_int(SMOOTHINGS, 2 * count); pass++)
        for (int i = !side->closed; i < count; i++) {
            points[i] =
                surface_project(surface, mix(points[i], mix(points[(i ? i : count) - 1], points[i + 1], 0.5), 0.5));
            if (!i) points[count] = points[0];
        }
    for (int i = !side->closed; i < count; i++)
        s->regions->on_border[edge_start(s->survey->mesh, body_edge(area, side->edges.at[i]))] = points[i];
}

static void smooth_cuts(const Shaper *s, const Groups *triangles, int first) {
    for (int face = 0; face < triangles->count; face++) {
        if (!group_at(triangles, face).count) continue;
        const ArenaMark start = arena_mark(s->run->scratch);
        const Area area = survey_area(s, group_at(triangles, face));
        EACH (side, area.sides)
            if (side->cut && side->beyond > first + face)
                smooth_side(s, &area, &face_at(s, area.source.at[0]).region->surface, side);
        arena_rewind(s->run->scratch, start);
    }
}

// The surfaces have moved a little since the cuts were smoothed on them.
static void seat_cuts(const Shaper *s, Ints triangles) {
    const Mesh *mesh = s->survey->mesh;
    EACH (t, triangles)
        for (int h = 3 * *t; h < 3 * *t + 3; h++) {
            Vec3 *point = &s->regions->on_border[edge_start(mesh, h)];
            const Region *face = face_at(s, *t).region;
            if (face && distance(*point, corner_point(mesh, h)) > 0) *point = surface_project(&face->surface, *point);
        }
}

// Whether a face has a smooth neighbour that it was not fitted to. Joins the sets of those that give way too.
static bool has_news(const Joiner *j, int face) {
    bool news = false;
    EACH (side, j->areas[face].sides)
        for (int i = 0; i < side->edges.count; i++) {
            const int other = side->smooth[i] ? pliable_face(j, side->beyond) : -1;
            if (other > face) sets_join(j->sets, face, other);
            news |= other >= 0 || (side->smooth[i] && side->beyond > j->first + face);
        }
    return news;
}

static Groups triangles_of_faces(const Shaper *s, Ints triangles, int first) {
    int *face_of = NEW(s->run->scratch, int, triangles.count);
    for (int i = 0; i < triangles.count; i++) {
        const Beyond face = face_at(s, triangles.at[i]);
        face_of[i] = face.region && surface_is_freeform(&face.region->surface) ? face.number - first : -1;
    }
    const Groups faces =
        groups_by_key(s->run->scratch, face_of, triangles.count, s->regions->list.count + s->made.count - first);
    for (int i = 0; i < faces.first[faces.count]; i++) faces.item[i] = triangles.at[faces.item[i]];
    return faces;
}

void join_faces(Shaper *s, Ints triangles, int first_face) {
    Arena *scratch = s->run->scratch;
    const int count = s->regions->list.count + s->made.count - first_face;
    if (count < 2) return;
    const ArenaMark start = arena_mark(scratch);
    const Groups faces = triangles_of_faces(s, triangles, first_face);
    smooth_cuts(s, &faces, first_face);
    const Joiner j = {s, first_face, sets_new(scratch, count), NEW(scratch, Area, count), NEW(scratch, int, count)};
    int *set_of = ints_filled(scratch, count, -1);
    for (int face = 0; face < count && !out_of_time(s->run); face++) {
        if (!group_at(&faces, face).count || pliable_face(&j, first_face + face) < 0) continue;
        j.areas[face] = survey_area(s, group_at(&faces, face));
        if (has_news(&j, face)) set_of[face] = face;
    }
    for (int face = 0; face < count; face++)
        if (j.areas[face].source.count && (set_of[face] >= 0 || sets_root(j.sets, face) != face))
            set_of[face] = sets_root(j.sets, face);
    const Groups sets = groups_by_key(scratch, set_of, count, count);
    const ArenaMark surveyed = arena_mark(scratch);
    for (int set = 0; set < count && !out_of_time(s->run); set++) {
        if (group_at(&sets, set).count) solve_set(&j, group_at(&sets, set));
        arena_rewind(scratch, surveyed);
    }
    seat_cuts(s, triangles);
    arena_rewind(scratch, start);
}
