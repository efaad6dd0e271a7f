#include "brep/check/file.h"

#include "base/parallel.h"
#include "brep/check/exchange.h"
#include "exchange/write.h"

// A reader is quick with so many shells at a time. A file of a few lots is still read as it is.
enum { SHELLS_PER_LOT = 50, MOST_UNPARTED = 4 * SHELLS_PER_LOT };

bool needs_file_check(const Model *model, Scale scale, CadFormat format) {
    if (format == FORMAT_STEP) return false;
    EACH (shell, model->shells)
        EACH (face, shell->faces)
            if (is_delicate(shell, face, scale)) return true;
    return false;
}

static Status check_bytes(Run *run, const Model *model, Scale scale, const CheckConfig *config, Bytes file,
                          CadFormat format) {
    ReadBack found;
    TRY(kernel_read(run, file, format, &found));
    int solids = 0;
    double volume = 0, gap = config->max_gap * scale.size;
    bool closed = true;
    EACH (shell, model->shells) {
        EACH (vertex, shell->vertices) gap = greater(gap, vertex->tolerance);
        solids += shell->closed && shell->cavity_of < 0;
        volume += shell->closed ? shell->volume : 0;
        closed &= shell->closed;
    }
    if (!found.valid) return FAIL(run, "read back, the result is not valid");
    if (found.untessellated) return FAIL(run, "read back, a face of the result cannot be tessellated");
    if (found.gap > READ_GAP * gap) return FAIL(run, "read back, the result has a gap of %.2g mm", found.gap);
    if (closed && !found.closed) return FAIL(run, "read back, the result is not closed");
    if (closed && found.solids != solids)
        return FAIL(run, "read back, the result has %d solids, not %d", found.solids, solids);
    if (closed && fabs(found.volume - volume) > VOLUME_SLACK * volume)
        TRY(kernel_read_volume(run, file, format, &found.volume));
    if (closed && fabs(found.volume - volume) > VOLUME_SLACK * volume)
        return FAIL(run, "read back, the result has a volume of %g, not %g", found.volume, volume);
    return STATUS_OK;
}

typedef struct {
    const Model *model;
    Scale scale;
    const Config *config;
    CadFormat format;
} Lots;

// A cavity brings its solid along. A repeated body is left out unless its original is in the lot.
static Model lot_of(Arena *arena, const Model *model, int first, int end) {
    Model lot = {.name = model->name};
    Ints sources = {0};
    for (int s = first; s < end; s++) {
        const Shell *shell = &model->shells.at[s];
        const int needed = shell->repeats ? shell->original : shell->cavity_of >= 0 ? shell->cavity_of : s;
        int place = 0;
        while (place < sources.count && sources.at[place] != needed) place++;
        if (place == sources.count && shell->repeats) continue;
        if (place == sources.count) {
            PUSH(arena, sources, needed);
            PUSH(arena, lot.shells, model->shells.at[needed]);
        }
        if (needed == s) continue;
        Shell copy = *shell;
        *(shell->repeats ? &copy.original : &copy.cavity_of) = place;
        PUSH(arena, sources, s);
        PUSH(arena, lot.shells, copy);
    }
    return lot;
}

static Status check_lot(Run *run, void *context, int index) {
    const Lots *lots = context;
    if (is_past(run->deadlines.end)) return FAIL(run, "the time limit ended the reading back of its bodies");
    const ArenaMark start = arena_mark(run->arena);
    const int first = index * SHELLS_PER_LOT;
    const Model lot =
        lot_of(run->arena, lots->model, first, min_int(first + SHELLS_PER_LOT, lots->model->shells.count));
    Bytes file;
    if (lot.shells.count) TRY(write_cad(run, &lot, lots->format, &lots->config->output, &file));
    if (lot.shells.count) TRY(check_bytes(run, &lot, lots->scale, &lots->config->check, file, lots->format));
    arena_rewind(run->arena, start);
    return STATUS_OK;
}

Status check_file(Run *run, const Model *model, Scale scale, const Config *config, Bytes file, CadFormat format) {
    if (model->shells.count <= MOST_UNPARTED) return check_bytes(run, model, scale, &config->check, file, format);
    return in_parallel(run, 1 + model->shells.count / SHELLS_PER_LOT, check_lot, &(Lots){model, scale, config, format});
}
