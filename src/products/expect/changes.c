#include "products/expect/changes.h"

#include "base/groups.h"
#include "base/text.h"

enum { REMARKS_IN_A_LINE = 4 }; // more are only counted, so that a line can be read

typedef struct {
    int from, to;
} Contact;

typedef LIST(Contact) Contacts;

// Each comes both ways.
static Contacts contacts_of(Arena *arena, const Model *model, int *face_count) {
    Contacts contacts = {0};
    int f = 0;
    EACH (shell, model->shells) {
        int *first_user = ints_filled(arena, shell->edges.count, NO_FACE);
        EACH (face, shell->faces) {
            EACH (wire, face->wires)
                EACH (use, *wire) {
                    if (first_user[use->edge] == NO_FACE) first_user[use->edge] = f;
                    if (first_user[use->edge] == f) continue;
                    PUSH(arena, contacts, (Contact){f, first_user[use->edge]});
                    PUSH(arena, contacts, (Contact){first_user[use->edge], f});
                }
            f++;
        }
    }
    *face_count = f;
    return contacts;
}

// For each remark, a face that stands for its change, or `*faces` for what is left over.
static int *changes_of(Arena *arena, const Model *model, int *sets, Remarks remarks, int *faces) {
    const Contacts contacts = contacts_of(arena, model, faces);
    const int rest = *faces;
    bool *changed = NEW(arena, bool, *faces);
    EACH (remark, remarks)
        if (remark->kind == REMARK_SURFACE && remark->face != NO_FACE) changed[sets_root(sets, remark->face)] = true;
    int *changes = sets_new(arena, *faces + 1), *cause = ints_filled(arena, *faces, rest);
    EACH (contact, contacts) {
        const int from = sets_root(sets, contact->from), to = sets_root(sets, contact->to);
        if (changed[from] && changed[to]) sets_join(changes, from, to);
        if (changed[from] && from < cause[to]) cause[to] = from;
    }
    int *keys = NEW(arena, int, remarks.count);
    for (int r = 0; r < remarks.count; r++) {
        const int set = remarks.at[r].face == NO_FACE ? rest : sets_root(sets, remarks.at[r].face);
        keys[r] = sets_root(changes, set == rest || changed[set] ? set : cause[set]);
    }
    return keys;
}

void add_changes(Arena *arena, const Model *model, int *sets, Remarks remarks, Differences *differences) {
    if (!remarks.count) return;
    int faces = 0;
    const int *keys = changes_of(arena, model, sets, remarks, &faces);
    const Groups changes = groups_by_key(arena, keys, remarks.count, faces + 1);
    for (int change = 0; change < changes.count; change++) {
        const Ints said = group_at(&changes, change);
        Text line = {.arena = arena};
        for (int i = 0; i < min_int(said.count, REMARKS_IN_A_LINE); i++)
            text_add(&line, "%s%s", i ? "; " : "", remarks.at[said.at[i]].text);
        if (said.count > REMARKS_IN_A_LINE) text_add(&line, "; and %d more with these", said.count - REMARKS_IN_A_LINE);
        if (said.count) PUSH(arena, *differences, line.at);
    }
}
