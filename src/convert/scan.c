// The two ways from the labels of a scan to its solid. Its own mesh, cut between the labels, keeps the finest details
// and the free-form areas. Carving keeps less of those, but needs no borders that make sense.
#include "convert/passage.h"
#include "mesh/nearest.h"
#include "recognise/intent/intent.h"
#include "recognise/sharpen/sharpen.h"

// The labels are mended so often for each try at the shell. The first few mends may add faces.
enum { MOST_BORDER_MENDS = 12, ADDING_MENDS = 2, MOST_TRIES = 5 };
// Free-form faces take long to fit. There is no further try once they have been fitted to so many facets in all.
enum { MOST_FACETS_TRIED = 5000 };
enum { MOST_CARVING_MENDS = 2 };

bool mend_scan(Passage *p, Flaws flaws, bool grave) {
    return p->carver ? carve_around(p->run, p->carver, flaws, true)
                     : mend_zones(p->labels, flaws, grave ? MEND_FAULTS : MEND_DOUBTS);
}

static void cut_with_intent(Run *run, const Passage *p, Grain grain, Mesh *mesh, Regions *regions) {
    cut_between_zones(run, p->labels, mesh, regions);
    apply_intent(run, mesh, p->survey.scale, grain, &p->order->config->intent, regions);
}

// Where the surfaces do not meet as the borders of the labels say.
static Flaws flaws_of_labels(Arena *arena, const Passage *p, Grain grain) {
    Run run = *p->run;
    run.arena = arena;
    Mesh ideal;
    Regions regions;
    cut_with_intent(&run, p, grain, &ideal, &regions);
    return find_flaws(&run, grain, p->survey.scale, &ideal, &regions);
}

static void mend_borders(Passage *p, Grain grain, bool first) {
    bool mended = true;
    for (int round = 0; round < MOST_BORDER_MENDS && mended && !out_of_time(p->run); round++) {
        Arena arena = {0};
        mended = mend_zones(p->labels, flaws_of_labels(&arena, p, grain),
                            first && round < ADDING_MENDS ? MEND_GAPS : MEND_BORDERS);
        arena_free(&arena);
    }
    keep_best_mends(p->labels);
    finish_stage(p, STAGE_FIT);
}

// A face that fails sends the scan back to its labels, a few times. Then it steps down like any other, unless that
// would leave the passage `lost`.
static Status cut_scan(Passage *p, const Scan *scan) {
    const Passage labelled = *p;
    const int warnings = p->run->warnings.count;
    for (int tries = 1, facets = 0;; tries++) {
        mend_borders(p, scan->grain, tries == 1);
        Mesh *ideal = NEW(p->run->arena, Mesh, 1);
        cut_between_zones(p->run, p->labels, ideal, &p->regions);
        sharpen(p, scan->grain, ideal);
        EACH (region, p->regions.list) facets += is_facet(region);
        if (tries == MOST_TRIES || facets > MOST_FACETS_TRIED || out_of_time(p->run)) p->labels = NULL;
        TRY(convert_regions(p));
        if (!p->broken) return STATUS_OK;
        const bool lost = p->lost;
        start_again(p, labelled, warnings);
        p->lost = lost;
        if (lost) return STATUS_OK;
    }
}

// False if the pieces make no solid.
static bool survey_carving(Passage *p, const Scan *scan) {
    Mesh *mesh = NEW(p->run->arena, Mesh, 1);
    Flaws flaws;
    for (int round = 0;; round++) {
        if (!carved_mesh(p->run, p->carver, mesh, &p->regions, &flaws)) return false;
        if (round == MOST_CARVING_MENDS || !carve_around(p->run, p->carver, flaws, false)) break;
    }
    finish_stage(p, STAGE_FIT);
    follow_triangles(p, nearest_triangles(p->run->arena, &scan->mesh, mesh));
    p->survey.scale.tolerance = SHARPENED * p->survey.scale.size;
    place_regions(p->run, scan->grain, p->survey.scale, mesh, &p->regions);
    survey_ideal(p, mesh);
    return true;
}

// The same for a carved solid. The passage is `lost` if there is none.
static Status carve_scan(Passage *p, Arena *arena, const Scan *scan) {
    const Passage labelled = *p;
    const int warnings = p->run->warnings.count;
    Mesh cut;
    Regions regions;
    cut_with_intent(p->run, p, scan->grain, &cut, &regions);
    const Witnesses witnesses = witnesses_of(p->labels);
    Carver *carver = start_carving(p->run, arena, &witnesses, &regions, p->survey.scale.size);
    for (int tries = 1;; tries++) {
        p->labels = NULL;
        p->carver = carver;
        const bool solid = carver && !is_past(p->run->deadlines.end) && survey_carving(p, scan);
        if (tries == MOST_TRIES || out_of_time(p->run)) p->carver = NULL;
        if (solid) TRY(convert_regions(p));
        if (solid && !p->broken) return STATUS_OK;
        start_again(p, labelled, warnings);
        p->lost = !solid;
        if (!solid) return STATUS_OK;
    }
}

// Once the time is out, the passage may be `lost` for good.
static Status convert_labels(Passage *p, Arena *arena, const Scan *scan) {
    p->lost = out_of_time(p->run) && !p->order->without_model;
    if (p->lost) return STATUS_OK;
    p->carvable = p->body->closed && may_carve(p->labels);
    if (!p->carvable || !is_made_up(p->labels) || !flaws_of_labels(arena, p, scan->grain).count) {
        TRY(cut_scan(p, scan));
        if (!p->lost || out_of_time(p->run)) return STATUS_OK;
    }
    p->carvable = p->lost = false;
    TRY(carve_scan(p, arena, scan));
    return p->lost && !out_of_time(p->run) ? cut_scan(p, scan) : STATUS_OK;
}

Status convert_scan(Passage *p) {
    const Scan scan = even_scan(p->run, p->body, p->survey.scale, p->order->config);
    p->survey.mesh = &scan.mesh;
    follow_triangles(p, scan.now);
    Arena arena = {0};
    p->labels = label_scan(p->run, &arena, &scan, &p->survey, p->order->config);
    p->product->hidden = hidden_triangles(p->run->arena, p->labels, &scan, p->body);
    const Status status = convert_labels(p, &arena, &scan);
    arena_free(&arena);
    return status;
}
