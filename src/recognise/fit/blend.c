// A fillet of one, two or three rows of facets has no vertices to spare. What proves it is that its surface comes out
// tangent to its neighbours, which chance would not bring about.
#include "recognise/fit/fitter.h"

enum { FITTED_POINTS = 60, MOST_CONTACTS = 6, MOST_SEED_FACETS = 6, MOST_BLEND_FACETS = 30 };

// Normals agree if they differ by less than this many times what rounding can do,
static const double TANGENT_NOISE = 6;
// and by less than this share of the angle that one facet spans.
static const double TANGENT_SHARE = 0.04;
// A free facet counts as a planar face beside a blend if its own bend is this many times less than the blend's.
static const double PLANE_RATIO = 1.5;
// A polygon that was meant is not tangent to its neighbours, so a blend that is may be this much coarser: two facets
// to a quarter circle.
static const double COARSER = 1.22;
static const double LIMIT_SLACK = 1.25;
enum { KINDS = 4 };

// The outward normal of whatever lies across a border, at a point of that border.
static Vec3 normal_beyond(const Fitter *fitter, const Link *link, Vec3 point) {
    const int owner = fitter->owner[link->facet];
    if (owner < 0) return fitter->facets[link->facet].normal;
    const Piece *piece = &fitter->pieces.at[owner];
    return scale(surface_foot(&piece->surface, point).normal, piece->sense);
}

// A number for the face across a border: the first facet of its piece, or the free facet itself.
static int face_beyond(const Fitter *fitter, const Link *link) {
    const int owner = fitter->owner[link->facet];
    return owner < 0 ? link->facet : fitter->pieces.at[owner].facets.at[0];
}

static bool leads_out(const Fitter *fitter, const Link *link) {
    return !marked(&fitter->inside, link->facet) && is_smooth(fitter->patches, link);
}

static bool has_normal_beyond(const Fitter *fitter, const Piece *piece, int f, const Link *link, bool flat) {
    const double width = lesser(fitter->facets[f].width, fitter->facets[link->facet].width);
    const double limit = lesser(TANGENT_NOISE * piece->tolerance / width, TANGENT_SHARE * fabs(2 * link->angle));
    for (int end = 0; end < 2; end++) {
        const Vec3 point = corner_point(fitter->mesh, end ? next_edge(link->edge) : link->edge);
        const Vec3 own = scale(surface_foot(&piece->surface, point).normal, piece->sense);
        const Vec3 beyond = flat ? fitter->facets[link->facet].normal : normal_beyond(fitter, link, point);
        if (!(distance(own, beyond) <= limit)) return false;
    }
    return true;
}

bool is_tangent(const Fitter *fitter, const Piece *piece, int f, const Link *link) {
    return has_normal_beyond(fitter, piece, f, link, false);
}

bool is_tangent_plane(const Fitter *fitter, const Piece *piece, int f, const Link *link) {
    return fitter->facets[link->facet].vertices.count > 3 && has_normal_beyond(fitter, piece, f, link, true);
}

int count_tangent_neighbours(Fitter *fitter, const Piece *piece) {
    int count = 0;
    mark_inside(fitter, piece->facets);
    marks_clear(&fitter->asked);
    EACH (f, piece->facets)
        EACH (link, fitter->facets[*f].links)
            if (leads_out(fitter, link) && !marked(&fitter->asked, face_beyond(fitter, link)) &&
                is_tangent(fitter, piece, *f, link))
                count += mark(&fitter->asked, face_beyond(fitter, link));
    return count;
}

static bool is_anchor(const Fitter *fitter, int f, const Link *link) {
    const int owner = fitter->owner[link->facet];
    if (owner >= 0) return fitter->pieces.at[owner].evidence == EVIDENCE_STRONG;
    return fitter->facets[link->facet].area > PLANE_RATIO * fitter->facets[f].area;
}

// Adds contacts along the longest smooth border with a known face, and returns that face.
static int add_contacts(Fitter *fitter, Ints facets, Sample *sample, Clues *clues) {
    const Link *longest = NULL;
    mark_inside(fitter, facets);
    EACH (f, facets)
        EACH (link, fitter->facets[*f].links)
            if (leads_out(fitter, link) && is_anchor(fitter, *f, link) && (!longest || link->length > longest->length))
                longest = link;
    if (!longest) return -1;
    for (int i = 0; i < facets.count; i += 1 + facets.count / MOST_CONTACTS) {
        const Facet *facet = &fitter->facets[facets.at[i]];
        EACH (link, facet->links)
            for (int end = 0; end < 2 && leads_out(fitter, link); end++) {
                if (face_beyond(fitter, link) != face_beyond(fitter, longest)) continue;
                const Vec3 point = corner_point(fitter->mesh, end ? next_edge(link->edge) : link->edge);
                const Vec3 normal = normal_beyond(fitter, link, point);
                PUSH(fitter->scratch, sample->contacts, (Contact){point, normal, facet->width});
                PUSH(fitter->scratch, *clues, (Clue){normal, point, point, facet->area, {0, 0, {0, 0, 0}}});
            }
    }
    return face_beyond(fitter, longest);
}

static bool fit_by_contact(Fitter *fitter, SurfaceKind kind, Piece *piece) {
    Sample sample = sample_of(fitter, piece->facets, FITTED_POINTS);
    Clues clues = clues_of(fitter, piece->facets);
    const int anchor = add_contacts(fitter, piece->facets, &sample, &clues);
    if (!sample.contacts.count) return false;
    Miss *miss = chance_of(fitter, piece, scrambled(anchor + 1) + kind);
    if (!miss) return false;
    miss->by = (float)fit_surface(fitter->scratch, kind, &sample, clues, piece->tolerance, &piece->surface);
    return miss->by <= piece->tolerance && measure_piece(fitter, piece);
}

static bool suits_exporter(const Fitter *fitter, const Piece *piece) {
    return piece->span <= LIMIT_SLACK * fitter->exporter.span && piece->sag <= 2 * fitter->exporter.sag;
}

// One tangent neighbour is used up where it helped to fit the surface.
static bool is_proved(Fitter *fitter, Piece *piece, bool by_contact, int wanted) {
    weigh_piece(fitter, piece);
    if (piece->evidence == EVIDENCE_FLAT) return false;
    const int proofs = count_tangent_neighbours(fitter, piece) - by_contact;
    if (piece->span > fitter->max_span / COARSER && is_ruled(piece)) return proofs >= 2 && !by_contact;
    if (piece->evidence == EVIDENCE_STRONG && !by_contact) return true;
    const bool even = piece->evidence == EVIDENCE_WEAK && !by_contact;
    if (proofs + even >= 2) return true;
    return wanted < 2 && proofs + even >= 1 &&
           (suits_exporter(fitter, piece) || (proofs && fitter->exporter.span == 0));
}

static bool try_blend(Fitter *fitter, Ints facets, SurfaceKind kind, bool by_contact, int wanted) {
    Piece piece = {.tolerance = fitter->tolerance, .facets = {facets.at, facets.count, facets.count}};
    if (by_contact ? !fit_by_contact(fitter, kind, &piece) : !fit_piece(fitter, kind, &piece)) return false;
    const Surface fitted = piece.surface;
    grow_piece(fitter, &piece);
    if (piece.facets.count > MOST_BLEND_FACETS) // any seed in it would lead here again
        EACH (f, piece.facets) fitter->crowd[*f] = piece.facets.count;
    if (by_contact) { // growing refits to the vertices alone, which may not decide the surface
        piece.surface = fitted;
        if (!fit_by_contact(fitter, kind, &piece)) return false;
    }
    if (!is_proved(fitter, &piece, by_contact, wanted)) return false;
    piece.settled = piece.evidence != EVIDENCE_STRONG;
    claim_piece(fitter, &piece);
    return true;
}

static bool is_row(const Piece *piece) { return piece->facets.count && piece->band && !piece->settled; }

static void blend_from_rows(Fitter *fitter, int p, int wanted) {
    const Ints neighbours = neighbours_of(fitter, p);
    EACH (q, neighbours) {
        if (*q < p || !is_row(&fitter->pieces.at[*q])) continue;
        Ints both = {0};
        EACH (f, fitter->pieces.at[p].facets) PUSH(fitter->scratch, both, *f);
        EACH (f, fitter->pieces.at[*q].facets) PUSH(fitter->scratch, both, *f);
        if (try_blend(fitter, both, SURFACE_TORUS, false, wanted)) return;
    }
    if (wanted < 2 && fitter->pieces.at[p].surface.kind != SURFACE_CYLINDER)
        try_blend(fitter, fitter->pieces.at[p].facets, SURFACE_TORUS, true, wanted);
}

static void blend_from_facet(Fitter *fitter, int f, int wanted) {
    static const SurfaceKind kinds[KINDS] = {SURFACE_CYLINDER, SURFACE_CONE, SURFACE_SPHERE, SURFACE_TORUS};
    Ints seed = gather_alike(fitter, f, MOST_SEED_FACETS);
    for (; seed.count > 0 && fitter->crowd[f] <= MOST_BLEND_FACETS; seed.count -= 1 + (seed.count > 4))
        for (int attempt = 0; attempt < (wanted < 2 ? 2 : 1) * KINDS; attempt++) {
            const bool by_contact = attempt >= KINDS;
            if ((seed.count > 1 || by_contact) && try_blend(fitter, seed, kinds[attempt % KINDS], by_contact, wanted))
                return;
        }
}

// A blend borders on a known face, or on nothing but sharp edges. Inside a free-form area there is none to find.
static bool may_be_blend(const Fitter *fitter, int f) {
    int smooth = 0;
    if (fitter->crowd[f] > MOST_BLEND_FACETS) return false;
    EACH (link, fitter->facets[f].links) {
        if (!is_smooth(fitter->patches, link)) continue;
        if (is_anchor(fitter, f, link)) return true;
        smooth++;
    }
    return smooth == 1;
}

// The best proved come first, so that they are there to prove the others.
void find_blends(Fitter *fitter) {
    count_crowds(fitter);
    const double max_span = fitter->max_span;
    fitter->max_span *= COARSER;
    for (int wanted = 2; wanted >= 1 && !out_of_time(fitter->run); wanted--) {
        const ArenaMark start = arena_mark(fitter->scratch);
        for (int p = 0, count = fitter->pieces.count; p < count; p++) {
            if (is_row(&fitter->pieces.at[p])) blend_from_rows(fitter, p, wanted);
            arena_rewind(fitter->scratch, start);
        }
        for (int f = 0; f < fitter->facet_count; f++) {
            if (fitter->owner[f] < 0 && may_be_blend(fitter, f)) blend_from_facet(fitter, f, wanted);
            arena_rewind(fitter->scratch, start);
        }
    }
    fitter->max_span = max_span;
}
