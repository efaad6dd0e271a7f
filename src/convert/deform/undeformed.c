// Reads the part as it was, and makes sure that its mesh is the deformed one's.
#include "base/file.h"
#include "convert/deform/parts.h"
#include "exchange/kernel/kernel.h"
#include "exchange/kernel/split.h"
#include "products/report/outcome.h"

#include <string.h>

static const size_t MOST_BYTES = (size_t)1 << 33;
// As a share of the size. It is well below what a solver gets right, and needs no more poles than there are nodes.
static const double ACCURACY = 4e-6;

static bool is_step(Bytes bytes) {
    static const char mark[] = "ISO-10303-21";
    return strncmp(bytes.at + strspn(bytes.at, " \t\r\n\xEF\xBB\xBF"), mark, sizeof mark - 1) == 0;
}

static Status read_one(Run *run, Arena *file, const char *path, Unit unit, Undeformed *part) {
    Bytes bytes;
    TRY(file_read(run, file, path, MOST_BYTES, &bytes));
    const bool step = is_step(bytes);
    const char **known = step ? &part->step_path : &part->mesh_path;
    if (*known)
        return MISUSE(run, "%s is a %s too; give one mesh, and at most one STEP file", *known,
                      step ? "STEP file" : "mesh");
    *known = path;
    if (step) return kernel_import(run, bytes, &part->model);
    const int warnings = run->warnings.count; // the deformed mesh has had the same ones
    TRY(soup_parse(run, run->arena, bytes, unit, kernel_split, &part->before));
    run->warnings.count = warnings;
    return STATUS_OK;
}

static Status concerning(Run *run, const char *path, Status status) {
    if (status != STATUS_OK) run_set_error(run, "--undeformed %s: %s", path, run->error);
    return status;
}

static bool all_among(const int *some, const int *others, int count) {
    int found = 0;
    for (int i = 0; i < count; i++) {
        bool there = false;
        for (int k = 0; k < count; k++) there |= some[i] == others[k];
        found += there;
    }
    return found == count;
}

static Status compare_meshes(Run *run, const Soup *before, const Soup *after) {
    const int triangles = after->corners.count / 3;
    if (before->corners.count != after->corners.count)
        return FAIL(run, "it has %d triangles, and the deformed mesh has %d", before->corners.count / 3, triangles);
    if (before->points.count != after->points.count)
        return FAIL(run, "it has %d nodes, and the deformed mesh has %d", before->points.count, after->points.count);
    for (int c = 0; c < after->corners.count; c += 3) {
        const int *was = before->corners.at + c, *is = after->corners.at + c;
        if (memcmp(was, is, 3 * sizeof *is) == 0) continue;
        if (c / 3 + 1 == triangles || !all_among(was, is, 6) || !all_among(is, was, 6))
            return FAIL(run,
                        "triangle %d joins other nodes than in the deformed mesh; both must list the same triangles in "
                        "the same order",
                        c / 3 + 1);
        c += 3; // a quadrangle, cut along its other diagonal
    }
    return STATUS_OK;
}

static Status recognise(Run *run, const Config *config, Outcome *outcome, Undeformed *part) {
    Outcome reference = {.model.name = outcome->model.name};
    const int warnings = run->warnings.count;
    TRY(convert_soup(run, &part->before, NULL, config, &reference));
    if (!reference.late) run->warnings.count = warnings; // the deformed mesh has the same damage
    part->model = reference.model;
    outcome->late = reference.late;
    outcome->unmet = reference.unmet;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) outcome->seconds[stage] += reference.seconds[stage];
    return STATUS_OK;
}

Status read_undeformed(Run *run, const Soup *deformed, const Config *config, Outcome *outcome, Undeformed *part) {
    *part = (Undeformed){.after = deformed->points.at};
    EACH (path, outcome->undeformed) {
        Arena file = {0};
        const Status status = read_one(run, &file, *path, (Unit)config->input.units, part);
        arena_free(&file);
        TRY(concerning(run, *path, status));
    }
    if (!part->mesh_path)
        return concerning(
            run, part->step_path,
            MISUSE(run,
                   "a STEP file does not say where the nodes were; give --undeformed again, with the undeformed mesh"));
    TRY(concerning(run, part->mesh_path, compare_meshes(run, &part->before, deformed)));
    Box box = box_empty();
    EACH (point, part->before.points) box_include(&box, *point);
    part->size = box_diagonal(&box);
    // A mesh of round numbers looks more coarsely rounded than it is, so the finer of the two is believed.
    const double rounding = 2 * lesser(part->before.precision, deformed->precision);
    part->accuracy = config->input.tolerance > 0 ? config->input.tolerance : greater(ACCURACY * part->size, rounding);
    return part->step_path ? STATUS_OK : concerning(run, part->mesh_path, recognise(run, config, outcome, part));
}
