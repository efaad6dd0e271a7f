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
    return arena_format(arena, seconds < 10 ? "%.2g s" : "%.0f s", seconds);
}

static void add_listed(Text *page, const char *lead, Texts texts) {
    for (int i = 0; i < min_int(texts.count, MOST_LISTED); i++)
        text_add(page, "<li>%s: %s</li>", lead, markup_text(page->arena, texts.at[i]));
    if (texts.count > MOST_LISTED) text_add(page, "<li>and %d more in the report</li>", texts.count - MOST_LISTED);
}

static void add_doubts(Text *page, const BatchPart *part) {
    EACH (doubt, part->doubts) {
        text_add(page, "<li>%s", markup_text(page->arena, doubt->text));
        if (doubt->places > 1) text_add(page, ", and in %d more place%s", doubt->places - 1, plural(doubt->places - 1));
        const DoubtGroup *first = part->doubts.at; // with this remedy
        while (strcmp(first->remedy, doubt->remedy) != 0) first++;
        if (first == doubt) text_add(page, "<small>%s</small>", markup_text(page->arena, doubt->remedy));
        text_add(page, "</li>");
    }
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
    if (part->differences.count || part->doubts.count || part->warnings.count) {
        text_add(page, "<ul>");
        add_listed(page, "difference", part->differences);
        add_doubts(page, part);
        add_listed(page, "warning", part->warnings);
        text_add(page, "</ul>");
    }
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
