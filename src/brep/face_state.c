#include "brep/face_state.h"

void add_face_states(Arena *arena, const Regions *regions, FaceStates *states) {
    for (int r = states->count; r < regions->list.count; r++)
        PUSH(arena, *states, (FaceState){.edges = is_facet(&regions->list.at[r]) ? EDGES_CHORDS : EDGES_EXACT});
}

void tidy_with_states(Run *run, const Mesh *mesh, Regions *regions, FaceStates *states) {
    const ArenaMark start = arena_mark(run->scratch);
    const int *earlier = COPY(run->scratch, regions->of_triangle, triangle_count(mesh));
    tidy_regions(run, mesh, regions);
    const int count = regions->list.count;
    FaceState *tidy = NEW(run->arena, FaceState, count);
    for (int t = 0; t < triangle_count(mesh); t++) tidy[regions->of_triangle[t]] = states->at[earlier[t]];
    *states = (FaceStates){tidy, count, count};
    arena_rewind(run->scratch, start);
}
