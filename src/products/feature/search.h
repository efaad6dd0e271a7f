// The search for a history. Holes and blends are read from the faces. The rest is a decision list (Rivest 1987),
// learnt on points that are known to be inside or outside: the last feature that holds a point decides which it is.
#pragma once

#include "products/feature/chart.h"

// Where fillets or chamfers of one size have taken material away, or have added it.
typedef struct {
    const Tiling *faces;
    double depth;
    bool convex;
} Wedge;

// A feature that was read from faces as a whole: a sweep, a loft or a drafted extrusion.
typedef struct {
    Feature feature;
    const Tiling *tiling;
    double slack;      // how far it may be from its faces
    LIST(bool) within; // for each sample
} Tool;

typedef LIST(Tool) Tools;

typedef struct {
    Vec3 point;
    bool inside;
    int face; // that it lies beside, with its twin on the other side; otherwise -1
    int twin;
} Sample;

typedef struct {
    Run *run;
    const Part *part;
    bool *settled; // the faces that holes and blends make
    Features holes, blends;
    LIST(Wedge) wedges;
    Charts charts;
    Tools tools;
    LIST(Sample) samples;
} Search;

// One entry of the list: some cells of a chart over some slabs, a tool, or all that lies beyond a face's surface.
typedef struct {
    bool adds;
    const Chart *chart;
    bool *cells;
    int first, last; // slabs
    const Tool *tool;
    const PartFace *trim;
} Move;

typedef LIST(Move) Moves;

typedef enum { BLENDS_NONE, BLENDS_CHAINED, BLENDS_ALL, BLEND_CHOICES } BlendChoice;

// Both settle the faces that they explain. Blends that are not chained are those that a sketch could hold as well.
void settle_blends(Search *search, BlendChoice choice);
void settle_holes(Search *search);
bool in_hole(Arena *scratch, const Feature *hole, Vec3 point, double slack);
Tools find_tools(Run *run, Part *part);

// Needs the charts and the tools.
void take_samples(Search *search);
// Looks along the borders of the moves for points that they get wrong, and adds those. Returns how many.
int probe_moves(Search *search, Moves moves);

bool move_holds_point(const Move *move, Vec3 point, bool inside);
static inline bool move_holds(const Search *search, const Move *move, int sample) {
    const Chart *chart = move->chart;
    if (move->tool) return move->tool->within.at[sample];
    if (!chart) return move_holds_point(move, search->samples.at[sample].point, false);
    const int slab = chart->slab_of.at[sample];
    return slab >= move->first && slab <= move->last && move->cells[chart->cell_of.at[sample]];
}

// In the order of modelling. `cut_weight` is what a face is worth if a cut makes it, and not an addition.
Moves learn_moves(Search *search, double cut_weight);
// Shrinks each move to what is needed of it, and drops those whose work another can do.
Moves tidy_moves(Search *search, Moves moves);
Moves name_trims(Search *search, Moves moves);

Features features_of(Search *search, Moves moves);
// Puts a pattern after each feature whose holes or profiles repeat regularly, while there are fewer than `most`.
Features with_patterns(Run *run, const Part *part, Features features, int most);
