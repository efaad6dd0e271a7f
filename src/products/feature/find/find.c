#include "products/feature/find/find.h"

#include "model/move.h"
#include "products/feature/find/candidates.h"
#include "products/feature/find/import.h"
#include "products/feature/recipe/read.h"
#include "products/feature/recipe/store.h"

// A body with more is imported as it is.
enum { MOST_FACES = 2000 };
// Faces closer than this share of the part's size count as one in a boolean operation.
static const double FUZZ = 1e-6;
// Of the time, these shares may be gone when the search ends, and when the holes are off an import.
static const double SEARCH_SHARE = 0.78, IMPORT_SHARE = 0.92;
// A feature that takes more than this share of history.seconds has hung, and more for each face of the body.
static const double STEP_SHARE = 0.03, STEP_SHARE_A_FACE = 5e-4;
// OpenCASCADE cannot be stopped while it tessellates a face, for about these seconds times the square of its wires.
static const double WIRE_SECONDS = 7e-6;
// A rib is thinner than this share of its height and its length.
static const double RIB_THICKNESS = 0.5;

// A solid with its cavities.
typedef struct {
    Model model;
    Ints faces; // their places in the report, from 0
} Solid;

typedef LIST(Solid) Solids;

static Solids solids_of(Arena *arena, const Model *model) {
    Solids solids = {0};
    int *solid_of = NEW(arena, int, model->shells.count);
    for (int cavities = 0; cavities < 2; cavities++)
        for (int s = 0, first = 0; s < model->shells.count; first += model->shells.at[s++].faces.count) {
            Shell shell = model->shells.at[s];
            if ((shell.cavity_of >= 0) != cavities) continue;
            solid_of[s] = cavities ? solid_of[shell.cavity_of] : solids.count;
            if (!cavities) PUSH(arena, solids, (Solid){.model.name = model->name});
            Solid *solid = &solids.at[solid_of[s]];
            shell.cavity_of = cavities - 1;
            shell.repeats = false;
            PUSH(arena, solid->model.shells, shell);
            for (int f = 0; f < shell.faces.count; f++) PUSH(arena, solid->faces, first + f);
        }
    return solids;
}

static bool is_worth_a_look(const Run *run, const Builder *builder, const Solid *solid) {
    double seconds = 0;
    EACH (shell, solid->model.shells)
        EACH (face, shell->faces) seconds += WIRE_SECONDS * squared(face->wires.count);
    return solid->faces.count <= MOST_FACES && work_seconds(builder) + seconds < builder->until &&
           !is_past(run->deadlines.end - seconds);
}

// A thin addition with a slanted side, of whose flat sides one shows at least.
static bool is_rib(const Part *part, const Account *account, int f) {
    const Feature *feature = &account->features.at[f];
    if (!f || feature->kind != FEATURE_EXTRUDE || feature->operation != OPERATION_ADD) return false;
    Box box = box_empty();
    bool slanted = false;
    EACH (segment, feature->sketch.profiles.at->at[0]) {
        const Vec3 along = unit(sub(segment_end(segment), segment->points.at[0]));
        slanted |= segment->kind == SEGMENT_LINE && fabs(along.x * along.y) > sin(TANGENT_ANGLE);
        box_include(&box, segment_end(segment));
    }
    bool shows = false;
    for (int k = 0; k < part->faces.count && !shows; k++) {
        const PartFace *face = &part->faces.at[k];
        shows = account->found.makers.at[k] == f &&
                fabs(dot(outward_normal(face->face, face->centre), feature->sketch.plane.z)) > cos(TANGENT_ANGLE);
    }
    const double breadth = lesser(box.high.x - box.low.x, box.high.y - box.low.y);
    return slanted && shows && feature->size[SIZE_DEPTH] < RIB_THICKNESS * breadth;
}

static void append_body(Arena *arena, History *history, const Solid *solid, const Part *part, const Account *account) {
    const int first = history->features.count, body = ++history->solids;
    for (int f = 0; f < account->features.count; f++) {
        Feature feature = account->features.at[f];
        feature.body = body;
        feature.rib = part && is_rib(part, account, f);
        feature.faces = feature.sources = (Ints){0};
        EACH (source, account->features.at[f].sources) PUSH(arena, feature.sources, first + *source);
        PUSH(arena, history->features, feature);
        Feature *kept = &history->features.at[first + f];
        kept->name = plain_name(arena, &history->features, kept);
    }
    for (int f = 0; f < solid->faces.count; f++) {
        const int maker = first + account->found.makers.at[f];
        history->makers.at[solid->faces.at[f]].feature = maker;
        PUSH(arena, history->features.at[maker].faces, solid->faces.at[f] + 1);
    }
    history->deviation = greater(history->deviation, account->found.deviation);
}

static void measure_parametric(const Model *model, History *history) {
    double all = 0, imported = 0;
    const Maker *maker = history->makers.at;
    EACH (shell, model->shells)
        EACH (face, shell->faces) {
            all += face->area;
            imported += history->features.at[maker++->feature].step ? face->area : 0;
        }
    history->parametric = 1 - imported / all;
}

// A copy that points to nothing of the search's. It is read from the text that was replayed, so it has those digits.
static Account kept(Run *run, const Workbench *bench, Account account) {
    History history = bench->blank;
    history.features = account.features;
    cJSON *json = cJSON_Parse(history_brief(bench->run->arena, &history));
    account.complete = read_history(run, json, &history) == STATUS_OK;
    cJSON_Delete(json);
    const Ints makers = account.found.makers;
    account.features = history.features;
    account.found = (Findings){{COPY(run->arena, makers.at, makers.count), makers.count, makers.count},
                               .deviation = account.found.deviation};
    return account;
}

// `seconds` is what the body may take in all.
static Account account_for(Run *run, Workbench bench, double seconds) {
    Arena memory = {0};
    bench.run = &(Run){.arena = &memory, .scratch = run->scratch, .deadlines = run->deadlines};
    Builder *builder = bench.builder;
    const double start = work_seconds(builder), until = builder->until;
    EACH (face, bench.part->faces) bench.blank.rough |= face->freeform;
    if (bench.blank.rough) bench.step_seconds = INFINITY; // splines are slow at best
    builder->until = start + SEARCH_SHARE * seconds;
    Account account = explain_body(&bench);
    builder->until = start + IMPORT_SHARE * seconds;
    if (!account.complete) account = import_dressed(&bench);
    builder->until = until;
    account = account.complete ? kept(run, &bench, account) : (Account){0};
    arena_free(&memory);
    return account;
}

void find_features(Run *run, Builder *builder, const Model *model, Scale scale, const HistoryConfig *config,
                   History *history, Parts *parts) {
    Arena *arena = run->arena;
    const double near = model_near(model, scale);
    *history = (History){.name = model->name,
                         .placement = natural_frame(model, scale, near),
                         .fuzz = pow(10, round(log10(FUZZ * scale.size)))};
    Workbench bench = {run, builder, .blank = *history,
                       .limit = greater(config->tolerance * scale.size, scale.tolerance)};
    const Frame inverse = frame_inverse(&history->placement);
    const Model local = model_moved(arena, model, &inverse);
    const Solids solids = solids_of(arena, &local);
    int left = 0;
    EACH (solid, solids) left += solid->faces.count;
    history->makers.at = NEW(arena, Maker, history->makers.count = history->makers.capacity = left);
    EACH (solid, solids) {
        // A small body takes more than its share, if it needs it.
        const double share = sqrt((double)solid->faces.count / left);
        Part part;
        Account account = {0};
        bench.part = NULL;
        if (is_worth_a_look(run, builder, solid) &&
            part_survey(run, &solid->model, scale.size, near, &part) == STATUS_OK) {
            for (int f = 0; f < part.faces.count; f++) part.faces.at[f].index = solid->faces.at[f];
            bench.part = &part;
            bench.step_seconds = (STEP_SHARE + STEP_SHARE_A_FACE * part.faces.count) * config->seconds;
            account = account_for(run, bench, share * (builder->until - work_seconds(builder)));
            PUSH(arena, *parts, part);
        }
        if (!account.complete) account = import_whole(arena, &solid->model);
        append_body(arena, history, solid, bench.part, &account);
        left -= solid->faces.count;
    }
    measure_parametric(model, history);
}
