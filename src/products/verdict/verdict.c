#include "products/verdict/verdict.h"

#include "base/parallel.h"
#include "brep/check/crossings.h"
#include "products/verdict/findings.h"

// A scan is too coarse for its faces if less of its area than this lies away from their edges, or its points are
// farther apart than the second share of its size.
static const double LEAST_CLEAR = 0.3, WIDEST_SPACING = 0.04;

typedef struct {
    Model *model;
    const Body *bodies;
    Scale scale;
    const Config *config;
    Groups solids;   // each outer shell with its cavities
    int *first_face; // of each shell, counted through the model
    Deviations *deviations;
    Doubts *doubts; // of each solid
    SolidVisitor visitor;
} Assessment;

// Findings of one kind on faces that meet are one doubt. A distance is placed where it is largest.
static void gather(Arena *arena, const Findings *findings, const Locator *locator, int first_face, Doubts *doubts) {
    const Shell *shell = findings->shell;
    for (DoubtKind kind = 0; kind < DOUBT_KINDS && findings->list.count; kind++) {
        const ArenaMark start = arena_mark(findings->arena);
        bool *found = NEW(findings->arena, bool, shell->faces.count);
        int *place = sets_new(findings->arena, shell->faces.count);
        int *entry = ints_filled(findings->arena, shell->faces.count, -1);
        EACH (finding, findings->list) found[finding->face] |= finding->kind == kind;
        for (int e = 0; e < shell->edges.count; e++)
            if (found[locator->sides[e][0]] && found[locator->sides[e][1]])
                sets_join(place, locator->sides[e][0], locator->sides[e][1]);
        EACH (finding, findings->list) {
            if (finding->kind != kind) continue;
            int *index = &entry[sets_root(place, finding->face)];
            if (*index < 0) {
                *index = doubts->count;
                PUSH(arena, *doubts, (Doubt){.kind = kind, .box = finding->box});
            }
            Doubt *doubt = &doubts->at[*index];
            if (finding->distance > doubt->size && doubt_has_distance(kind)) {
                doubt->size = finding->distance;
                doubt->box = finding->box;
            } else if (!doubt_has_distance(kind)) {
                box_include(&doubt->box, finding->box.low);
                box_include(&doubt->box, finding->box.high);
                doubt->size = box_diagonal(&doubt->box);
            }
        }
        for (int f = 0; f < shell->faces.count; f++)
            if (found[f]) PUSH(arena, doubts->at[entry[sets_root(place, f)]].faces, first_face + f + 1);
        arena_rewind(findings->arena, start);
    }
}

typedef struct {
    Run *run;
    Findings *findings;
    const Locator *own;
    const Locator *const *locators;
    const Box *box;
    double tolerance;
} Neighbourhood;

static Box shell_box(const void *locators, int i) {
    const BoxTree *faces = &((const Locator *const *)locators)[i]->faces;
    return faces->boxes[faces->centres.count / 2];
}

static void cross_shell(void *context, int i) {
    const Neighbourhood *near = context;
    const Box box = shell_box(near->locators, i);
    if (!boxes_overlap(&box, near->box)) return;
    const Crossings crossings = find_crossings(near->run, near->own, near->locators[i], near->tolerance);
    EACH (crossing, crossings) find_at(near->findings, DOUBT_CROSSING, crossing->face, (Departure){0, crossing->at});
}

static Status assess_solid(Run *run, void *context, int solid) {
    const Assessment *a = context;
    const ArenaMark start = arena_mark(run->scratch);
    const Ints shells = group_at(&a->solids, solid);
    const Locator **locators = NEW(run->scratch, const Locator *, shells.count);
    for (int i = 0; i < shells.count; i++) {
        const int s = shells.at[i];
        locators[i] = locator_build(run->scratch, &a->model->shells.at[s], a->bodies ? samples_for(&a->bodies[s]) : 0);
    }
    const BoxTree tree = box_tree_build(run->scratch, locators, shells.count, shell_box, NULL);
    for (int i = 0; i < shells.count; i++) {
        const ArenaMark before = arena_mark(run->scratch);
        const int s = shells.at[i];
        Shell *shell = &a->model->shells.at[s];
        const Body *body = a->bodies ? &a->bodies[s] : NULL;
        const Scale scale = body ? body_scale(body, a->scale) : a->scale;
        a->deviations[s] = measure_deviations(run, body, scale, locators[i]);
        for (int f = 0; f < shell->faces.count; f++)
            shell->faces.at[f].deviation = a->deviations[s].of_face[f].vertex.distance;
        Findings findings = {.arena = run->scratch,
                             .shell = shell,
                             .faces = a->deviations[s].of_face,
                             .vertices = a->deviations[s].of_vertex};
        weigh_distances(&findings, body, scale, &a->config->check);
        weigh_forms(&findings, scale, &a->config->fit);
        const Box box = shell_box(locators, i);
        Neighbourhood near = {run, &findings, locators[i], locators, &box, body ? body->precision : scale.tolerance};
        if (shell->closed) box_tree_visit(&tree, &box, cross_shell, &near);
        gather(run->arena, &findings, locators[i], a->first_face[s], &a->doubts[solid]);
        arena_rewind(run->scratch, before);
    }
    a->visitor.visit(run, a->visitor.context, locators, shells.count);
    arena_rewind(run->scratch, start);
    return STATUS_OK;
}

// That it is too coarse is the cause of graver doubts, and so a warning too.
static void doubt_scan(Run *run, const Body *body, const Scatter *scatter, Doubts *doubts) {
    EACH (place, scatter->assumed)
        if (place->kind == PLACE_BASE)
            PUSH(run->scratch, *doubts, (Doubt){DOUBT_UNSEEN, place->box, box_diagonal(&place->box), {0}});
    const Doubt sparse = {DOUBT_SPARSE, mesh_box(&body->mesh), body->grain.spacing, {0}};
    if (scatter->clear >= LEAST_CLEAR && sparse.size <= WIDEST_SPACING * box_diagonal(&sparse.box)) return;
    PUSH(run->scratch, *doubts, sparse);
    WARN(run, "%s. %s", doubt_text(run->arena, &sparse), doubt_remedy(&sparse, true));
}

static Doubts in_order(Arena *arena, Arena *scratch, Doubts doubts) {
    Ranked *order = NEW(scratch, Ranked, doubts.count);
    for (int i = 0; i < doubts.count; i++) order[i] = (Ranked){-doubts.at[i].size, i};
    sort_ranked(order, doubts.count);
    Doubts sorted = {0};
    for (DoubtKind kind = 0; kind < DOUBT_KINDS; kind++)
        for (int i = 0; i < doubts.count; i++)
            if (doubts.at[order[i].index].kind == kind) PUSH(arena, sorted, doubts.at[order[i].index]);
    return sorted;
}

Judgement judge_model(Run *run, Model *model, const Body *bodies, Scale scale, const Config *config, Doubts known,
                      SolidVisitor visitor) {
    const ArenaMark start = arena_mark(run->scratch);
    const int count = model->shells.count;
    int *outer = NEW(run->scratch, int, count), *first_face = NEW(run->scratch, int, count + 1);
    for (int s = 0; s < count; s++) {
        outer[s] = model->shells.at[s].cavity_of < 0 ? s : model->shells.at[s].cavity_of;
        first_face[s + 1] = first_face[s] + model->shells.at[s].faces.count;
    }
    Assessment a = {model,
                    bodies,
                    scale,
                    config,
                    groups_by_key(run->scratch, outer, count, count),
                    first_face,
                    NEW(run->arena, Deviations, count),
                    NEW(run->scratch, Doubts, count),
                    visitor};
    in_parallel(run, count, assess_solid, &a);
    Judgement judgement = {.deviations = a.deviations};
    for (int s = 0; s < count; s++) {
        EACH (doubt, a.doubts[s]) PUSH(run->scratch, known, *doubt);
        for (int f = 0; f < model->shells.at[s].faces.count; f++) {
            const FaceDeviation *face = &a.deviations[s].of_face[f];
            if (face->vertex.distance > judgement.vertex.distance) judgement.vertex = face->vertex;
            if (face->point.distance > judgement.point.distance) judgement.point = face->point;
        }
    }
    for (int s = 0; s < count && bodies; s++) {
        const Box box = bodies[s].shapeless ? mesh_box(&bodies[s].mesh) : box_empty();
        if (bodies[s].shapeless) PUSH(run->scratch, known, (Doubt){DOUBT_SHAPELESS, box, box_diagonal(&box), {0}});
        if (!is_scan(&bodies[s])) continue;
        const Scatter scatter = measure_scatter(run, &bodies[s], &model->shells.at[s], &a.deviations[s], first_face[s]);
        add_scatter(run->arena, &judgement.scatter, &scatter);
        doubt_scan(run, &bodies[s], &scatter, &known);
    }
    judgement.doubts = in_order(run->arena, run->scratch, known);
    arena_rewind(run->scratch, start);
    return judgement;
}
