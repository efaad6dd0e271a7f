#include "products/batch/junit.h"

#include "products/batch/markup.h"

// As with the exit codes: what gives 1 is an error, and what gives 3 is a failure.
static const char *failure_type(const BatchPart *part) {
    if (part->rank == RANK_FAILED) return "error";
    if (part->rank == RANK_LOST) return "lost";
    return part->rank == RANK_UNSOUND ? "unsound" : part->differences.count ? "differs" : "unmet";
}

// Some services show only the message and others only the body, so both have the complaint.
static void add_failure(Text *file, const BatchPart *part) {
    const char *element = part->rank == RANK_FAILED ? "error" : "failure";
    const char *complaint = markup_text(file->arena, part->complaint);
    text_add(file, "      <%s type=\"%s\" message=\"%s\">%s", element, failure_type(part), complaint, complaint);
    EACH (difference, part->differences) text_add(file, "\n%s", markup_text(file->arena, *difference));
    text_add(file, "</%s>\n", element);
}

static void add_case(Text *file, const BatchPart *part) {
    Arena *arena = file->arena;
    text_add(file, "    <testcase classname=\"mesh2brep\" name=\"%s\" time=\"%.3f\">\n", markup_text(arena, part->name),
             part->seconds);
    if (part->complaint) add_failure(file, part);
    if (part->verdict) {
        text_add(file, "      <system-out>%s", markup_text(arena, part->verdict));
        EACH (doubt, part->doubts) text_add(file, "\n%s", markup_text(arena, doubt->text));
        EACH (warning, part->warnings) text_add(file, "\nwarning: %s", markup_text(arena, *warning));
        text_add(file, "</system-out>\n");
    }
    text_add(file, "    </testcase>\n");
}

Bytes junit_file(Arena *arena, BatchParts parts) {
    const int errors = parts_of_rank(parts, RANK_FAILED);
    int failures = 0;
    EACH (part, parts) failures += part->complaint && part->rank != RANK_FAILED;
    const char *totals =
        arena_format(arena, "name=\"mesh2brep\" tests=\"%d\" failures=\"%d\" errors=\"%d\" time=\"%.3f\"", parts.count,
                     failures, errors, parts_seconds(parts));
    Text file = {.arena = arena};
    text_add(&file, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites %s>\n  <testsuite %s skipped=\"0\">\n",
             totals, totals);
    EACH (part, parts) add_case(&file, part);
    text_add(&file, "  </testsuite>\n</testsuites>\n");
    return text_bytes(&file);
}
