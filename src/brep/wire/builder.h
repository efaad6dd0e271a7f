// What the files of the wire stage share.
#pragma once

#include "brep/wire/wire.h"
#include "geometry/polyline.h"

// What is known of an edge only while the shell is being built.
typedef struct {
    int next;     // the following edge of the same chain, or -1
    bool movable; // a whole circle, ellipse or smooth spline whose vertex no seam has claimed yet
} EdgeLink;

typedef struct {
    Arena *arena, *scratch;
    const Mesh *mesh;
    const Vec3 *on_border; // for each of its vertices: see Regions
    const Region *regions;
    const FaceState *states; // of each region; NULL while overlaps are mended
    const Graph *graph;
    Scale scale;
    double most_sag;
    bool placed;        // see Regions
    const bool *spared; // of each region, while overlaps are mended
    Shell *shell;
    int *vertex_of;  // for each mesh vertex, its vertex in the shell, or -1
    int *visit;      // for each vertex of the shell, its last place in a wire
    int *first_edge; // of each chain
    LIST(EdgeLink) links;
} Builder;

// The rectangle of parameters that a curved face lies in.
typedef struct {
    Surface surface;
    double low[2]; // of u and v, where they repeat
    bool cut[2];   // the face goes all the way round, so a seam runs along `low`
    Pole poles[2];
    int pole_count;
    double slack, pole_slack; // a point this near a seam or a pole is on it
} Domain;

int add_vertex(Builder *b, Vec3 point);
int add_edge(Builder *b, Edge edge);
// A loop's edges, with the face on their left as seen against the surface's normal.
Wire loop_wire(const Builder *b, Arena *arena, int region, const Loop *loop);
// Sets the tolerances, the areas and the volume.
void measure_shell(Run *run, const Builder *b);

// junctions.c
void place_junctions(Builder *b);
// Moves each vertex to the lines and conics that end there, and trims them to it.
void settle_junctions(Builder *b);

// edges.c
void make_edges(Builder *b);

// intersect.c
// The two faces along a chain. An opening has the same face on both sides.
typedef struct {
    const Surface *surfaces[2];
    double noise, tolerance; // the larger of the two regions'
    double scatter;          // how far the chain's points may be from the true border
} Sides;

static inline bool has_freeform(const Sides *sides) {
    return surface_is_freeform(sides->surfaces[0]) || surface_is_freeform(sides->surfaces[1]);
}

// Where they do, their border has no corner.
bool cross_steeply(const Sides *sides, Vec3 point);
// The point of both surfaces that a vertex of their border stands for.
Vec3 point_on_border(const Sides *sides, Vec3 vertex, Vec3 along, double reach);
// Finds the line or conic that both surfaces hold and that follows the points, with its range.
bool intersect_in_closed_form(Arena *scratch, const Sides *sides, const Vec3 *points, int count, Edge *edge);
// Where a plane cuts across an extrusion, they meet in an image of its profile.
bool intersect_by_profile(Arena *arena, const Sides *sides, const Vec3 *points, int count, Edge *edge);
// A spline through the points that keeps within `accuracy` of the surfaces, as far as they meet.
void intersect_by_spline(Builder *b, const Sides *sides, const Vec3 *chain, int count, double accuracy, Edge *edge);

// domain.c
// Turns the surface's frame to suit the face, and finds the directions in which it needs a seam.
Domain choose_domain(Builder *b, int region);
// For a face that is made already: one whose parameters repeat about those of `middle`.
Domain domain_about(const Builder *b, const Face *face, Vec2 middle);
// Turns the frame, or moves a sheet's seam, so that u runs from 0, as readers expect.
void start_at_zero(Arena *arena, Domain *domain);
// The pole at a point, or NULL.
const Pole *pole_near(const Domain *domain, Vec3 point);

// seams.c
// Chooses where each seam runs, and gives the edges that it crosses a vertex there.
void place_seams(Builder *b, Domain *domains, int count);

// pcurve.c
// The edge in the surface's parameters, inside the domain.
Spline edge_pcurve(Builder *b, int region, const Domain *domain, const Edge *edge);
// Gives each coedge its pcurve. It changes nothing else, so several faces may get theirs at once.
void give_pcurves(Builder *b, int region, const Domain *domain, Wire wire);

// cusps.c
// Moves the edges at each cusp apart by a rounding error.
void open_cusps(Builder *b, int region);
// By how much edges must keep apart for a reader to see that they do.
double cusp_clearance(const Builder *b);
// Sets the reach of each vertex. The tolerances must be known.
void measure_cusps(Shell *shell);

// uncross.c
// Moves the wire's spline edges if the surface is a plane, and else their pcurves.
void uncross_wire(const Builder *b, const Surface *surface, Wire wire);

// piercings.c
// Moves the vertices at which an edge would pass through a face just before it ends there.
void cover_piercings(Builder *b);

// overlaps.c
// Whether an edge lies between two vertices and two faces, and those are not spared.
bool may_be_mended(const Builder *b, const Edge *edge, const int sides[2]);

// spikes.c
// May leave empty wires, and edges and vertices that no face has. False if there were none.
bool remove_spikes(Builder *b);

// faces.c
// `wires` are those of the region's loops, with their pcurves.
void make_faces(Builder *b, int region, const Domain *domain, const Wire *wires);
