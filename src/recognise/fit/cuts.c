// Surfaces of a mesh that was made from other meshes, as by OpenSCAD. Many of their vertices lie on chords.
#include "recognise/fit/contest.h"

// The true vertices are those of the creases inside a cylinder or cone, and those that are on no sharp edge.
static void enter_from_uncut(Contest *c, SurfaceKind kind) {
    Labelling *l = c->l;
    const bool ruled = kind == SURFACE_CYLINDER || kind == SURFACE_CONE;
    Sample uncut = {0};
    LIST(double) bends = {0};
    mark_facets(l, c->all);
    marks_clear(&l->seen_vertices);
    EACH (f, c->facets)
        EACH (link, l->facets[*f].links)
            for (int end = 0; end < 2 && marked(&l->asked, link->facet); end++) {
                const int v = link_vertex(l, link, end);
                PUSH(l->scratch, bends, link_bend(link));
                if ((ruled || !l->on_edge[v]) && mark(&l->seen_vertices, v))
                    PUSH(l->scratch, uncut.points, l->mesh->points.at[v]);
            }
    Surface surface;
    if (uncut.points.count < parameter_count(kind) + 3 || uncut.points.count >= c->vertices ||
        fit_surface(l->scratch, kind, &uncut, c->clues, c->goal, &surface) > 2 * l->errors.floor)
        return;
    const double bend = quantile(bends.at, bends.count, WITHOUT_STRAYS);
    enter_uncut(c, &surface, &uncut, kind == SURFACE_SPHERE ? surface.radius * bend * bend / 4 : 0);
}

// What hull() spans between two spheres has its vertices on those, and so a little inside its own surface.
static void enter_hull(Contest *c) {
    const Proposal *balls[2];
    int count = 0;
    EACH (next, c->beside) {
        const Proposal *other = &c->l->labels.at[next->index].is;
        if (other->surface.kind == SURFACE_SPHERE && other->proved && count < 2) balls[count++] = other;
    }
    if (count < 2) return;
    const Surface *a = &balls[0]->surface, *b = &balls[1]->surface;
    const Vec3 axis = sub(b->frame.origin, a->frame.origin);
    const bool equal = fabs(b->radius - a->radius) < c->l->errors.noise;
    if (!(norm(axis) > fabs(b->radius - a->radius) + c->l->errors.noise)) return;
    const double angle = equal ? 0 : asin((b->radius - a->radius) / norm(axis));
    const Surface hull = {equal ? SURFACE_CYLINDER : SURFACE_CONE, frame_about(a->frame.origin, unit(axis)),
                          a->radius / cos(angle), .angle = angle};
    enter_priced(c, &(Proposal){hull, balls[0]->sense, .price = surface_price(c->l, 1), .span = max_span(c->l),
                                .sag = greater(balls[0]->sag, balls[1]->sag), .proved = true, .drawn = true});
}

void enter_cut_surfaces(Contest *c) {
    bool may_be_cut = false;
    EACH (f, c->facets) {
        const Evidence *w = &c->l->evidence[*f];
        may_be_cut |= w->at_edge && w->continues && w->polygon;
    }
    for (int k = 0; k < CURVED_KIND_COUNT && may_be_cut && !is_decided(c); k++) enter_from_uncut(c, CURVED_KINDS[k]);
    if (c->all.count > 2 && !is_decided(c)) enter_hull(c);
}
