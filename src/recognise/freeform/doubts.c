// Which of the doubtful primitives in a free-form area stay.
#include "recognise/freeform/shaper.h"
#include "recognise/freeform/split.h"

// A tile of which a blend has left less than this share is gone.
static const double MOSTLY = 0.7;
// A border is a designer's with more evidence than the first number, and none with less than the second.
static const double MARKED = 0.33, UNMARKED = 0.1;
// A piece of a strip, of up to so many triangles, has true edges on both sides, but its ends are more than this share
// of its border.
static const double OPEN_ENDS = 0.2;
enum { SHORT_PIECE = 24 };
// Even with such a border, a plane of less than this share of the free-form area is only a large facet.
static const double SMALL = 0.1;
// So many patches side by side are no design.
enum { PATCHWORK = 3 };

// What one region has of an open part.
typedef struct {
    Region *region;
    Ints triangles; // of the area
    double area;
    bool whole;      // it is a primitive, and mostly there still
    double evidence; // the mean along its border with the rest of the part
    bool marked;     // that is a designer's all along
} Member;

typedef LIST(Member) Members;

static void weigh_member(const Shaper *s, const Area *area, const double *evidence, Member *member) {
    const Mesh *mesh = &area->mesh;
    const int *region_of = s->regions->of_triangle, region = region_of[area->source.at[member->triangles.at[0]]];
    double length = 0, unmarked = 0;
    EACH (t, member->triangles) {
        member->area += triangle_area(mesh, *t);
        for (int h = 3 * *t; h < 3 * *t + 3; h++) {
            if (mesh->twin[h] < 0 || region_of[area->source.at[mesh->twin[h] / 3]] == region) continue;
            member->evidence += evidence[h];
            unmarked += evidence[h] < UNMARKED;
            length++;
        }
    }
    member->region = &s->regions->list.at[region];
    member->evidence = length > 0 ? member->evidence / length : 1;
    member->marked =
        member->evidence > MARKED && (member->region->surface.kind == SURFACE_PLANE ||
                                      member->triangles.count > SHORT_PIECE || unmarked <= OPEN_ENDS * length);
    member->whole = !is_facet(member->region) && member->area > MOSTLY * s->areas[region];
}

static Members members_of(const Shaper *s, const Area *area) {
    Arena *scratch = s->run->scratch;
    const int count = area->source.count;
    const double *evidence = edge_evidence(scratch, area);
    Ranked *order = NEW(scratch, Ranked, count);
    for (int t = 0; t < count; t++) order[t] = (Ranked){s->regions->of_triangle[area->source.at[t]], t};
    sort_ranked(order, count);
    Members members = {0};
    for (int i = 0; i < count; i++) {
        if (!i || order[i].key != order[i - 1].key) PUSH(scratch, members, (Member){0});
        PUSH(scratch, members.at[members.count - 1].triangles, order[i].index);
    }
    EACH (member, members) weigh_member(s, area, evidence, member);
    return members;
}

static bool is_patch(const Member *member) {
    const bool curved = member->region->surface.kind != SURFACE_PLANE;
    return member->whole && (member->region->standing == STANDING_KINKED || (curved && member->evidence < UNMARKED));
}

// `free` is the area around it that is free-form.
static bool stays(const Member *member, double free) {
    if (is_patch(member)) return member->area > free - member->area / 2;
    return member->whole && ((member->marked && member->region->surface.kind != SURFACE_PLANE) ||
                             member->area > (member->marked ? SMALL * free : free));
}

void keep_marked_cylinders(Shaper *s, Ints part) {
    bool any = false;
    EACH (t, part) any |= s->regions->list.at[s->regions->of_triangle[*t]].surface.kind == SURFACE_CYLINDER;
    if (!any) return;
    const ArenaMark start = arena_mark(s->run->scratch);
    const Area area = survey_area(s, part);
    const Members members = members_of(s, &area);
    EACH (member, members) {
        if (member->region->surface.kind != SURFACE_CYLINDER || is_patch(member) || !member->whole || !member->marked)
            continue;
        member->region->standing = STANDING_SURE;
        EACH (t, member->triangles) s->open[part.at[*t]] = false;
    }
    arena_rewind(s->run->scratch, start);
}

// Patches count as free-form beside such facets, or where there are several and they are more than planes.
void keep_doubtful(Shaper *s, Ints part) {
    bool any = false;
    EACH (t, part) any |= !is_facet(&s->regions->list.at[s->regions->of_triangle[*t]]);
    if (!any) return;
    const ArenaMark start = arena_mark(s->run->scratch);
    const Area area = survey_area(s, part);
    const Members members = members_of(s, &area);
    double free = 0, patched = 0;
    int patches = 0, curved = 0;
    EACH (member, members) {
        free += member->whole ? 0 : member->area;
        patched += is_patch(member) ? member->area : 0;
        patches += is_patch(member);
        curved += is_patch(member) && member->region->surface.kind != SURFACE_PLANE;
    }
    if (free > 0 || (patches >= PATCHWORK && 2 * curved >= patches)) free += patched;
    EACH (member, members)
        for (int i = 0; i < member->triangles.count && stays(member, free); i++)
            s->open[part.at[member->triangles.at[i]]] = false;
    arena_rewind(s->run->scratch, start);
}
