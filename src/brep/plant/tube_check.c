#include "brep/plant/tube_check.h"

#include "brep/check/check.h"

// A gap may be this many times the slack: a ring and each of its two surfaces are off by that.
static const double WIDEST_GAP = 4;
// The triangles of a flat hexagon have 83% of the area of its circle.
static const double AREA_SLACK = 0.25;

bool tube_shell_passes(Run *run, const Mesh *mesh, const Tube *tube, const Shell *shell, const CheckConfig *config) {
    double area = 0;
    EACH (face, shell->faces) {
        if (!(face->area > 0 && face->gap <= WIDEST_GAP * tube->slack)) return false;
        area += face->area;
    }
    if (fabs(mesh_area(mesh) - area) > AREA_SLACK * area) return false;
    const ArenaMark start = arena_mark(run->scratch);
    bool valid = true;
    for (int f = 0; f < shell->faces.count && valid; f++) {
        const Outline outline = outline_build(run->scratch, shell, &shell->faces.at[f]);
        Validity validity;
        valid = check_validity(run, &outline, config, &validity) == STATUS_OK && !validity.invalid;
    }
    arena_rewind(run->scratch, start);
    return valid;
}
