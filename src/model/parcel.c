#include "model/parcel.h"

#include <string.h>

void carry_bytes(Parcel *parcel, void *bytes, size_t size) {
    if (parcel->unpacking)
        memcpy(bytes, parcel->bytes.at + parcel->used, size);
    else
        memcpy(text_extend(&parcel->bytes, size), bytes, size);
    parcel->used += size;
}

void *carry_items(Parcel *parcel, const void *at, int count, size_t size) {
    if (!at) return NULL;
    void *items = parcel->unpacking ? arena_take(parcel->bytes.arena, (size_t)count, size) : (void *)at;
    carry_bytes(parcel, items, (size_t)count * size);
    return items;
}

void carry_text(Parcel *parcel, const char **text) {
    if (!*text) return;
    const char *characters = parcel->unpacking ? parcel->bytes.at + parcel->used : *text;
    CARRY(parcel, *text, (int)strlen(characters) + 1);
}

static void carry_basis(Parcel *parcel, Basis *basis) { CARRY(parcel, basis->knots, basis->count + basis->degree + 1); }

static void carry_spline(Parcel *parcel, Spline *spline) {
    carry_basis(parcel, &spline->basis);
    CARRY(parcel, spline->poles, spline->basis.count);
}

static void carry_sheet(Parcel *parcel, Sheet *sheet) {
    carry_basis(parcel, &sheet->u);
    carry_basis(parcel, &sheet->v);
    CARRY(parcel, sheet->poles, sheet->u.count * sheet->v.count);
    PointTree *tree = &sheet->landmarks;
    CARRY(parcel, tree->points, tree->count);
    CARRY(parcel, tree->order, tree->count);
    CARRY(parcel, tree->axis, tree->count);
    CARRY(parcel, sheet->landmark_at, tree->count);
}

static void carry_face(Parcel *parcel, Face *face) {
    if (surface_is_freeform(&face->surface)) carry_sheet(parcel, (Sheet *)CARRY(parcel, face->surface.sheet, 1));
    carry_text(parcel, &face->reason);
    CARRY_LIST(parcel, face->wires);
    EACH (wire, face->wires) {
        CARRY_LIST(parcel, *wire);
        EACH (use, *wire) carry_spline(parcel, &use->pcurve);
    }
}

void carry_model(Parcel *parcel, Model *model) {
    carry_text(parcel, &model->name);
    CARRY_LIST(parcel, model->shells);
    EACH (shell, model->shells) {
        carry_text(parcel, &shell->name);
        CARRY_LIST(parcel, shell->vertices);
        CARRY_LIST(parcel, shell->edges);
        EACH (edge, shell->edges)
            if (edge->curve.kind == CURVE_SPLINE) carry_spline(parcel, &edge->curve.spline);
        CARRY_LIST(parcel, shell->threads);
        CARRY_LIST(parcel, shell->faces);
        EACH (face, shell->faces) carry_face(parcel, face);
    }
}
