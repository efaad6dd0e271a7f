#include "segment/patches.h"

#include "base/groups.h"

void segment_by_dihedral(Run *run, const Mesh *mesh, double tolerance, const SegmentConfig *config, Patches *patches) {
    find_facets(run, mesh, tolerance, &patches->facets);
    const Facets *facets = &patches->facets;
    patches->sharp_angle = config->sharp_angle * DEGREE;
    patches->of_facet = sets_new(run->arena, facets->count);
    for (int f = 0; f < facets->count; f++)
        EACH (link, facets->at[f].links)
            if (is_smooth(patches, link)) sets_join(patches->of_facet, f, link->facet);
    patches->count = sets_number(patches->of_facet, facets->count);
}
