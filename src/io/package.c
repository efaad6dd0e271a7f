#include "io/package.h"

#include "io/scanner.h"

#include <expat.h>
#include <limits.h>
#include <string.h>
#include <zip.h>

enum { CHUNK_BYTES = 1 << 18, KEPT_TEXT = 64, DEEPEST_XML = 64 };
// Meshes pack about tenfold. A package may unpack to this many times its size, and a small one to a fixed size more.
enum { MOST_PACKING = 200, FREE_BYTES = 1 << 24 };

typedef struct {
    Run *run;
    XML_Parser parser;
    XmlHandler handler;
    Status status;
    int depth;
    char text[KEPT_TEXT];
    size_t text_size;
} Parse;

Status package_open(Run *run, Bytes bytes, Package *package) {
    zip_source_t *source = zip_source_buffer_create(bytes.at, bytes.size, 0, NULL);
    if (!source) return FAIL(run, "out of memory");
    *package = (Package){run, zip_open_from_source(source, ZIP_RDONLY, NULL), FREE_BYTES + MOST_PACKING * bytes.size};
    if (package->zip) return STATUS_OK;
    zip_source_free(source);
    return FAIL(run, "it is cut short or damaged: it begins as a ZIP archive, and cannot be opened as one");
}

void package_close(Package *package) { zip_discard(package->zip); }
int package_part_count(const Package *package) { return (int)zip_get_num_entries(package->zip, 0); }

int package_find(const Package *package, const char *path) {
    path += *path == '/';
    const zip_int64_t exact = zip_name_locate(package->zip, path, 0);
    return (int)(exact >= 0 ? exact : zip_name_locate(package->zip, path, ZIP_FL_NOCASE));
}

static const char *without_prefix(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static void stop_unless_ok(Parse *parse, Status status) {
    parse->status = status;
    if (status != STATUS_OK) XML_StopParser(parse->parser, XML_FALSE);
}

static void on_start(void *data, const char *name, const char **attributes) {
    Parse *parse = data;
    parse->text_size = 0;
    if (parse->status != STATUS_OK) return;
    if (++parse->depth > DEEPEST_XML)
        stop_unless_ok(parse, FAIL(parse->run, "elements are nested more than %d deep", DEEPEST_XML));
    else
        stop_unless_ok(parse,
                       parse->handler.start(parse->handler.context, &(XmlElement){without_prefix(name), attributes}));
}

static void on_end(void *data, const char *name) {
    Parse *parse = data;
    parse->depth--;
    parse->text[parse->text_size] = '\0';
    if (parse->status == STATUS_OK && parse->handler.end)
        parse->handler.end(parse->handler.context, without_prefix(name), parse->text);
}

static void on_text(void *data, const char *text, int size) {
    Parse *parse = data;
    for (int i = 0; i < size && parse->text_size + 1 < KEPT_TEXT; i++) parse->text[parse->text_size++] = text[i];
}

// Without a document type there are no entities to expand or to fetch.
static void on_doctype(void *data, const char *name, const char *system, const char *public, int internal) {
    (void)name, (void)system, (void)public, (void)internal;
    Parse *parse = data;
    stop_unless_ok(parse, FAIL(parse->run, "3MF allows no DOCTYPE"));
}

static Status feed(Package *package, zip_file_t *file, Parse *parse) {
    Run *run = package->run;
    for (zip_int64_t size = 1; size > 0;) {
        void *chunk = XML_GetBuffer(parse->parser, CHUNK_BYTES);
        if (!chunk) return FAIL(run, "out of memory");
        size = zip_fread(file, chunk, CHUNK_BYTES);
        if (size < 0) return FAIL(run, "it is damaged: %s", zip_file_strerror(file));
        if ((size_t)size > package->allowance)
            return FAIL(run, "the file unpacks to more than the limit of %d times its size", MOST_PACKING);
        package->allowance -= (size_t)size;
        if (XML_ParseBuffer(parse->parser, (int)size, size == 0) == XML_STATUS_OK) continue;
        return FAIL(run, "line %lu: %s", (unsigned long)XML_GetCurrentLineNumber(parse->parser),
                    parse->status != STATUS_OK ? run->error : XML_ErrorString(XML_GetErrorCode(parse->parser)));
    }
    return STATUS_OK;
}

static Status parse_file(Package *package, zip_file_t *file, XmlHandler handler) {
    Parse parse = {.run = package->run, .parser = XML_ParserCreate(NULL), .handler = handler};
    if (!parse.parser) return FAIL(package->run, "out of memory");
    XML_SetUserData(parse.parser, &parse);
    XML_SetElementHandler(parse.parser, on_start, on_end);
    XML_SetCharacterDataHandler(parse.parser, on_text);
    XML_SetStartDoctypeDeclHandler(parse.parser, on_doctype);
    const Status status = feed(package, file, &parse);
    XML_ParserFree(parse.parser);
    return status;
}

Status package_parse(Package *package, int part, XmlHandler handler) {
    Run *run = package->run;
    zip_file_t *file = zip_fopen_index(package->zip, (zip_uint64_t)part, 0);
    if (!file) return FAIL(run, "a part of it cannot be unpacked: %s", zip_strerror(package->zip));
    const Status status = parse_file(package, file, handler);
    zip_fclose(file);
    return status == STATUS_OK ? status
                               : FAIL(run, "%s: %s", zip_get_name(package->zip, (zip_uint64_t)part, 0), run->error);
}

bool xml_is(const XmlElement *element, const char *name) { return strcmp(element->name, name) == 0; }

const char *xml_attribute(const XmlElement *element, const char *name) {
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (strcmp(without_prefix(pair[0]), name) == 0) return pair[1];
    return "";
}

Status xml_numbers(Run *run, const XmlElement *element, const char *name, double *values, int count) {
    const char *text = xml_attribute(element, name);
    Scanner s = scanner_over((Bytes){text, strlen(text)});
    int found = 0;
    while (found < count && scan_to_word(&s) && scan_number(&s, &values[found]) && isfinite(values[found])) found++;
    if (found == count && !scan_to_word(&s)) return STATUS_OK;
    return FAIL(run, "\"%s\" of a <%s> needs %d number%s", name, element->name, count, count == 1 ? "" : "s");
}

Status xml_index(Run *run, const XmlElement *element, const char *name, int *index) {
    double value = 0;
    TRY(xml_numbers(run, element, name, &value, 1));
    if (value < 0 || value >= INT_MAX || value != floor(value))
        return FAIL(run, "\"%s\" of a <%s> cannot be %g", name, element->name, value);
    *index = (int)value;
    return STATUS_OK;
}
