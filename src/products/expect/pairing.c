#include "products/expect/pairing.h"

#include "base/file.h"
#include "base/platform.h"

#include <string.h>

// How close an input is to a line's part: the higher the closer. Below these, a closeness counts the names that two
// paths have in common at their ends.
enum { UNRELATED, SAME_STEM_IF_MOVED = PATH_BYTES, SAME_STEM, SAME_PATH_IF_MOVED, SAME_FILE, SAME_PATH };

typedef struct {
    const char *path; // tidy
    const char *stem; // the same without the ending
    FileFacts facts;
} Name;

typedef struct {
    Name name;
    Name moved; // what the report would call it, if it was found in a folder
    bool in_folder;
} Input;

typedef struct {
    Arena *arena;
    LIST(Input) inputs;
    LIST(Name) parts;
    bool from_elsewhere; // none of the parts lies where the report says
} Sides;

const char *tidy_path(Arena *arena, const char *path) {
    Text text = {.arena = arena};
    if (!strspn(path, PATH_SEPARATORS)) text_add(&text, ".");
    while (*(path += strspn(path, PATH_SEPARATORS))) {
        const int length = (int)strcspn(path, PATH_SEPARATORS);
        if (length != 1 || *path != '.') text_add(&text, "/%.*s", length, path);
        path += length;
    }
    return text_as_utf8(arena, text_bytes(&text).at);
}

static Name name_of(Arena *arena, const char *path) {
    const char *tidy = tidy_path(arena, path),
               *stem = arena_format(arena, "%.*s", (int)(path_ending(tidy) - tidy), tidy);
    return (Name){tidy, stem, path_facts(path)};
}

static bool lies_in(const char *path, const char *folder) {
    const size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && path[length] == '/' && strncmp(path + length, "/../", 4) != 0;
}

static int common_names(const char *a, const char *b) {
    int count = 0;
    for (size_t i = strlen(a), k = strlen(b); i > 0 && k > 0 && a[--i] == b[--k];) count += a[i] == '/';
    return count;
}

typedef LIST(const char *) Folders;

// Adds each folder of the report that has a part with the path of this mesh below `folder`, give or take the ending.
// A folder is no copy of one that it lies in.
static void add_votes(const Sides *sides, const char *folder, const Input *mesh, Folders *votes) {
    const char *below = mesh->name.stem + strlen(folder);
    EACH (part, sides->parts) {
        const int before = (int)strlen(part->stem) - (int)strlen(below);
        if (before < 0 || strcmp(part->stem + before, below) != 0) continue;
        const char *theirs = arena_format(sides->arena, "%.*s", before, part->stem);
        if (part->facts.kind == FOUND_NOTHING || !lies_in(folder, theirs)) PUSH(sides->arena, *votes, theirs);
    }
}

// What the report calls a folder: the same if it knows that name, or else the one folder that shares the most meshes
// with it. The name of the working folder says nothing.
static const char *counterpart(const Sides *sides, const char *folder, const Input *meshes, int count) {
    EACH (part, sides->parts)
        if (strcmp(folder, ".") != 0 && lies_in(part->path, folder)) return folder;
    Folders votes = {0};
    for (int i = 0; i < count; i++) add_votes(sides, folder, &meshes[i], &votes);
    const char *best = folder;
    int most = 0;
    EACH (vote, votes) {
        if (strcmp(*vote, folder) == 0) return folder;
        if (strcmp(*vote, best) == 0) continue;
        int alike = 0;
        EACH (other, votes) alike += strcmp(*vote, *other) == 0;
        if (alike >= most) best = alike > most ? *vote : folder;
        if (alike > most) most = alike;
    }
    return best;
}

static void take_folder(const Sides *sides, const char *given, Input *meshes, int count, LineUse *uses) {
    const char *folder = tidy_path(sides->arena, given);
    for (int i = 0; i < count; i++)
        if (!lies_in(meshes[i].name.stem, folder)) return; // one that cannot be listed is its own input
    const char *theirs = counterpart(sides, folder, meshes, count);
    for (Input *mesh = meshes; mesh < meshes + count; mesh++) {
        mesh->in_folder = true;
        mesh->moved.path = arena_format(sides->arena, "%s%s", theirs, mesh->name.path + strlen(folder));
        mesh->moved.stem = arena_format(sides->arena, "%s%s", theirs, mesh->name.stem + strlen(folder));
    }
    for (int line = 0; line < sides->parts.count; line++)
        if (lies_in(sides->parts.at[line].path, theirs)) uses[line] = LINE_LOST;
}

static bool same_file(FileFacts a, FileFacts b) {
    return a.kind != FOUND_NOTHING && a.kind == b.kind && a.disk == b.disk && a.number == b.number;
}

static int closeness(const Sides *sides, const Input *input, const Name *part) {
    const Name *name = &input->name;
    if (strcmp(name->path, part->path) == 0) return SAME_PATH;
    if (same_file(name->facts, part->facts)) return SAME_FILE;
    if (input->in_folder && strcmp(input->moved.path, part->path) == 0) return SAME_PATH_IF_MOVED;
    if (strcmp(name->stem, part->stem) == 0) return SAME_STEM;
    if (input->in_folder) return strcmp(input->moved.stem, part->stem) == 0 ? SAME_STEM_IF_MOVED : UNRELATED;
    return sides->from_elsewhere ? common_names(name->stem, part->stem) : UNRELATED;
}

// The closeness that an input needs to have this line: that of the closest input. Of several that have no more than a
// name in common with it, one at most is that part, so none gets it.
static int closeness_needed(const Sides *sides, const Name *part) {
    int best = UNRELATED, ties = 0;
    EACH (input, sides->inputs) {
        const int score = closeness(sides, input, part);
        if (score < best) continue;
        ties = score > best ? 1 : ties + 1;
        best = score;
    }
    return best == UNRELATED || (best < SAME_STEM_IF_MOVED && ties > 1) ? best + 1 : best;
}

static int line_for(const Sides *sides, const Input *input, const int *needed) {
    // A report of one part is like a STEP file: whoever names it for a file means it.
    if (sides->parts.count == 1 && !input->in_folder && needed[0] < SAME_STEM_IF_MOVED) return 0;
    int chosen = NO_LINE, best = UNRELATED;
    for (int line = 0; line < sides->parts.count; line++) {
        const int score = closeness(sides, input, &sides->parts.at[line]);
        if (score < needed[line] || score < best) continue;
        chosen = score > best ? line : SEVERAL_LINES;
        best = score;
    }
    return chosen;
}

Pairing pair_with_lines(Arena *arena, const InputPath *inputs, int count, const char *const *parts, int lines) {
    const Pairing pairing = {NEW(arena, int, count), NEW(arena, LineUse, lines)};
    Sides sides = {.arena = arena, .from_elsewhere = true};
    for (int i = 0; i < count; i++) PUSH(arena, sides.inputs, (Input){.name = name_of(arena, inputs[i].path)});
    for (int line = 0; line < lines; line++) {
        PUSH(arena, sides.parts, name_of(arena, parts[line]));
        sides.from_elsewhere &= sides.parts.at[line].facts.kind == FOUND_NOTHING;
        pairing.uses[line] = LINE_NOT_NAMED;
    }
    for (int first = 0, end = 0; first < count; first = end) {
        const char *folder = inputs[end++].folder;
        if (!folder) continue;
        while (end < count && inputs[end].folder && strcmp(inputs[end].folder, folder) == 0) end++;
        take_folder(&sides, folder, &sides.inputs.at[first], end - first, pairing.uses);
    }
    int *needed = NEW(arena, int, lines);
    for (int line = 0; line < lines; line++) needed[line] = closeness_needed(&sides, &sides.parts.at[line]);
    for (int i = 0; i < count; i++) {
        pairing.line_of[i] = line_for(&sides, &sides.inputs.at[i], needed);
        if (pairing.line_of[i] >= 0) pairing.uses[pairing.line_of[i]] = LINE_USED;
    }
    return pairing;
}
