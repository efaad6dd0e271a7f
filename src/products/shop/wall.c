#include "products/shop/wall.h"

#include "model/probe.h"

// The two sides of a wall may lean by this much, as a moulded one does.
static const double DRAFT = 5 * DEGREE;
// A sounding starts this share of its face's size under the face, so as not to meet that.
static const double START = 1e-5;
// Thicknesses within this share are one.
static const double SAME_THICKNESS = 0.005;
// So many places are tried in a face for each that is wanted, since not all lie within its wires.
enum { TRIES = 8 };

// 0 if the other side is not parallel.
static double thickness_at(const Locator *const *shells, int count, const Face *face, Vec2 at) {
    const Vec3 inwards = scale(unit(surface_area_vector(&face->surface, at)), face->reversed ? 1 : -1);
    const double start = START * sqrt(fabs(face->area));
    const Vec3 from = add_scaled(surface_point(&face->surface, at), inwards, start);
    const Face *other = NULL;
    double way = INFINITY;
    for (int s = 0; s < count; s++) {
        const Footing hit = probe_ray(shells[s], from, inwards, way);
        if (hit.face >= 0) other = &shells[s]->shell->faces.at[hit.face];
        way = hit.distance;
    }
    return other && dot(face_foot(other, add_scaled(from, inwards, way)).normal, inwards) > cos(DRAFT) ? start + way
                                                                                                       : 0;
}

Soundings sound_walls(Arena *arena, Arena *scratch, const Locator *const *shells, int count, double spacing) {
    double whole = 0;
    for (int s = 0; s < count; s++)
        EACH (face, shells[s]->shell->faces) whole += fabs(face->area);
    const double each = whole / ceil(whole / spacing);
    Soundings soundings = {0};
    double due = 0.5;
    for (int s = 0; s < count && each > 0; s++)
        for (int f = 0; f < shells[s]->shell->faces.count; f++) {
            const Outline *outline = &shells[s]->outlines[f];
            due += fabs(outline->face->area) / each;
            const int wanted = (int)due;
            due -= wanted;
            const Places places = outline_sample(scratch, outline, TRIES * wanted);
            for (int i = 0, taken = min_int(wanted, places.count); i < taken; i++) {
                const double thickness = thickness_at(shells, count, outline->face, places.at[i]);
                if (thickness > 0) PUSH(arena, soundings, (Sounding){thickness, each * wanted / taken});
            }
        }
    return soundings;
}

Sounding commonest_wall(Arena *scratch, Soundings soundings, double near) {
    Ranked *order = NEW(scratch, Ranked, soundings.count);
    for (int i = 0; i < soundings.count; i++) order[i] = (Ranked){soundings.at[i].thickness, i};
    sort_ranked(order, soundings.count);
    Sounding best = {0, 0};
    double area = 0;
    for (int first = 0, last = 0; last < soundings.count; last++) {
        area += soundings.at[order[last].index].area;
        while (order[last].key - order[first].key > near + SAME_THICKNESS * order[first].key)
            area -= soundings.at[order[first++].index].area;
        if (area > best.area) best = (Sounding){order[(first + last) / 2].key, area};
    }
    return best;
}
