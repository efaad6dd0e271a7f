// On a part whose every edge has a small chamfer, no edge shows the blur alone. But the normals turn twice across a
// chamfer, and once across a sharp edge.
#include "recognise/scan/labeller.h"

// A chamfer shows if it leaves less than this share of the squared misses.
static const double SHOWS = 0.62;
// The share of the whole width that is the kernel's is sought in so many steps of this size, and the whole width in so
// many of the second size to either side.
enum { SHARES = 8, WIDTHS = 2 };
static const double SHARE_STEP = 0.1, WIDTH_STEP = 0.06;
// A chamfer takes as much off an edge as a kernel of which it has about this share of the width.
static const double CHAMFER = 0.9;

// A vertex near an edge. Its distance from the two sharp faces is `height` plus the size of `side`.
typedef struct {
    double height, side;
    double turn; // the sine of half the edge's angle
} Section;

typedef LIST(Section) Sections;

// A concave edge is turned over.
static Section section_of(const Labeller *l, const Vicinity *vicinity) {
    const Vec3 point = l->points[vicinity->vertex];
    const Foot a = zone_foot(&l->zones.at[vicinity->at[0].zone], point),
               b = zone_foot(&l->zones.at[vicinity->at[1].zone], point);
    const Vec3 turn = sub(b.normal, a.normal);
    const double convex = copysign(1, dot(turn, vicinity->at[1].way));
    return (Section){convex * (a.distance + b.distance) / 2, (a.distance - b.distance) / 2, norm(turn) / 2};
}

// The expected size of a normally distributed number.
static double mean_size(double mean, double spread) {
    const double x = mean / spread / sqrt(2);
    return mean * erf(x) + spread * sqrt(2 / PI) * exp(-x * x);
}

// With a kernel of this width, and a chamfer that reaches so far to each side.
static double squared_misses(Sections sections, double width, double chamfer) {
    double sum = 0;
    EACH (s, sections) {
        const double reach = chamfer * s->turn, spread = width * s->turn;
        sum += squared(s->height + (mean_size(s->side - reach, spread) + mean_size(s->side + reach, spread)) / 2);
    }
    return sum;
}

double blur_without_chamfer(Labeller *l, const Vicinity *vicinities, int count, double blur) {
    Sections sections = {0};
    marks_clear(&l->seen);
    for (const Vicinity *vicinity = vicinities; vicinity < vicinities + count; vicinity++)
        EACH (u, neighbours_at(l, vicinity->vertex)) {
            if (*u >= l->measured || !mark(&l->seen, *u)) continue;
            const Vicinity beside = vicinity_of(l, *u);
            if (beside.count == 2 && beside.at[0].zone != FREE_ZONE && beside.at[1].zone != FREE_ZONE)
                PUSH(l->scratch, sections, section_of(l, &beside));
        }
    double least[2] = {INFINITY, INFINITY}, best = blur; // without a chamfer, and with one
    for (int step = 0; step < SHARES; step++)
        for (int wider = -WIDTHS; wider <= WIDTHS; wider++) {
            const double whole = sqrt(blur) * (1 + WIDTH_STEP * wider), share = 1 - SHARE_STEP * step;
            const double misses = squared_misses(sections, share * whole, CHAMFER * whole * sqrt(1 - share * share));
            if (step && misses < least[1]) best = squared(share * whole);
            least[step > 0] = lesser(least[step > 0], misses);
        }
    return least[1] < SHOWS * least[0] ? best : blur;
}
