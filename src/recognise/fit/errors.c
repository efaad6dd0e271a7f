// The error model: guessed from how the mesh bends, then measured on the faces that were found with that guess.
#include "recognise/fit/fit.h"
#include "recognise/fit/labelling.h"

// Triangles are even if this share of them are higher than the second share of their length.
static const double EVEN_SHARE = 0.85, EVEN_HEIGHT = 0.4;
// Most stray vertices are within one part in this many of the config's loosest tolerance.
static const double STRAY_PARTS = 5;
// The noise of a reworked mesh is no less than this share of the size: its source was a mesh already.
static const double LEAST_NOISE = 2e-5;
// Collapsing edges by quadrics leaves the facets crossing the surface, at this share of the way to their centres.
static const double QUADRIC_INSET = 0.23;
// Strips are facets of this many triangles that bend by less than this all round. It takes this many to tell.
enum { STRIP_TRIANGLES = 8, LEAST_STRIPS = 20 };
static const double STRIP_BEND = 10 * DEGREE;
// The share of all facets that keep to the mesher's limits, and of all vertices that keep to the noise.
static const double WITHIN_LIMITS = 0.93, WITHIN_NOISE = 0.75;

// A cell is off by its curvature times this share of the scanner's blur, and that of SAMPLING.
static const double BLUR_SHARE = 0.7;
// Until it is measured, the noise of a reworked mesh is the first share of its usual sag, which is this quantile.
static const double FIRST_NOISE = 0.4, USUAL_SAG = 0.6;
// And until then a facet of such a mesh, or a cell of a scan, may span this angle.
static const double FIRST_SPAN = PI / 3;

enum { REFITTED_FACETS = 100 };

typedef LIST(double) Values;

bool has_even_triangles(const Mesh *mesh) {
    int even = 0;
    for (int t = 0; t < triangle_count(mesh); t++)
        even += triangle_height(mesh, t) > EVEN_HEIGHT * edge_length(mesh, longest_edge(mesh, t));
    return even >= EVEN_SHARE * triangle_count(mesh);
}

// Where a coarse mesh was remeshed finely, its facets live on as flat strips. Their sag bounds the noise.
static double noise_of_strips(const Labelling *l) {
    Values sags = {0};
    for (const Facet *facet = l->facets; facet < l->facets + l->facet_count; facet++) {
        double border = 0, gentle = 0, turning = 0;
        EACH (link, facet->links) {
            border += link->length;
            if (link_bend(link) > STRIP_BEND) continue;
            gentle += link->length;
            turning += link->length * link_bend(link);
        }
        if (facet->triangles.count >= STRIP_TRIANGLES && gentle > WITHIN_NOISE * border)
            PUSH(l->scratch, sags, arc_sag(3 * facet->area / border, 2 * turning / gentle));
    }
    return sags.count < LEAST_STRIPS ? 0 : ROUNDING * quantile(sags.at, sags.count, WITHIN_NOISE);
}

static void set_reworked(Labelling *l, Errors errors) {
    const double least = (errors.kind == MESH_REMESHED ? 1.5 : 1) * LEAST_NOISE * l->scale.size;
    errors.floor = greater(greater(errors.noise, errors.strips) / 10, l->scale.tolerance);
    errors.noise = greater(greater(errors.noise, errors.floor), greater(errors.strips, least));
    errors.sag = greater(greater(errors.sag, errors.strips), l->scale.tolerance);
    // Rounding spares no plane.
    if (errors.kind == MESH_SIMPLIFIED && errors.inset == 0) errors.floor = greater(errors.floor, errors.noise / 4);
    set_errors(l, errors);
}

void guess_errors(Labelling *l, MeshKind kind) {
    const ArenaMark start = arena_mark(l->scratch);
    Values sags = {0};
    RESERVE(l->scratch, sags, l->mesh->corners.count / 2);
    for (int f = 0; f < l->facet_count; f++)
        EACH (link, l->facets[f].links)
            if (link->facet > f && is_smooth(l->patches, link))
                PUSH(l->scratch, sags,
                     arc_sag(lesser(l->facets[f].width, l->facets[link->facet].width), link_bend(link)));
    const double tolerance = l->scale.tolerance, typical = quantile(sags.at, sags.count, USUAL_SAG);
    Errors errors = {kind, tolerance, .sag = greater(quantile(sags.at, sags.count, WITHIN_LIMITS), tolerance)};
    if (kind == MESH_EXACT) {
        errors.noise = greater(l->config->loosest_tolerance / STRAY_PARTS * l->scale.size, 2 * tolerance);
        errors.span = max_span(l) / 2;
        set_errors(l, errors);
    } else {
        errors.noise = FIRST_NOISE * typical;
        errors.span = FIRST_SPAN;
        errors.strips = kind == MESH_REMESHED ? noise_of_strips(l) : 0;
        errors.inset = kind == MESH_SIMPLIFIED ? QUADRIC_INSET : 0;
        set_reworked(l, errors);
    }
    arena_rewind(l->scratch, start);
}

void guess_scan_errors(Labelling *l, Grain grain, double blur) {
    const double noise = greater(grain.drift, grain.warp);
    set_errors(l, (Errors){MESH_SCANNED, .floor = noise, .noise = noise, .sag = noise, .span = FIRST_SPAN,
                           .blur = SAMPLING * squared(grain.spacing) + BLUR_SHARE * blur, .spacing = grain.spacing});
}

// An exporter keeps to one sag and one angle in a whole file, on free-form faces too.
static void measure_limits(Labelling *l) {
    Values sags = {0}, spans = {0}, free_sags = {0};
    EACH (label, l->labels) {
        const Proposal *is = &label->is;
        if (label->count < FEW_FACETS / 2 || !is->proved || !is_curved(is->surface.kind)) continue;
        PUSH(l->scratch, sags, is->sag);
        if (is->surface.kind == SURFACE_CYLINDER)
            PUSH(l->scratch, spans, is->step > 0 ? is->step : facet_span(l, &is->surface, label->first));
    }
    for (int f = 0; f < l->facet_count; f++)
        if (is_free(l, l->owner[f]) && label_at(l, f)->count > FEW_FACETS && l->evidence[f].contrast < 2)
            PUSH(l->scratch, free_sags, l->evidence[f].sag);
    Errors errors = l->errors;
    if (spans.count) errors.span = quantile(spans.at, spans.count, WITHIN_LIMITS);
    if (sags.count || (free_sags.count && !l->round))
        errors.sag = greater(greater(quantile(sags.at, sags.count, WITHIN_LIMITS), l->scale.tolerance),
                             quantile(free_sags.at, free_sags.count, WITHIN_LIMITS));
    set_errors(l, errors);
}

static bool is_telling(const Label *label) { return is_curved(label->is.surface.kind) && label->count >= FEW_FACETS; }

// Collapsing edges leaves no rectangles on a cylinder. Where they remain, the vertices were only rounded.
static bool keeps_rectangles(const Labelling *l) {
    int rectangles = 0, all = 0;
    for (int f = 0; f < l->facet_count; f++) {
        if (kind_of(l, l->owner[f]) != SURFACE_CYLINDER) continue;
        const double span = facet_span(l, &label_at(l, f)->is.surface, f);
        bool paired = l->facets[f].triangles.count > 1;
        EACH (link, l->facets[f].links) paired |= link_bend(link) < ROUNDING * EVEN * span;
        rectangles += paired;
        all++;
    }
    return rectangles > EVEN_SHARE * all;
}

// The mean logarithm of how far the curved faces miss their probes, if those are set in by so much.
static double scatter(Labelling *l, double inset) {
    double sum = 0, count = 0;
    l->errors.inset = inset;
    for (int label = 0; label < l->labels.count; label++) {
        if (!is_telling(&l->labels.at[label])) continue;
        const ArenaMark start = arena_mark(l->scratch);
        const Ints facets = facets_of(l, label);
        Proposal is = l->labels.at[label].is;
        refit_proposal(l, facets, &is, REFITTED_FACETS);
        double off = 0;
        EACH (f, facets)
            for (int i = 0; i < l->evidence[*f].count; i++)
                off += surface_distance(&is.surface, probe_point(l, *f, i)) / l->evidence[*f].count;
        sum += log(off / facets.count + l->errors.noise / ROUNDING);
        count++;
        arena_rewind(l->scratch, start);
    }
    return count ? sum / count : 0;
}

// Some simplifiers keep a subset of the vertices, which are then on the surfaces still.
static void measure_noise(Labelling *l) {
    const bool moved =
        l->errors.inset > 0 && !keeps_rectangles(l) && scatter(l, QUADRIC_INSET / 2) < scatter(l, 0) + log(UNLIKE);
    l->errors.inset = moved ? QUADRIC_INSET : 0;
    for (int label = 0; label < l->labels.count && !moved && l->errors.kind == MESH_SIMPLIFIED; label++)
        if (l->labels.at[label].count > 1 && !is_free(l, label))
            refit_proposal(l, facets_of(l, label), &l->labels.at[label].is, REFITTED_FACETS);
    Values sags = {0}, offs = {0};
    for (int f = 0; f < l->facet_count; f++) {
        const Label *label = label_at(l, f);
        if (!is_telling(label)) continue;
        PUSH(l->scratch, sags, facet_sag(l, &label->is.surface, f));
        PUSH(l->scratch, offs, surface_distance(&label->is.surface, probe_point(l, f, f % l->evidence[f].count)));
    }
    Errors errors = l->errors;
    if (sags.count) {
        errors.sag = quantile(sags.at, sags.count, WITHIN_LIMITS);
        errors.noise = quantile(offs.at, offs.count, WITHIN_NOISE);
    }
    set_reworked(l, errors);
}

// A scan errs alike on all its faces, and by no less than its points show among themselves.
static void measure_scatter(Labelling *l) {
    Values offs = {0};
    for (int f = 0; f < l->facet_count; f++)
        if (!is_free(l, l->owner[f]) && l->evidence[f].slack < l->errors.noise)
            PUSH(l->scratch, offs,
                 surface_distance(&label_at(l, f)->is.surface, probe_point(l, f, f % l->evidence[f].count)));
    Errors errors = l->errors;
    errors.noise = errors.floor = greater(errors.noise, quantile(offs.at, offs.count, WITHIN_NOISE));
    set_errors(l, errors);
}

// Faces that have only planes and sharp edges around them are no chance fits, so what they miss by is rounding.
void measure_floor(Labelling *l) {
    const ArenaMark start = arena_mark(l->scratch);
    Values levels = {0};
    for (int label = 0; label < l->labels.count; label++) {
        if (!is_telling(&l->labels.at[label])) continue;
        const Ranking beside = neighbours_of(l, facets_of(l, label), true);
        bool alone = true;
        EACH (next, beside) alone &= kind_of(l, next->index) == SURFACE_PLANE;
        if (alone) PUSH(l->scratch, levels, level_of(l, label));
    }
    Errors errors = l->errors;
    errors.floor = lesser(2 * quantile(levels.at, levels.count, 1 - WITHIN_NOISE), errors.noise / 2);
    arena_rewind(l->scratch, start);
    if (errors.floor <= 2 * l->errors.floor) return;
    const double dearer = number_price(l);
    set_errors(l, errors);
    EACH (label, l->labels) label->is.price *= number_price(l) / dearer;
}

void measure_errors(Labelling *l) {
    const ArenaMark start = arena_mark(l->scratch);
    (is_scanned(l) ? measure_scatter : is_exact(l) ? measure_limits : measure_noise)(l);
    arena_rewind(l->scratch, start);
}
