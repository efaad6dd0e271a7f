#include "products/verdict/doubt.h"

#include "base/text.h"

typedef struct {
    const char *name;
    Verdict verdict;
    const char *before, *after; // the words round the distance; without `after` it has none
    const char *remedy, *scan_remedy;
} Wording;

static const char FINER[] =
    "Export a finer mesh. If it was simplified, remeshed or rounded, give --tolerance as far as "
    "its vertices have moved.";
static const char RESCAN[] = "For fewer and plainer faces give a larger --noise, or name the face there with --hint.";

static const Wording WORDINGS[DOUBT_KINDS] = {
    [DOUBT_CROSSING] = {"crossing", VERDICT_UNSOUND, "the solid crosses itself", NULL,
                        "Unite the overlapping parts of the mesh in a mesh editor, or repair it in a slicer.", RESCAN},
    [DOUBT_INVALID] = {"invalid", VERDICT_UNSOUND, "a CAD program would find the solid invalid", NULL,
                       "Repair the mesh there, or try --faceted."},
    [DOUBT_DISTANT] = {"distant", VERDICT_UNSOUND, "the faces are", "from the mesh",
                       "Give a smaller --tolerance, or try --faceted.", RESCAN},
    [DOUBT_LEFT_OUT] = {"left_out", VERDICT_APPROXIMATED, "a body without thickness was left out", NULL,
                        "If it has one, export it nearer to the origin or with more digits."},
    [DOUBT_SHAPELESS] =
        {"shapeless", VERDICT_APPROXIMATED, "a relief or a lattice has no design to recover, and stays as facets", NULL,
         "Use the mesh itself. To search it for faces all the same, set limits.skip_shapeless to false."},
    [DOUBT_SPARSE] = {"sparse", VERDICT_APPROXIMATED, "the scan is too coarse for its features, with points", "apart",
                      "Scan it more finely, or export the scan without simplifying it."},
    [DOUBT_UNSEEN] = {"unseen", VERDICT_APPROXIMATED, "a plane stands in for the side that was not scanned", NULL,
                      "Scan that side too, and merge the scans. To leave it open, set scan.table to false."},
    [DOUBT_FACETS] = {"facets", VERDICT_APPROXIMATED, "facets stand in for a curved area", NULL, FINER, RESCAN},
    [DOUBT_PATCHWORK] = {"patchwork", VERDICT_APPROXIMATED, "a smooth area is a patchwork of faces", NULL, FINER,
                         RESCAN},
    [DOUBT_SPLINE] = {"spline", VERDICT_APPROXIMATED, "a spline stands in for a blend or a primitive", NULL,
                      "If it is a primitive, give a point of it as --hint X,Y,Z=cylinder, cone, sphere or torus."},
    [DOUBT_DEVIATION] = {"deviation", VERDICT_APPROXIMATED, "the mesh is", "from the faces",
                         "See the place with --preview. A smaller --tolerance keeps smaller details.", RESCAN},
    [DOUBT_GAP] = {"gap", VERDICT_APPROXIMATED, "the faces leave a gap of", "at their edges", FINER, RESCAN},
    [DOUBT_KINK] = {"kink", VERDICT_APPROXIMATED, "faces that nearly join smoothly have a kink", NULL, FINER, RESCAN},
    [DOUBT_POLYGON] = {"polygon", VERDICT_APPROXIMATED, "a row of planes may be a coarse cylinder", NULL,
                       "If it is round, give a point of it as --hint X,Y,Z=cylinder, or raise fit.max_facet_angle."},
    [DOUBT_COARSE] = {"coarse", VERDICT_APPROXIMATED, "details of up to", "are lost in the file's rounding",
                      "Export it nearer to the origin or with more digits."},
};

const char *verdict_name(Verdict verdict) {
    static const char *const names[] = {
        [VERDICT_RECOVERED] = "recovered", [VERDICT_APPROXIMATED] = "approximated", [VERDICT_UNSOUND] = "unsound"};
    return names[verdict];
}

const char *doubt_name(DoubtKind kind) { return WORDINGS[kind].name; }
Verdict doubt_verdict(DoubtKind kind) { return WORDINGS[kind].verdict; }
bool doubt_has_distance(DoubtKind kind) { return WORDINGS[kind].after != NULL; }

const char *doubt_text(Arena *arena, const Doubt *doubt) {
    const Wording *wording = &WORDINGS[doubt->kind];
    const Vec3 at = box_centre(doubt->box);
    const char *what = wording->after
                           ? arena_format(arena, "%s %.2g mm %s", wording->before, doubt->size, wording->after)
                           : wording->before;
    return arena_format(arena, "%s around %s", what, text_of_place(arena, at));
}

const char *doubt_remedy(const Doubt *doubt, bool scanned) {
    const Wording *wording = &WORDINGS[doubt->kind];
    return scanned && wording->scan_remedy ? wording->scan_remedy : wording->remedy;
}
