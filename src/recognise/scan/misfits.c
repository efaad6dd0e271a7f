// The cost forgives a few vertices anything. What they show is either a face, however small, or a blemish.
#include "recognise/scan/labeller.h"

// A vertex may miss by so many spacings, warps and noises. The first two count up to a share of the size, which is the
// second where the scanner could hardly see it, unless the scan is rough.
static const double FAR_SPACINGS = 0.2, FAR_WARPS = 16, FAR_NOISES = 3, FARTHEST = 8e-3, FARTHEST_HIDDEN = 4e-2;
// For each step of caution, a change may leave so many vertices farther off.
static const double STRAYS = 20;
// A vertex is not explained either if it faces away from all zones near it by more than this.
static const double ASKEW = 70 * DEGREE;
// A zone that explains such a place may raise the cost by this many nats for each such vertex.
static const double ALLOWANCE = 3;
// Fewer misfits than this at an edge are only its rounding. A new zone leaves one in so many at most.
enum { FEW = 3 };

// A blemish has less than the first share of the vertices, and is lower than the second share of the size.
static const double BLEMISH_SHARE = 0.03, BLEMISH_HEIGHT = 0.01;
// A feature has walls: zones with this share of its vertices, which cost less than the second number each, and which
// lean from the face around by the angle.
static const double WALL_SHARE = 0.15, WELL = 1, STEEP = 25 * DEGREE;

// A vertex that is farther than this from the faces is not explained by them.
static double farthest_miss(const Labeller *l, int v) {
    const double far = lesser(FAR_SPACINGS * l->grain.spacing + FAR_WARPS * l->grain.warp, FARTHEST * l->size);
    return (is_rough(l) ? far : lesser(far / l->says[v], FARTHEST_HIDDEN * l->size)) + FAR_NOISES * l->grain.noise;
}

bool keeps_to_scan(const Labeller *l) {
    int strays = 0;
    EACH (move, l->trial) {
        const int v = move->vertex;
        const Vicinity vicinity = vicinity_of(l, v);
        strays +=
            v < l->measured && l->owner[v] != FREE_ZONE && fabs(forecast(l, &vicinity).miss) > farthest_miss(l, v);
    }
    return strays <= STRAYS * (l->caution - 1);
}

static bool is_misfit(const Labeller *l, int v) {
    if (v >= l->measured || l->owner[v] == FREE_ZONE) return false;
    const Vicinity vicinity = vicinity_of(l, v);
    bool askew = l->says[v] == 1 || vicinity.count == 1;
    for (int i = 0; i < vicinity.count && askew; i++)
        askew = vicinity.at[i].zone != FREE_ZONE &&
                dot(zone_foot(&l->zones.at[vicinity.at[i].zone], l->denoised[v]).normal, l->normals[v]) < cos(ASKEW);
    return askew || fabs(forecast(l, &vicinity).miss) > farthest_miss(l, v);
}

static int count_misfits(const Labeller *l, Ints vertices) {
    int count = 0;
    EACH (v, vertices) count += is_misfit(l, *v);
    return count;
}

static Ints with_ring(Labeller *l, Ints vertices) {
    Ints wider = {0};
    marks_clear(&l->seen);
    EACH (v, vertices)
        for (int i = 0; i <= SPECK && i < l->around[*v].count; i++)
            if (mark(&l->seen, l->around[*v].vertices[i])) PUSH(l->scratch, wider, l->around[*v].vertices[i]);
    return wider;
}

static void cover(Labeller *l, Ints cluster) {
    const int before = count_misfits(l, cluster);
    const bool lone = vicinity_of(l, cluster.at[0]).count == 1; // as the tip of a pin, which no edge can close
    if (before < (lone ? 1 : FEW)) return;
    const Ints wider = with_ring(l, cluster);
    const bool grown = grow_zone(l, cluster.count < 2 * SPECK ? wider : cluster, INFINITY);
    const bool covered =
        grown && l->zones.at[l->zones.count - 1].count >= SPECK && count_misfits(l, cluster) <= before / FEW;
    close_trial(l, covered ? ALLOWANCE * (before + lone * SPECK) : -INFINITY);
}

void cover_misfits(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    bool *misfit = NEW(l->scratch, bool, l->count);
    for (int v = 0; v < l->count; v++) misfit[v] = is_misfit(l, v);
    const Groups clusters = vertex_clusters(l->scratch, &l->neighbours, misfit);
    for (int c = 0; c < clusters.count && !out_of_time(l->run); c++) cover(l, group_at(&clusters, c));
    arena_rewind(l->scratch, start);
    part_zones(l);
}

// The one zone around a cluster of `small` ones, or NO_ZONE.
static int host_of(const Labeller *l, Ints cluster, const bool *small) {
    int host = NO_ZONE;
    EACH (v, cluster)
        EACH (u, neighbours_at(l, *v)) {
            if (small[*u]) continue;
            if (host != NO_ZONE && host != l->owner[*u]) return NO_ZONE;
            host = l->owner[*u];
        }
    return host;
}

static bool is_blemish(Labeller *l, Ints cluster, const Zone *host) {
    double *costs = NEW(l->scratch, double, l->zones.count), *leans = NEW(l->scratch, double, l->zones.count);
    EACH (v, cluster) {
        const Foot foot = zone_foot(host, l->denoised[*v]);
        if (fabs(foot.distance) > BLEMISH_HEIGHT * l->size || l->zones.at[l->owner[*v]].hinted) return false;
        if (l->owner[*v] == FREE_ZONE) continue;
        costs[l->owner[*v]] += l->costs[*v];
        leans[l->owner[*v]] +=
            angle_between(foot.normal, zone_foot(&l->zones.at[l->owner[*v]], l->denoised[*v]).normal);
    }
    int walls = 0;
    for (int z = FREE_ZONE + 1; z < l->zones.count; z++) {
        const int count = l->zones.at[z].count;
        if (leans[z] > STEEP * count && costs[z] < WELL * count) walls += count;
    }
    return walls < WALL_SHARE * cluster.count && cluster.count < BLEMISH_SHARE * l->count;
}

void drop_blemishes(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    bool *small = NEW(l->scratch, bool, l->count);
    for (int v = 0; v < l->count; v++)
        small[v] = l->owner[v] == FREE_ZONE || l->zones.at[l->owner[v]].count < BLEMISH_SHARE * l->count;
    const Groups clusters = vertex_clusters(l->scratch, &l->neighbours, small);
    for (int c = 0; c < clusters.count; c++) {
        const Ints cluster = group_at(&clusters, c);
        const int host = host_of(l, cluster, small);
        if (host == NO_ZONE || !is_blemish(l, cluster, &l->zones.at[host])) continue;
        EACH (v, cluster) give(l, *v, host);
        close_trial(l, INFINITY);
    }
    arena_rewind(l->scratch, start);
}
