// The skin of the pieces has specks, slivers and low steps, and is coarse on small radii. This makes it a mesh whose
// vertices lie on the surfaces of their triangles.
#include "geometry/meet.h"
#include "mesh/surgery.h"
#include "recognise/carve/carver.h"

// In spacings: a crumb of an edge goes at any cost to the triangles, and one of up to the second length if none turns
// over or grows to the third. A border may sag by the fourth, and the inside of a face three times as much.
static const double CRUMB = 0.2, SHORTEST = 0.6, LONGEST = 6, SAG = 0.06;
// A vertex moves by so many spacings at most to its surfaces, and by the second number to where two of them touch.
static const double REACH = 0.3, CONTACT = 1;
// Surfaces are not tangent near a place where their normals differ by more than this.
static const double TANGENT = 6 * DEGREE;
// Corners that are fewer necks apart than this are one.
static const double TINY = 3;
enum {
    ROUNDS = 2,        // of collapsing, seating and smoothing
    PASSES = 7,        // of collapsing in a round; which take ever longer edges
    SMOOTHINGS = 3,    // in a round
    HALVINGS = 3,      // of an edge that sags
    MOST_SURFACES = 8, // at one vertex
};

typedef struct {
    const Carver *c;
    MeshEditor s;
    Ints labels;
    LIST(Region) regions; // the carver's, and then those of the steps
} Seater;

static int next_spoke(const Mesh *mesh, int h) { return mesh->twin[previous_edge(h)]; }

static bool is_border(const Seater *s, int h) { return s->labels.at[h / 3] != s->labels.at[s->s.mesh.twin[h] / 3]; }

static int borders_at(const Seater *s, int first) {
    int borders = 0, h = first;
    do borders += is_border(s, h);
    while ((h = next_spoke(&s->s.mesh, h)) != first);
    return borders;
}

// A step lies on the back of a surface, or between two blocks.
static int region_of_step(Arena *scratch, Seater *s, int side) {
    const Carver *c = s->c;
    const int back = label_of(c, side ^ 1),
              blocks[2] = {c->pieces.block[piece_behind(c, side)], c->pieces.block[piece_behind(c, side ^ 1)]};
    if (back == FREE_REGION && blocks[0] == blocks[1]) return FREE_REGION;
    Region region = c->cuts.at[back].region;
    if (back == FREE_REGION) {
        const Vec3 from = block_centre(&c->lattice, blocks[0]), to = block_centre(&c->lattice, blocks[1]);
        region = added_plane(c, mix(from, to, 0.5), unit(sub(to, from)));
    } else if (region.surface.kind == SURFACE_PLANE)
        region.surface = plane_turned_over(&region.surface);
    else
        region.reversed = !region.reversed;
    for (int r = c->cuts.count; r < s->regions.count; r++) {
        const Surface *known = &s->regions.at[r].surface;
        if (known->kind == region.surface.kind && known->radius == region.surface.radius &&
            distance(known->frame.z, region.surface.frame.z) < c->lattice.snap / c->size &&
            fabs(frame_local(&known->frame, region.surface.frame.origin).z) < c->lattice.snap)
            return r;
    }
    PUSH(scratch, s->regions, region);
    return s->regions.count - 1;
}

// The faces around a neck take it, each triangle across its longest edge first.
static void share_necks(Arena *scratch, Seater *s) {
    const Mesh *mesh = &s->s.mesh;
    int *labels = s->labels.at;
    Ranking offers = {0};
    for (int h = 0; h < mesh->corners.count; h++)
        if (labels[h / 3] == FREE_REGION && is_border(s, h))
            heap_push(scratch, &offers, (Ranked){-edge_length(mesh, h), h});
    while (offers.count) {
        const int h = heap_pop(&offers).index;
        if (labels[h / 3] != FREE_REGION) continue;
        labels[h / 3] = labels[mesh->twin[h] / 3];
        for (int side = h - h % 3; side < h - h % 3 + 3; side++)
            heap_push(scratch, &offers, (Ranked){-edge_length(mesh, side), mesh->twin[side]});
    }
}

// Those of the triangles at the start of a half-edge. Returns how many there are.
static int surfaces_at(const Seater *s, int first, const Surface *surfaces[MOST_SURFACES]) {
    int count = 0, h = first;
    do {
        const Surface *surface = &s->regions.at[s->labels.at[h / 3]].surface;
        bool fresh = count < MOST_SURFACES;
        for (int i = 0; i < count; i++) fresh &= surfaces[i] != surface;
        if (fresh) surfaces[count++] = surface;
    } while ((h = next_spoke(&s->s.mesh, h)) != first);
    return count;
}

// How far a point is from the surfaces at the start of a half-edge.
static double gap_to(const Seater *s, int h, Vec3 point) {
    const Surface *surfaces[MOST_SURFACES];
    double gap = 0;
    for (int i = surfaces_at(s, h, surfaces); i--;) gap = greater(gap, surface_distance(surfaces[i], point));
    return gap;
}

static double gap_at(const Seater *s, int h) { return gap_to(s, h, corner_point(&s->s.mesh, h)); }

// A surface that touches another near the point says less of it than the plane that stands on their line of contact.
static bool find_contact(const Seater *s, const Surface *a, const Surface *b, Vec3 point, Surface *plane) {
    Touch touch;
    if (norm(cross(surface_foot(a, point).normal, surface_foot(b, point).normal)) > TANGENT ||
        !surfaces_touch(a, b, point, CONTACT * s->c->scan.spacing, &touch) || touch.gap > s->c->lattice.neck / 2)
        return false;
    *plane = surface_plane(touch.point, touch.across);
    return true;
}

// Moves the start of a half-edge onto its surfaces.
static void seat_vertex(Seater *s, int h, double reach) {
    const Surface *surfaces[MOST_SURFACES], *guides[MOST_SURFACES];
    Surface planes[MOST_SURFACES];
    const int count = surfaces_at(s, h, surfaces);
    Vec3 *point = &s->s.mesh.points.at[edge_start(&s->s.mesh, h)];
    for (int i = 0; i < count; i++) {
        guides[i] = surfaces[i];
        for (int k = 0; k < i && guides[i] == surfaces[i]; k++)
            if (find_contact(s, surfaces[k], surfaces[i], *point, &planes[i])) guides[i] = &planes[i];
        if (guides[i] != surfaces[i]) reach = greater(reach, CONTACT * s->c->scan.spacing);
    }
    *point = count == 1 ? surface_project(surfaces[0], *point) : surfaces_meet(guides, count, *point, reach);
}

static void seat_all(Arena *scratch, Seater *s) {
    Marks seated = marks_new(scratch, s->s.mesh.points.count);
    const double neck = s->c->lattice.neck;
    for (int h = 0; h < s->s.mesh.corners.count; h++) {
        if (is_gone(&s->s, h) || !mark(&seated, edge_start(&s->s.mesh, h))) continue;
        const Vec3 before = corner_point(&s->s.mesh, h);
        seat_vertex(s, h, gap_at(s, h) > neck ? REACH * s->c->scan.spacing : neck);
        if (gap_at(s, h) < neck / 2) continue;
        s->s.mesh.points.at[edge_start(&s->s.mesh, h)] = before;
        seat_vertex(s, h, neck);
    }
}

// Whether a border doubles back at the end of this half-edge of it.
static bool doubles_back(const Seater *s, int h) {
    int onward = next_edge(h);
    while (!is_border(s, onward)) onward = next_edge(s->s.mesh.twin[onward]);
    return dot(edge_vector(&s->s.mesh, h), edge_vector(&s->s.mesh, onward)) < 0;
}

// Where surfaces touch, the cuts may leave a handle or a bubble of next to no size.
static void remove_crumb(Seater *s, int h) {
    const Mesh *mesh = &s->s.mesh;
    if (contract_edge(&s->s, h) || edge_length(mesh, h) > s->c->lattice.neck || !sever_at_edge(&s->s, h)) return;
    while (s->labels.count < triangle_count(mesh)) {
        const int label = s->labels.at[mesh->twin[longest_edge(mesh, s->labels.count)] / 3];
        PUSH(s->s.arena, s->labels, label);
    }
}

// A vertex slides within its face or along its border. Only what is tiny may vanish.
static void collapse_if_needless(Seater *s, int h) {
    const Mesh *mesh = &s->s.mesh;
    const int borders = borders_at(s, mesh->twin[h]);
    const double length = edge_length(mesh, h);
    const bool border = is_border(s, h), slides = borders == 2 * border;
    if (!slides && gap_to(s, mesh->twin[h], corner_point(mesh, h)) > s->c->lattice.neck) return;
    if (slides ? length < CRUMB * s->c->scan.spacing || (border && doubles_back(s, h))
               : length < TINY * s->c->lattice.neck && border && borders <= borders_at(s, h))
        remove_crumb(s, h);
    else if (slides)
        collapse_edge(&s->s, h, corner_point(mesh, h), LONGEST * s->c->scan.spacing);
}

static void collapse_specks(Seater *s) {
    for (int pass = 1 - PASSES; pass <= 1; pass++)
        for (int h = 0; h < s->s.mesh.corners.count; h++)
            if (!is_gone(&s->s, h) &&
                edge_length(&s->s.mesh, h) < ldexp(SHORTEST * s->c->scan.spacing, min_int(pass, 0)))
                collapse_if_needless(s, h);
}

// Where two surfaces only come near each other, their border zigzags.
static void smooth_necks(Seater *s) {
    const Mesh *mesh = &s->s.mesh;
    for (int h = 0; h < mesh->corners.count; h++) {
        if (is_gone(&s->s, h) || !is_border(s, h) || borders_at(s, h) != 2) continue;
        Vec3 *point = &mesh->points.at[edge_start(mesh, h)];
        const Vec3 before = *point;
        const double gap = gap_at(s, h);
        if (gap < s->c->lattice.snap * 2) continue;
        int other = next_spoke(mesh, h);
        while (!is_border(s, other)) other = next_spoke(mesh, other);
        *point = mix(before, mix(corner_point(mesh, next_edge(h)), corner_point(mesh, next_edge(other)), 0.5), 0.5);
        seat_vertex(s, h, s->c->scan.spacing / 2);
        if (gap_at(s, h) > greater(gap, s->c->lattice.neck / 2)) *point = before;
    }
}

static bool sags(const Seater *s, int h) {
    const Surface *surface = &s->regions.at[s->labels.at[h / 3]].surface;
    const Vec3 from = corner_point(&s->s.mesh, h), to = corner_point(&s->s.mesh, next_edge(h));
    const double ends = surface_foot(surface, from).distance + surface_foot(surface, to).distance;
    return fabs(surface_foot(surface, mix(from, to, 0.5)).distance - ends / 2) >
           SAG * s->c->scan.spacing * (is_border(s, h) ? 1 : 3);
}

static void halve_sagging(Seater *s) {
    const Mesh *mesh = &s->s.mesh;
    for (int h = 0, count = mesh->corners.count; h < count; h++) {
        if (is_gone(&s->s, h) || !sags(s, h)) continue;
        const int sides[2] = {s->labels.at[h / 3], s->labels.at[mesh->twin[h] / 3]};
        const double length = edge_length(mesh, h);
        split_edge(&s->s, h);
        for (int k = 0; k < 2; k++) PUSH(s->s.arena, s->labels, sides[k]);
        seat_vertex(s, next_edge(h), length / 2);
    }
}

// The triangles that are left of its largest shell.
static Ints largest_shell(Arena *arena, const MeshEditor *s) {
    const int count = triangle_count(&s->mesh);
    int *shell = sets_new(arena, count);
    for (int h = 0; h < 3 * count; h++)
        if (!is_gone(s, h)) sets_join(shell, h / 3, s->mesh.twin[h] / 3);
    const Groups shells = groups_by_key(arena, shell, count, sets_number(shell, count));
    Ints largest = {0};
    for (int i = 0; i < shells.count; i++)
        if (group_at(&shells, i).count > largest.count) largest = group_at(&shells, i);
    return largest;
}

static Seater seated_skin(Arena *scratch, const Carver *c, const Mesh *skin, Ints sides) {
    const Ints all = {sets_new(scratch, sides.count), sides.count, sides.count};
    const Mesh apart = mesh_extract(scratch, skin, all, ints_filled(scratch, sides.count, -1));
    Seater s = {c, .s = start_editing(scratch, &apart)};
    EACH (cut, c->cuts) PUSH(scratch, s.regions, cut->region);
    EACH (side, sides) {
        const int label = is_step(c, *side) ? region_of_step(scratch, &s, *side) : label_of(c, *side);
        PUSH(scratch, s.labels, label);
    }
    share_necks(scratch, &s);
    for (int round = 0; round < ROUNDS; round++) {
        collapse_specks(&s);
        seat_all(scratch, &s);
        for (int pass = 0; pass < SMOOTHINGS; pass++) smooth_necks(&s);
    }
    for (int round = 0; round < HALVINGS; round++) halve_sagging(&s);
    return s;
}

bool carved_mesh(Run *run, const Carver *c, Mesh *mesh, Regions *regions, Flaws *flaws) {
    Arena *scratch = run->scratch;
    const ArenaMark start = arena_mark(scratch);
    Ints sides = {0};
    const Mesh skin = bare_sides(scratch, c, &sides);
    const bool solid = sides.count && mesh_is_closed(&skin);
    if (solid) {
        const Seater s = seated_skin(scratch, c, &skin, sides);
        const Ints kept = largest_shell(scratch, &s.s);
        *mesh = mesh_extract(run->arena, &s.s.mesh, kept, ints_filled(scratch, s.labels.count, -1));
        *regions =
            (Regions){{s.regions.at, s.regions.count, s.regions.count}, .of_triangle = NEW(scratch, int, kept.count)};
        for (int t = 0; t < kept.count; t++) regions->of_triangle[t] = s.labels.at[kept.at[t]];
        tidy_regions(run, mesh, regions);
        *flaws = flaws_of_carving(run, c, mesh, regions);
    }
    arena_rewind(scratch, start);
    return solid;
}
