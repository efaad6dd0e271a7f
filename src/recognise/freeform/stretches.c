#include "recognise/freeform/stretches.h"

// Triangles along a side belong to one blend while their curvatures agree to within this ratio.
static const double ALIKE = 1.3;
// An edge that is this many times as long as the next is a line.
static const double LINE_STEPS = 10;
enum { FOOT_STEPS = 12 };

// Of the ball that touches the side's neighbour and passes through the third corner; positive if it is convex.
static double curvature_beside(const Area *area, const Side *side, int i) {
    const Vec3 corner = corner_point(&area->mesh, previous_edge(side->edges.at[i]));
    const int count = side->edges.count;
    double share = 0.5;
    Vec3 foot, along;
    for (int step = 0; step < FOOT_STEPS; step++) {
        foot = point_on_side(side, i, share, &along);
        share += dot(sub(corner, foot), along) / distance(side->points[i], side->points[i + 1]);
        const int next = i + (share > 1) - (share < 0);
        if (next != i && (side->closed || (next >= 0 && next < count))) share = 0.5;
        share = clamp(share, 0, 1);
        i = side->closed ? (next + count) % count : min_int(max_int(next, 0), count - 1);
    }
    foot = surface_project(&side->region->surface, foot);
    const Vec3 across = reject(sub(corner, foot), along);
    return -2 * dot(across, outward_at(side->region, foot)) / dot(across, across);
}

bool curvatures_agree(double a, double b) {
    return a * b > 0 && fabs(a) < ALIKE * fabs(b) && fabs(b) < ALIKE * fabs(a);
}

double usual_curvature(Arena *scratch, const Seeds *seeds, int first, int last) {
    LIST(double) known = {0};
    for (int i = first; i < last; i++)
        if (isfinite(seeds->curvatures[i])) PUSH(scratch, known, seeds->curvatures[i]);
    return quantile(known.at, known.count, 0.5);
}

// The straight run of a fillet is a cylinder, and has one long edge on its guide.
static bool begins_or_ends_line(const Side *side, int i) {
    const double ratio =
        distance(side->points[i], side->points[i + 1]) / distance(side->points[i - 1], side->points[i]);
    return ratio > LINE_STEPS || ratio < 1 / LINE_STEPS;
}

// A stretch of a side ends where two triangles in a row disagree with it.
static int end_of_stretch(Arena *scratch, const Seeds *seeds, int first) {
    const int count = seeds->side->edges.count;
    double usual = usual_curvature(scratch, seeds, first, min_int(first + 3, count));
    for (int i = first + 1, doubt = -1; i < count; i++) {
        if (!seeds->side->smooth[i] || begins_or_ends_line(seeds->side, i)) return i;
        if (isnan(seeds->curvatures[i])) continue;
        if (usual == 0 || curvatures_agree(seeds->curvatures[i], usual)) {
            usual = usual == 0 ? seeds->curvatures[i] : usual + (seeds->curvatures[i] - usual) / (i - first + 1);
            doubt = -1;
        } else if (doubt >= 0 && curvatures_agree(seeds->curvatures[i], seeds->curvatures[doubt]))
            return doubt;
        else
            doubt = i;
    }
    return count;
}

static Seeds seeds_of(Arena *scratch, const Area *area, const Side *side) {
    const Seeds seeds = {area, side, NEW(scratch, double, side->edges.count)};
    for (int i = 0; i < side->edges.count; i++) {
        const int h = side->edges.at[i];
        const bool ear = area->mesh.twin[next_edge(h)] < 0 || area->mesh.twin[previous_edge(h)] < 0;
        const bool flat =
            surface_distance(&side->region->surface, corner_point(&area->mesh, previous_edge(h))) < 4 * area->tolerance;
        seeds.curvatures[i] = side->smooth[i] && !(ear && flat) ? curvature_beside(area, side, i) : NAN;
    }
    return seeds;
}

// A side is tried as a whole too, since coarse triangles can make it seem uneven.
Stretches find_stretches(Arena *scratch, const Area *area, int first_guide) {
    Stretches found = {0};
    EACH (side, area->sides) {
        if (side->beyond < first_guide || side->cut) continue;
        const Seeds seeds = seeds_of(scratch, area, side);
        int smooth = 0, stretches = 0;
        for (int first = 0, last; first < side->edges.count; first = last) {
            last = side->smooth[first] ? end_of_stretch(scratch, &seeds, first) : first + 1;
            if (!side->smooth[first]) continue;
            PUSH(scratch, found, (Stretch){seeds, first, last});
            smooth += last - first - (first && begins_or_ends_line(side, first));
            stretches++;
        }
        if (stretches > 1 && smooth == side->edges.count) PUSH(scratch, found, (Stretch){seeds, 0, smooth});
    }
    return found;
}
