// The page has no script, so that it also shows where a CI service forbids them.
#include "products/batch/overview.h"

#include "products/batch/markup.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_LISTED = 4 }; // differences or warnings of one part; the others are counted, so that the page stays light

// With content-visibility the browser lays out only the parts that are in view.
static const char HEAD[] =
    "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src "
    "'unsafe-inline'\">\n"
    "<style>\n"
    "* { box-sizing: border-box; margin: 0 }\n"
    "body { max-width: 1400px; margin: auto; padding: 16px; color: #1d2733; background: #f4f6f9;\n"
    "  font: 15px/1.4 system-ui, sans-serif; overflow-wrap: anywhere }\n"
    "nav { display: flex; flex-wrap: wrap; gap: 8px; margin-top: 12px }\n"
    "nav a { padding: 8px 14px; border-radius: 20px; color: white; background: var(--rank); text-decoration: none }\n"
    "h2 { margin: 24px 0 8px; color: var(--rank); font-size: 18px }\n"
    "h3 { font-size: 16px; white-space: pre-wrap }\n"
    "h3 a { color: #1f66c1 }\n"
    "section { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 420px), 1fr)); gap: 8px }\n"
    "article { padding: 10px; border-left: 4px solid var(--rank); border-radius: 6px; background: white;\n"
    "  content-visibility: auto; contain-intrinsic-size: auto 96px }\n"
    "img { float: right; width: 96px; height: 96px; margin-left: 10px }\n"
    "summary { padding: 6px 0; color: #1f66c1; cursor: pointer }\n"
    "ul { padding-left: 18px }\n"
    "li, .complaint { margin-top: 4px }\n"
    "small { display: block; color: #566372; font-size: 13px }\n"
    "b, .complaint { color: var(--rank) }\n"
    ".failed, .lost, .unsound { --rank: #b3261e }\n"
    ".unmet { --rank: #7b3fa0 }\n"
    ".approximated { --rank: #9a5200 }\n"
    ".recovered { --rank: #1c7440 }\n"
    "</style>\n";

static const struct {
    const char *id, *words;
} RANKS[RANK_COUNT] = {
    [RANK_FAILED] = {"failed", "failed"},
    [RANK_LOST] = {"lost", "expected but missing"},
    [RANK_UNSOUND] = {"unsound", "unsound"},
    [RANK_UNMET] = {"unmet", "not as asked"},
    [RANK_APPROXIMATED] = {"approximated", "approximated"},
    [RANK_RECOVERED] = {"recovered", "recovered"},
};

static const char *plural(int count) { return count == 1 ? "" : "s"; }

static const char *duration(Arena *arena, double seconds) {
    return arena_format(arena, "%.*f s", (seconds < 0.1) + (seconds < 1) + (seconds < 10), seconds);
}

// Each remark is HTML.
static void list_texts(Arena *arena, const char *lead, Texts texts, Texts *remarks) {
    for (int i = 0; i < min_int(texts.count, MOST_LISTED); i++)
        PUSH(arena, *remarks, arena_format(arena, "%s: %s", lead, markup_text(arena, texts.at[i])));
    if (texts.count > MOST_LISTED)
        PUSH(arena, *remarks, arena_format(arena, "and %d more in the report", texts.count - MOST_LISTED));
}

static void list_doubts(Arena *arena, const BatchPart *part, Texts *remarks) {
    EACH (doubt, part->doubts) {
        Text remark = {.arena = arena};
        text_add(&remark, "%s", markup_text(arena, doubt->text));
        if (doubt->places > 1)
            text_add(&remark, ", and in %d more place%s", doubt->places - 1, plural(doubt->places - 1));
        const DoubtGroup *first = part->doubts.at; // with this remedy
        while (strcmp(first->remedy, doubt->remedy) != 0) first++;
        if (first == doubt) text_add(&remark, "<small>%s</small>", markup_text(arena, doubt->remedy));
        PUSH(arena, *remarks, remark.at);
    }
}

// Only the first is in view, so that many parts fit on a screen.
static void add_remarks(Text *page, const BatchPart *part) {
    Texts remarks = {0};
    list_texts(page->arena, "difference", part->differences, &remarks);
    list_doubts(page->arena, part, &remarks);
    list_texts(page->arena, "warning", part->warnings, &remarks);
    if (remarks.count) text_add(page, "<ul><li>%s</li></ul>", remarks.at[0]);
    if (remarks.count < 2) return;
    text_add(page, "<details><summary>%d more</summary><ul>", remarks.count - 1);
    for (int i = 1; i < remarks.count; i++) text_add(page, "<li>%s</li>", remarks.at[i]);
    text_add(page, "</ul></details>");
}

static void add_facts(Text *page, const BatchPart *part) {
    Arena *arena = page->arena;
    text_add(page, "<p><b>%s</b>", part->verdict ? markup_text(arena, part->verdict) : RANKS[part->rank].words);
    if (part->seconds > 0) text_add(page, " %s %s", part->verdict ? "in" : "after", duration(arena, part->seconds));
    text_add(page, "</p>");
    if (part->faces)
        text_add(page, "<small>%d face%s, largest deviation %.2g&nbsp;mm</small>", part->faces, plural(part->faces),
                 part->deviation);
}

static void add_part(Text *page, const BatchPart *part) {
    Arena *arena = page->arena;
    const char *name = markup_text(arena, part->name);
    text_add(page, "<article>");
    if (part->picture) text_add(page, "<img alt=\"\" loading=\"lazy\" src=\"%s\">", markup_text(arena, part->picture));
    if (part->preview)
        text_add(page, "<h3><a href=\"%s\">%s</a></h3>", markup_address(arena, part->preview), name);
    else
        text_add(page, "<h3>%s</h3>", name);
    add_facts(page, part);
    // That of an unsound part only repeats its gravest doubt.
    if (part->complaint && part->rank != RANK_UNSOUND)
        text_add(page, "<p class=\"complaint\">%s</p>", markup_text(arena, part->complaint));
    add_remarks(page, part);
    text_add(page, "</article>\n");
}

static int gravest_doubt(const BatchPart *part) { return part->doubts.count ? part->doubts.at->kind : DOUBT_KINDS; }
static int gravest_places(const BatchPart *part) { return part->doubts.count ? part->doubts.at->places : 0; }

static int worse_first(const void *first, const void *second) {
    const BatchPart *a = first, *b = second;
    if (a->differences.count != b->differences.count) return b->differences.count - a->differences.count;
    if (gravest_doubt(a) != gravest_doubt(b)) return gravest_doubt(a) - gravest_doubt(b);
    if (gravest_places(a) != gravest_places(b)) return gravest_places(b) - gravest_places(a);
    return strcmp(a->name, b->name);
}

static void add_section(Text *page, BatchParts parts, Rank rank) {
    BatchParts members = {0};
    EACH (part, parts)
        if (part->rank == rank) PUSH(page->arena, members, *part);
    if (!members.count) return;
    qsort(members.at, (size_t)members.count, sizeof *members.at, worse_first);
    const char *id = RANKS[rank].id;
    text_add(page, "<h2 class=\"%s\" id=\"%s\">%d %s</h2>\n<section class=\"%s\">\n", id, id, members.count,
             RANKS[rank].words, id);
    EACH (member, members) add_part(page, member);
    text_add(page, "</section>\n");
}

Bytes overview_page(Arena *arena, BatchParts parts) {
    Text page = {.arena = arena};
    const char *title = arena_format(arena, "%d part%s", parts.count, plural(parts.count));
    text_add(&page, "%s<title>%s: mesh2brep</title>\n<h1>%s</h1>\n", HEAD, title, title);
    text_add(&page, "<small>mesh2brep took %s for them, added up. Faces with a doubt have orange edges.</small>\n<nav>",
             duration(arena, parts_seconds(parts)));
    for (Rank rank = 0; rank < RANK_COUNT; rank++)
        if (parts_of_rank(parts, rank))
            text_add(&page, "<a class=\"%s\" href=\"#%s\">%d %s</a>", RANKS[rank].id, RANKS[rank].id,
                     parts_of_rank(parts, rank), RANKS[rank].words);
    text_add(&page, "</nav>\n");
    for (Rank rank = 0; rank < RANK_COUNT; rank++) add_section(&page, parts, rank);
    text_add(&page, "</html>\n");
    return text_bytes(&page);
}
