// A chart divides space for the extrusions along one direction, or for the revolutions about one axis. The faces that
// such a motion makes divide the sketch plane into cells, and the places where it may stop divide the motion into
// slabs.
#pragma once

#include "products/feature/find/cells.h"

enum { MOST_SLABS = 64 }; // the bits of a word

typedef struct {
    Frame frame;
    bool turned; // about z; otherwise moved along z
    Cells cells;
    LIST(double) levels;   // heights or angles, rising; slab s lies between levels s and s + 1
    Ints cell_of, slab_of; // for each sample
} Chart;

typedef LIST(Chart) Charts;

// The charts that the faces which are not `settled` call for. Only the `blended` ones give no guides: that of a hole
// may be needed to close the outline of a face that ends at it.
Charts charts_build(Run *run, const Part *part, const bool *settled, const bool *blended);

// A place in a chart has its sketch's x and y, and the height or angle as z.
Vec3 chart_place(const Chart *chart, Vec3 point);
Vec3 chart_point(const Chart *chart, Vec3 at, double level);
// -1 beyond the levels.
int slab_at(const Chart *chart, double level);
static inline int slab_count(const Chart *chart) { return chart->levels.count - 1; }

// Whether the chart's motion makes the face.
bool is_wall(const Part *part, const Chart *chart, const PartFace *face);
// Sets the cells and the levels.
void chart_divide(Run *run, const Part *part, const bool *blended, Chart *chart);
