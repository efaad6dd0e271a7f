#include "products/report/preview.h"

#include "base/json.h"
#include "products/report/preview_scene.h"
#include "products/report/report.h"

#include <string.h>

// The build makes this of the files in preview_page/.
extern const char PREVIEW_PAGE[];
static const char DATA_MARK[] = "<!-- data -->";

// What the page needs besides the report. A shell's faces end where those of the next begin.
static const char *scene_json(Arena *arena, const Outcome *outcome, const PreviewScene *scene) {
    const Model *model = &outcome->model;
    cJSON *json = cJSON_CreateObject();
    json_add_vector(json, "centre", scene->centre);
    json_add_vector(json, "farthestVertex", outcome->judgement.vertex.at);
    json_add_vector(json, "farthestPoint", outcome->judgement.point.at);
    cJSON_AddNumberToObject(json, "radius", scene->radius);
    cJSON_AddNumberToObject(json, "deflection", scene->deflection);
    cJSON_AddNumberToObject(json, "meshSpacing", scene->spacing);
    cJSON *shells = cJSON_AddArrayToObject(json, "shells");
    int end = 0;
    EACH (shell, model->shells) {
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddStringToObject(entry, "name",
                                (shell->cavity_of < 0 ? shell : &model->shells.at[shell->cavity_of])->name);
        cJSON_AddNumberToObject(entry, "end", end += shell->faces.count);
        cJSON_AddItemToArray(shells, entry);
    }
    const char *text = json_text(arena, json, false);
    cJSON_Delete(json);
    return text;
}

static Bytes fill_page(Run *run, Arena *arena, const Outcome *outcome, const PreviewScene *scene) {
    const char *mark = strstr(PREVIEW_PAGE, DATA_MARK);
    Text page = {.arena = arena};
    text_add(&page, "%.*s", (int)(mark - PREVIEW_PAGE), PREVIEW_PAGE);
    pack_json(&page, "report", report_json(run, outcome, false));
    pack_json(&page, "scene", scene_json(arena, outcome, scene));
    pack_floats(&page, "solid-points", scene->solid.points);
    pack_bytes(&page, "solid-normals", scene->solid.normals.at, (size_t)scene->solid.normals.count);
    pack_integers(&page, "solid-faces", scene->solid.faces);
    pack_integers(&page, "solid-corners", scene->solid.corners);
    pack_floats(&page, "mesh-points", scene->mesh.points);
    pack_floats(&page, "mesh-deviations", scene->mesh.deviations);
    pack_integers(&page, "mesh-corners", scene->mesh.corners);
    pack_integers(&page, "rim-sizes", scene->mesh.rim_sizes);
    pack_integers(&page, "rim-vertices", scene->mesh.rim_vertices);
    for (Layer layer = 0; layer <= LAYER_OPEN; layer++) pack_floats(&page, layer_name(layer), scene->edges[layer]);
    text_add(&page, "%s", mark + strlen(DATA_MARK));
    return (Bytes){arena_copy(run->arena, page.at, page.size + 1, 1), page.size};
}

Status report_preview(Run *run, const Outcome *outcome, Bytes *file) {
    Arena arena = {0};
    PreviewScene scene;
    const Status status = build_preview_scene(run, &arena, outcome, &scene);
    if (status == STATUS_OK) *file = fill_page(run, &arena, outcome, &scene);
    arena_free(&arena);
    return status;
}
