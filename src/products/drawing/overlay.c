#include "products/drawing/overlay.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

typedef GEOSContextHandle_t Geos;

static void keep_error(const char *message, void *run) {
    run_set_error(run, "could not overlay the outlines: %s", message);
}

static GEOSGeometry *as_geometry(Geos geos, Sides lines, GEOSGeometry **parts) {
    for (int i = 0; i < lines.count; i++) {
        const double ends[] = {lines.at[i].from.x, lines.at[i].from.y, lines.at[i].to.x, lines.at[i].to.y};
        GEOSCoordSequence *points = GEOSCoordSeq_copyFromBuffer_r(geos, ends, 2, false, false);
        parts[i] = points ? GEOSGeom_createLineString_r(geos, points) : NULL;
        if (parts[i]) continue;
        while (i--) GEOSGeom_destroy_r(geos, parts[i]);
        return NULL;
    }
    return GEOSGeom_createCollection_r(geos, GEOS_MULTILINESTRING, parts, (unsigned)lines.count);
}

static void add_ring(Arena *arena, Geos geos, const GEOSGeometry *ring, bool outer, Overlay *overlay) {
    const GEOSCoordSequence *points = GEOSGeom_getCoordSeq_r(geos, ring);
    unsigned count = 0;
    char anticlockwise = 0;
    GEOSCoordSeq_getSize_r(geos, points, &count);
    GEOSCoordSeq_isCCW_r(geos, points, &anticlockwise);
    for (unsigned i = 1; i < count; i++) {
        Vec3 ends[2] = {0};
        for (unsigned k = 0; k < 2; k++) GEOSCoordSeq_getXY_r(geos, points, i - 1 + k, &ends[k].x, &ends[k].y);
        const bool back = outer != (bool)anticlockwise;
        PUSH(arena, overlay->sides, (Side){ends[back], ends[!back], overlay->inner.count});
    }
}

static bool add_cell(Arena *arena, Geos geos, const GEOSGeometry *cell, Overlay *overlay) {
    GEOSGeometry *point = GEOSPointOnSurface_r(geos, cell);
    Vec3 inner = {0, 0, 0};
    const bool found = point && GEOSGeomGetX_r(geos, point, &inner.x) && GEOSGeomGetY_r(geos, point, &inner.y);
    GEOSGeom_destroy_r(geos, point);
    add_ring(arena, geos, GEOSGetExteriorRing_r(geos, cell), true, overlay);
    for (int i = 0; i < GEOSGetNumInteriorRings_r(geos, cell); i++)
        add_ring(arena, geos, GEOSGetInteriorRingN_r(geos, cell, i), false, overlay);
    PUSH(arena, overlay->inner, inner);
    return found;
}

typedef struct {
    Geos geos;
    GEOSGeometry *given, *noded, *cells;
} Work;

static void release(Work *work) {
    GEOSGeom_destroy_r(work->geos, work->given);
    GEOSGeom_destroy_r(work->geos, work->noded);
    GEOSGeom_destroy_r(work->geos, work->cells);
    GEOS_finish_r(work->geos);
}

Status overlay_lines(Run *run, Sides lines, double grid, Overlay *overlay) {
    *overlay = (Overlay){0};
    __attribute__((cleanup(release))) Work work = {.geos = GEOS_init_r()};
    Geos geos = work.geos;
    GEOSContext_setErrorMessageHandler_r(geos, keep_error, run);
    work.given = as_geometry(geos, lines, NEW(run->scratch, GEOSGeometry *, lines.count));
    work.noded = work.given ? GEOSUnaryUnionPrec_r(geos, work.given, grid) : NULL;
    work.cells = work.noded ? GEOSPolygonize_r(geos, (const GEOSGeometry *[]){work.noded}, 1) : NULL;
    bool done = work.cells;
    for (int i = 0; done && i < GEOSGetNumGeometries_r(geos, work.cells); i++)
        done = add_cell(run->scratch, geos, GEOSGetGeometryN_r(geos, work.cells, i), overlay);
    return done ? STATUS_OK : STATUS_FAILED;
}
