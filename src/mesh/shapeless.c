// Each vertex is told by its angle defect, which is the Gaussian curvature around it.
#include "mesh/shapeless.h"

#include "base/groups.h"
#include "mesh/pleats.h"

typedef enum { FORM_PLAIN, FORM_SADDLE, FORM_HILL, FORM_HOLLOW, FORMS } Form;

// A smaller body is quickly searched.
enum { FEWEST_TRIANGLES = 2000, PROBES = 300, MOST_SPOKES = 32 };
// A vertex is on an edge if the mesh bends by more than the first angle there, and on a plane if by less than the
// second.
static const double SHARP = 60 * DEGREE, FLAT = 0.05 * DEGREE;
// It is curved both ways if its defect is this share of the squares of its bends.
static const double BOTH_WAYS = 0.03;
// A random height has saddles at half of its vertices, and hills and hollows at a sixth each. It needs these shares,
static const double RELIEF_SADDLES = 0.35, RELIEF_HILLS = 0.07;
// and this many separate hills and hollows, none with more than this share of their vertices. A thick elbow has two.
enum { RELIEF_PLACES = 200 };
static const double LARGEST_PLACE = 0.05;
// They all face one way: the mean of their normals is this long. What remeshing leaves on a curved part lies all round.
static const double ONE_WAY = 0.6;
// A lattice has this many handles, and less than this share of it is flat. A plate with countersunk holes has more.
enum { LATTICE_HANDLES = 16 };
static const double LATTICE_FLATS = 0.65;
// It has saddles on this share of its area, where a scan's noise makes up to 0.6,
static const double LATTICE_SADDLES = 0.75;
// unless it has fewer triangles to a handle than this, and all its vertices are on edges.
enum { COARSE_HANDLE = 200 };

// At the vertex where a half-edge starts.
static Form form_at(const Mesh *mesh, int first) {
    double defect = TURN, turning = 0, squares = 0;
    for (int h = first, spokes = 0; h != first || !spokes; h = mesh->twin[previous_edge(h)], spokes++) {
        const double bend = h < 0 ? PI : signed_bend(mesh, h);
        if (fabs(bend) > SHARP || spokes == MOST_SPOKES) return FORM_PLAIN;
        defect -= PI - angle_between(edge_vector(mesh, h), edge_vector(mesh, previous_edge(h)));
        turning += edge_length(mesh, h) * bend;
        squares += bend * bend;
    }
    if (squares < FLAT * FLAT || fabs(defect) < BOTH_WAYS * squares) return FORM_PLAIN;
    return defect < 0 ? FORM_SADDLE : turning > 0 ? FORM_HILL : FORM_HOLLOW;
}

static bool has_scattered_hills(Arena *scratch, const Mesh *mesh) {
    const ArenaMark start = arena_mark(scratch);
    const int count = mesh->points.count;
    int *forms = ints_filled(scratch, count, FORMS), *place = sets_new(scratch, count),
        *sizes = NEW(scratch, int, count);
    for (int h = 0; h < mesh->corners.count; h++)
        if (forms[edge_start(mesh, h)] == FORMS) forms[edge_start(mesh, h)] = (int)form_at(mesh, h);
    for (int h = 0; h < mesh->corners.count; h++)
        if (forms[edge_start(mesh, h)] == forms[edge_end(mesh, h)])
            sets_join(place, edge_start(mesh, h), edge_end(mesh, h));
    int places = 0, vertices = 0, largest = 0;
    for (int v = 0; v < count; v++) {
        if (forms[v] != FORM_HILL && forms[v] != FORM_HOLLOW) continue;
        vertices++;
        places += sets_root(place, v) == v;
        largest = max_int(largest, ++sizes[sets_root(place, v)]);
    }
    arena_rewind(scratch, start);
    return places >= RELIEF_PLACES && largest < LARGEST_PLACE * vertices;
}

static double flat_share(const Mesh *mesh) {
    double flat = 0;
    for (int t = 0; t < triangle_count(mesh); t++) {
        double least = PI;
        for (int h = 3 * t; h < 3 * t + 3; h++) least = lesser(least, fabs(signed_bend(mesh, h)));
        flat += least < FLAT ? triangle_area(mesh, t) : 0;
    }
    return flat / mesh_area(mesh);
}

bool is_shapeless(Arena *scratch, const Mesh *mesh, bool noisy) {
    const int triangles = triangle_count(mesh);
    if (triangles < FEWEST_TRIANGLES) return false;
    double shares[FORMS] = {0}, saddles = 0, area = 0;
    Vec3 facing = {0, 0, 0};
    for (int i = 0; i < PROBES; i++) {
        const int h = spread_pick(i, PROBES, mesh->corners.count);
        const Form form = form_at(mesh, h);
        shares[form] += 1.0 / PROBES;
        if (form != FORM_PLAIN) facing = add_scaled(facing, unit(triangle_vector(mesh, h / 3)), 1.0 / PROBES);
        area += triangle_area(mesh, h / 3);
        saddles += form == FORM_SADDLE ? triangle_area(mesh, h / 3) : 0;
    }
    const int handles = mesh_is_closed(mesh) ? 1 + (triangles / 2 - mesh->points.count) / 2 : 0; // by Euler's formula
    if (handles >= LATTICE_HANDLES && (saddles > LATTICE_SADDLES * area || triangles < COARSE_HANDLE * handles) &&
        flat_share(mesh) < LATTICE_FLATS)
        return true;
    return !noisy && norm(facing) > ONE_WAY * (1 - shares[FORM_PLAIN]) && shares[FORM_SADDLE] > RELIEF_SADDLES &&
           lesser(shares[FORM_HILL], shares[FORM_HOLLOW]) > RELIEF_HILLS && has_scattered_hills(scratch, mesh);
}
