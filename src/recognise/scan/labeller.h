// What the files that label the vertices of a scan share. A zone is a set of vertices on one surface: a region in the
// making. Zones are judged by what a scanner would make of them, in nats, and every change is a trial that is kept if
// it lowers that cost. docs/scan-method.md gives the whole method.
#pragma once

#include "mesh/around.h"
#include "recognise/fit/fit.h"
#include "recognise/scan/scan.h"

enum { NO_ZONE = -1 };
// The blur of an edge reaches no farther than so many vertices around it, and no more zones than these count there.
enum { NEAR_VERTICES = 28, NEAR_ZONES = 6 };
// Fewer vertices than this are no face.
enum { SPECK = 6 };

typedef struct {
    Surface surface;
    double sense;     // 1 if the mesh faces along the surface's normal, else -1
    double numbers;   // of the surface that its neighbours do not give
    unsigned freedom; // the ways in which it may be refitted
    Ints vertices;    // all that it has, and maybe some that it had: see vertices_of
    int count;        // how many it has
    int label;        // that the fitting stage gave it, which its other pieces have too; 0 if there is none
    bool hinted;      // its kind is the user's
    int birth;        // its number among all zones, which stays while they are renumbered
} Zone;

// The vertices around one, ring by ring. The first is that vertex itself.
typedef struct {
    int vertices[NEAR_VERTICES];
    unsigned char from[NEAR_VERTICES]; // the place in this list of the one that each was reached from
    int count;
} Surroundings;

// A zone near a vertex.
typedef struct {
    int zone;
    int beyond; // the place in the vicinity of the zone that lies between
    bool beside;
    Vec3 way; // from the vertex into it
} NearZone;

// The zones whose blur reaches a vertex. The first is its own.
typedef struct {
    int vertex, count;
    int crossings; // of its edges into other zones
    NearZone at[NEAR_ZONES];
} Vicinity;

// How a vertex stands to the blurred faces.
typedef struct {
    Foot foot;    // on its own sharp surface
    double miss;  // positive outside the material
    double share; // that its own surface has in the blurred one there
    double clash; // nats, for surfaces that border there and do not meet
} Forecast;

typedef struct {
    int vertex, zone;
} Move;

typedef struct {
    double cost;
    int *owner; // NULL if there is none
    const Zone *zones;
    int zone_count;
} Snapshot;

struct Labeller {
    const Run *run;
    Arena *arena, *scratch;
    const Mesh *mesh;
    const Vec3 *points;
    int count, measured;
    double size;
    Groups neighbours;        // in their order around each vertex
    Vec3 *denoised, *normals; // denoised
    Vec3 *raw_normals;
    Grain grain;
    double waviness; // as measured, where the grain has a least warp
    double blur;     // the variance of the kernel that the scanner has smoothed with
    double caution;  // how many times dearer a face is than on a scan without warp
    const Surroundings *around;
    double *says;   // of each vertex, from 0 to 1
    double *trust;  // the same, but lower where a scanner has made much up
    double *errors; // by how much each vertex may miss its forecast
    double *costs;  // of each vertex, as of the last trial that was kept
    int *touched;   // the round in which a trial last changed that cost
    int round;
    LIST(Zone) zones;
    int *owner;
    LIST(Move) trial; // with the zones that the vertices had
    int lasting;      // the zones from this one on are of the trial
    Marks seen, listed;
    Snapshot best; // of a run of mends
    int births;    // how many zones there have been
    Ints mended;   // for each change that was made at a flaw: its kind, and the births of two zones
};

static inline Ints neighbours_at(const Labeller *l, int v) { return group_at(&l->neighbours, v); }

// Positive outside the material, and with the outward normal.
static inline Foot zone_foot(const Zone *zone, Vec3 point) {
    const Foot foot = surface_foot(&zone->surface, point);
    return (Foot){zone->sense * foot.distance, scale(foot.normal, zone->sense)};
}

// A face that curves by less than this, and no more than the warp, is taken for the plainer kind.
static const double SLIGHT_SLOPE = 5 * DEGREE;

static inline bool is_plainer(const Zone *zone, const Zone *other) {
    const SurfaceKind kind = zone->surface.kind, than = other->surface.kind;
    return kind == SURFACE_PLANE ? than != SURFACE_PLANE : kind == SURFACE_CYLINDER && than == SURFACE_CONE;
}

// How far a point of a flat face may be off.
static inline double plain_error(Grain grain) { return hypot(grain.noise, grain.warp); }

// A scanner with this much caution, and an error of this share of the size, makes up whole pockets. To go on with the
// faces around them would miss by too much, so they get faces of their own.
static const double ROUGH_CAUTION = 1.5, ROUGH_ERROR = 5e-4;

static inline bool is_rough(const Labeller *l) {
    return l->caution > ROUGH_CAUTION && plain_error(l->grain) > ROUGH_ERROR * l->size;
}

// denoise.c
// Sets `denoised` and both kinds of normals.
void denoise(Labeller *l, const Mesh *mesh);

// sight.c
// Sets the says. A vertex that a scanner could hardly see has less of one, if the scan shows signs of that.
void weigh_by_sight(Labeller *l);

// Whether the scanner saw little of them, and shows signs of having made that up.
bool are_hidden(const Labeller *l, Ints vertices);
// Whether the zone is of a kind that takes more than these vertices show, since the scanner hardly saw them.
bool is_overfitted(const Labeller *l, const Zone *zone, Ints vertices);

// cells.c
// A survey for the fitting stage, whose facets are small patches of triangles that face one way.
Survey survey_cells(Run *run, Labeller *l, const Survey *whole, const SegmentConfig *config);

// blur.c
void gather_surroundings(Labeller *l);
// Sets the errors too.
void set_blur(Labeller *l, double blur);
// From what the sharpest edges have lost. It is `most` at most. False if there are too few: then it stays.
bool measure_blur(Labeller *l, double most);
Vicinity vicinity_of(const Labeller *l, int v);
Forecast forecast(const Labeller *l, const Vicinity *vicinity);
double vicinity_cost(const Labeller *l, const Vicinity *vicinity);

// chamfers.c
// The blur of a stretch of edge between two zones, which has lost as much as by `blur`. It is less if a chamfer shows
// there.
double blur_without_chamfer(Labeller *l, const Vicinity *vicinities, int count, double blur);

// trial.c
// Lists the vertices of each zone and sets every cost, after changes that were no trials.
void take_stock(Labeller *l);
// In scratch memory.
Ints vertices_of(Labeller *l, int zone);
double zone_price(const Labeller *l, const Zone *zone, int vertices);
// These are steps of the present trial.
int add_zone(Labeller *l, Zone zone);
void give(Labeller *l, int v, int zone);
void undo_moves(Labeller *l, int kept);
// By how much the trial has raised the cost so far.
double trial_rise(Labeller *l);
// Keeps the trial if the cost has risen by less than `allowance`, and says whether it has.
bool close_trial(Labeller *l, double allowance);

// compete.c
// How badly a zone suits a vertex, by its distance and its normal.
double unfitness(const Labeller *l, const Zone *zone, int v);
// Whether its zone would fall apart around it without it.
bool is_bridge(const Labeller *l, int v);
// Gives these vertices, and those behind them, to the neighbouring zones that suit them best.
void move_zone_borders(Labeller *l, Ints active);
// Gives all vertices of a zone to its neighbours, the best suited first.
void share_zone(Labeller *l, int zone);
// Makes each connected piece a zone of its own, gives up specks, and takes stock.
void part_zones(Labeller *l);

// shapes.c
// The zones beside some vertices, by the length of their borders, longest first.
Ranking zones_beside(Labeller *l, int zone, Ints vertices);
// Gives a zone the cheapest surface for its vertices, of the `known` ones and those that its neighbours suggest. False
// if there is none.
bool choose_shape(Labeller *l, int zone, const Zone *known, int known_count);

// refit.c
// Fits a zone to some of its vertices, in the ways that are left to it.
void refit_zone(Labeller *l, Zone *zone, const Vicinity *vicinities, int count);
// So many of its vertices at most, in scratch memory. Returns how many.
int sample_zone(Labeller *l, int zone, int most, Vicinity **vicinities);
void refit_zones(Labeller *l);
// A wide face knows its own surface better than the few vertices and the neighbours that it was chosen by.
void release_wide_zones(Labeller *l);

// review.c
// Whether another surface stands for these vertices of a zone about as well as its own, and slopes from that by less
// than an angle.
bool passes_for(const Labeller *l, const Zone *other, const Zone *zone, Ints vertices, double slope);
// Whether the zone of these vertices faces about as another does, along their border.
bool may_be_one(const Labeller *l, Ints vertices, int other);
// A trial's step: gives the vertices of one zone or two to a new one, with the best surface. False if there is none.
bool reshape_zones(Labeller *l, const int *zones, int count);
// Dissolves, merges, reshapes and adds zones until little changes.
void review_zones(Labeller *l);

// seeds.c
// The vertices to both sides of the border that passes between two, in scratch memory.
Ints border_through(Labeller *l, int first, int second);
// A trial's step: grows a new zone. False if there is no surface for it, or it soon costs more than `hope`.
bool grow_zone(Labeller *l, Ints seed, double hope);
// Tries new zones on the borders and in the places that cost much.
void seed_zones(Labeller *l);

// misfits.c
// Whether the faces explain the vertices that the trial has moved.
bool keeps_to_scan(const Labeller *l);
// Gives each place that no zone explains a new one, if there is one that does.
void cover_misfits(Labeller *l);
// Gives the dents and blobs in a face to that face.
void drop_blemishes(Labeller *l);

// contacts.c
// For each zone, whether it looks like a tile of a free-form area: no neighbour guides it, and it meets them at slight
// kinks. Leaves memory taken from the scratch.
const bool *tile_zones(Labeller *l);
// Between tangent zones neither distance nor normal says much. Moves each such border to the line of contact.
void straighten_contacts(Labeller *l);
