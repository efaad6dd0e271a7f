// Two like cylinders side by side are the ends of a slot. The flat between them may be too short to pay for itself,
// but they decide it wholly.
#include "recognise/fit/labelling.h"

// Their radii agree to this share, and their axes to so many radians.
static const double ALIKE = 0.03;

static void try_flat(Labelling *l, int first, int second) {
    const Proposal a = l->labels.at[first].is, b = l->labels.at[second].is;
    const Frame *axis = &a.surface.frame;
    if (b.surface.kind != SURFACE_CYLINDER || a.sense != b.sense || norm(cross(axis->z, b.surface.frame.z)) > ALIKE ||
        fabs(b.surface.radius / a.surface.radius - 1) > ALIKE)
        return;
    const Vec3 near = l->facets[l->labels.at[second].first].centre;
    const Vec3 on_axis = onto_axis(&b.surface.frame, near);
    const Vec3 offset = reject(sub(on_axis, axis->origin), axis->z), across = unit(cross(offset, axis->z));
    if (norm(offset) < 2 * ALIKE * a.surface.radius) return;
    for (int side = -1; side <= 1; side += 2) {
        const Vec3 out = scale(across, side);
        const Surface plane = surface_plane(add_scaled(axis->origin, out, a.surface.radius), out);
        const int flat = add_label(l, (Proposal){plane, a.sense, .price = number_price(l)});
        for (int end = 0; end < 2; end++) {
            const Ints facets = facets_of(l, end ? second : first);
            EACH (f, facets) {
                const Vec3 from = sub(l->facets[*f].centre, axis->origin);
                const double share = dot(from, offset) / dot(offset, offset);
                if (share > 0 && share < 1 && dot(from, out) > 0) relabel(l, *f, flat);
            }
        }
        end_trial(l, surface_price(l, 2));
    }
}

void seed_slots(Labelling *l) {
    const ArenaMark start = arena_mark(l->scratch);
    for (int label = 0, count = l->labels.count; label < min_int(count, l->labels.count); label++) {
        if (!l->labels.at[label].count || kind_of(l, label) != SURFACE_CYLINDER) continue;
        const Ranking beside = neighbours_of(l, facets_of(l, label), true);
        EACH (next, beside)
            if (next->index > label && next->index < l->labels.count && l->labels.at[next->index].count)
                try_flat(l, label, next->index);
        arena_rewind(l->scratch, start);
    }
}
