#include "products/report/outcome.h"

#include <string.h>

void judge_outcome(Run *run, const Config *config, Outcome *outcome) {
    double since = steady_seconds();
    Doubts known = {0};
    EACH (box, outcome->left_out) PUSH(run->arena, known, (Doubt){DOUBT_LEFT_OUT, *box, box_diagonal(box), {0}});
    Box rest = box_empty();
    EACH (corner, outcome->remainder) box_include(&rest, *corner);
    if (outcome->without_model && outcome->remainder.count)
        PUSH(run->arena, known, (Doubt){DOUBT_FACETS, rest, box_diagonal(&rest), {0}});
    const ArenaMark start = arena_mark(run->scratch);
    Gauging *gauging = gauging_new(run, &outcome->model, outcome->scale);
    outcome->judgement = judge_model(run, &outcome->model, outcome->bodies, outcome->scale, config, known,
                                     (SolidVisitor){gauge_solid, gauging});
    outcome->dimensions = gauging_result(run, gauging);
    arena_rewind(run->scratch, start);
    charge(run, outcome->seconds, STAGE_CHECK, 1, &since);
}

Totals model_totals(const Model *model) {
    Totals totals = {0};
    double area = 0, facet_area = 0;
    EACH (shell, model->shells) {
        totals.solids += shell->closed && shell->cavity_of < 0;
        totals.open_shells += !shell->closed;
        totals.volume += shell->closed ? shell->volume : 0;
        EACH (face, shell->faces) {
            totals.max_gap = greater(totals.max_gap, face->gap);
            totals.faces[face_type(face)]++;
            totals.max_deviation = greater(totals.max_deviation, face->deviation);
            area += face->area;
            facet_area += face->reason ? face->area : 0;
        }
    }
    totals.facet_area_fraction = area > 0 ? facet_area / area : 0;
    return totals;
}

static void add_fallbacks(Arena *arena, const Shell *shell, Fallbacks *fallbacks) {
    int *sets = sets_new(arena, shell->faces.count), *facet_at = ints_filled(arena, shell->edges.count, -1);
    int *entry = ints_filled(arena, shell->faces.count, -1);
    for (int f = 0; f < shell->faces.count; f++)
        EACH (wire, shell->faces.at[f].wires)
            for (int i = 0; i < wire->count && shell->faces.at[f].reason; i++) {
                const int other = facet_at[wire->at[i].edge];
                if (other >= 0 && strcmp(shell->faces.at[other].reason, shell->faces.at[f].reason) == 0)
                    sets_join(sets, f, other);
                facet_at[wire->at[i].edge] = f;
            }
    for (int f = 0; f < shell->faces.count; f++) {
        const Face *face = &shell->faces.at[f];
        if (!face->reason) continue;
        if (sets_root(sets, f) == f) {
            entry[f] = fallbacks->count;
            PUSH(arena, *fallbacks, (Fallback){face->reason, 0, 0, box_empty()});
        }
        Fallback *fallback = &fallbacks->at[entry[sets_root(sets, f)]];
        fallback->facets++;
        fallback->area += face->area;
        EACH (use, face->wires.at[0]) box_include(&fallback->box, shell->vertices.at[coedge_start(shell, use)].point);
    }
}

Fallbacks model_fallbacks(Arena *arena, const Model *model) {
    Fallbacks found = {0}, sorted = {0};
    EACH (shell, model->shells) add_fallbacks(arena, shell, &found);
    Ranked *order = NEW(arena, Ranked, found.count);
    for (int i = 0; i < found.count; i++) order[i] = (Ranked){-found.at[i].area, i};
    sort_ranked(order, found.count);
    for (int i = 0; i < found.count; i++) PUSH(arena, sorted, found.at[order[i].index]);
    return sorted;
}
