#include "mesh/io/package.h"

#include "base/unwind.h"
#include "mesh/io/scanner.h"

#include <ctype.h>
#include <expat.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

enum {
    CHUNK_BYTES = 1 << 18, // unpacked at a time
    KEPT_TEXT = 64,        // bytes of an element's text, which matters only where it is "true"
    KEPT_SPACE = 128,      // bytes of a namespace; those of 3MF are shorter
    DEEPEST_XML = 64,      // elements; the core of 3MF nests six
};
// Expat puts it between a namespace and a name. Neither can hold it.
enum { SEPARATOR = '\n' };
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

static char unescaped(const char **at) {
    const char *c = (*at)++;
    if (c[0] != '%' || !isxdigit((unsigned char)c[1]) || !isxdigit((unsigned char)c[2])) return *c;
    *at += 2;
    return (char)strtol((char[]){c[1], c[2], '\0'}, NULL, 16);
}

// Part names are URIs (ECMA-376 part 2): escapes, the case of ASCII letters, and the segments "." and ".." do not
// tell them apart. Some archivers write backslashes.
static const char *normal_name(Arena *arena, const char *path) {
    char *name = NEW(arena, char, strlen(path) + 2), *end = name;
    while (*path) {
        const size_t size = strcspn(path, "/\\");
        const char *after = path + size;
        if (size == 2 && strncmp(path, "..", size) == 0)
            while (end > name && *--end != '/') continue;
        else if (size > 1 || (size == 1 && *path != '.'))
            for (*end++ = '/'; path < after; end++) {
                *end = unescaped(&path);
                if (*end >= 'A' && *end <= 'Z') *end += 'a' - 'A';
            }
        path = after + (*after != '\0');
    }
    *end = '\0';
    return name;
}

Status package_open(Run *run, Arena *arena, Bytes bytes, Package *package) {
    zip_source_t *source = zip_source_buffer_create(bytes.at, bytes.size, 0, NULL);
    if (!source) out_of_memory();
    zip_error_t error;
    zip_error_init(&error);
    zip_t *zip = zip_open_from_source(source, ZIP_RDONLY, &error);
    if (!zip) {
        zip_source_free(source);
        if (zip_error_code_zip(&error) == ZIP_ER_MEMORY) out_of_memory();
        return FAIL(run, "it is cut short or damaged: it begins as a ZIP archive, and cannot be opened as one");
    }
    *package = (Package){.run = run, .zip = zip, .allowance = FREE_BYTES + MOST_PACKING * bytes.size};
    package->names = NEW(arena, const char *, package_part_count(package));
    for (int part = 0; part < package_part_count(package); part++) {
        const char *name = zip_get_name(zip, (zip_uint64_t)part, 0);
        package->names[part] = normal_name(arena, name ? name : "");
    }
    return STATUS_OK;
}

void package_close(Package *package) { zip_discard(package->zip); }
int package_part_count(const Package *package) { return (int)zip_get_num_entries(package->zip, 0); }

// The exact name comes first, for archives that hold two of the same meaning.
int package_find(const Package *package, const char *path) {
    int found = (int)zip_name_locate(package->zip, path + (*path == '/'), 0);
    Arena *scratch = package->run->scratch;
    const ArenaMark mark = arena_mark(scratch);
    const char *name = normal_name(scratch, path);
    for (int part = 0; found < 0 && part < package_part_count(package); part++)
        if (strcmp(package->names[part], name) == 0) found = part;
    arena_rewind(scratch, mark);
    return found;
}

static const char *local_name(const char *name) {
    const char *separator = strchr(name, SEPARATOR);
    return separator ? separator + 1 : name;
}

static void stop_unless_ok(Parse *parse, Status status) {
    parse->status = status;
    if (status != STATUS_OK) XML_StopParser(parse->parser, XML_FALSE);
}

static void on_start(void *data, const char *name, const char **attributes) {
    Parse *parse = data;
    parse->text_size = 0;
    if (parse->status != STATUS_OK) return;
    const char *local = local_name(name);
    char space[KEPT_SPACE] = "";
    if (local > name) memcpy(space, name, (size_t)min_int((int)(local - name), KEPT_SPACE) - 1);
    if (++parse->depth > DEEPEST_XML)
        stop_unless_ok(parse, FAIL(parse->run, "elements are nested more than %d deep", DEEPEST_XML));
    else
        stop_unless_ok(parse, parse->handler.start(parse->handler.context, &(XmlElement){space, local, attributes}));
}

static void on_namespace(void *data, const char *prefix, const char *space) {
    Parse *parse = data;
    if (prefix && space) parse->handler.declare(parse->handler.context, prefix, space);
}

static void on_end(void *data, const char *name) {
    Parse *parse = data;
    parse->depth--;
    parse->text[parse->text_size] = '\0';
    if (parse->status == STATUS_OK && parse->handler.end)
        parse->handler.end(parse->handler.context, local_name(name), parse->text);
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

// For the attribute `cleanup`, which holds when memory runs out too.
static void close_file(zip_file_t *const *file) {
    if (*file) zip_fclose(*file);
}
static void free_parser(const XML_Parser *parser) { XML_ParserFree(*parser); }

static Status open_part(Package *package, int part, zip_file_t **file) {
    *file = zip_fopen_index(package->zip, (zip_uint64_t)part, 0);
    return *file ? STATUS_OK : FAIL(package->run, "a part of it cannot be unpacked: %s", zip_strerror(package->zip));
}

static Status concerning_part(Package *package, int part, Status status) {
    if (status == STATUS_OK) return status;
    return FAIL(package->run, "%s: %s", zip_get_name(package->zip, (zip_uint64_t)part, 0), package->run->error);
}

static Status unpack_chunk(Package *package, zip_file_t *file, void *chunk, zip_int64_t *size) {
    *size = zip_fread(file, chunk, CHUNK_BYTES);
    if (*size < 0) return FAIL(package->run, "it is damaged: %s", zip_file_strerror(file));
    if ((size_t)*size > package->allowance)
        return FAIL(package->run, "the file unpacks to more than the limit of %d times its size", MOST_PACKING);
    package->allowance -= (size_t)*size;
    return STATUS_OK;
}

static Status feed(Package *package, zip_file_t *file, Parse *parse) {
    Run *run = package->run;
    for (zip_int64_t size = 1; size > 0;) {
        void *chunk = XML_GetBuffer(parse->parser, CHUNK_BYTES);
        if (!chunk) out_of_memory();
        TRY(unpack_chunk(package, file, chunk, &size));
        if (XML_ParseBuffer(parse->parser, (int)size, size == 0) == XML_STATUS_OK) continue;
        if (XML_GetErrorCode(parse->parser) == XML_ERROR_NO_MEMORY) out_of_memory();
        const unsigned long line = XML_GetCurrentLineNumber(parse->parser);
        if (parse->status != STATUS_OK) return FAIL(run, "line %lu: %s", line, run->error);
        return FAIL(run, "line %lu: its XML is faulty (%s); export the file again", line,
                    XML_ErrorString(XML_GetErrorCode(parse->parser)));
    }
    return STATUS_OK;
}

static Status parse_file(Package *package, zip_file_t *file, XmlHandler handler) {
    __attribute__((cleanup(free_parser))) XML_Parser parser =
        handler.declare ? XML_ParserCreateNS(NULL, SEPARATOR) : XML_ParserCreate(NULL);
    Parse parse = {.run = package->run, .parser = parser, .handler = handler};
    if (!parse.parser) out_of_memory();
    XML_SetUserData(parse.parser, &parse);
    XML_SetElementHandler(parse.parser, on_start, on_end);
    XML_SetStartNamespaceDeclHandler(parse.parser, on_namespace);
    XML_SetCharacterDataHandler(parse.parser, on_text);
    XML_SetStartDoctypeDeclHandler(parse.parser, on_doctype);
    return feed(package, file, &parse);
}

Status package_parse(Package *package, int part, XmlHandler handler) {
    __attribute__((cleanup(close_file))) zip_file_t *file = NULL;
    TRY(open_part(package, part, &file));
    return concerning_part(package, part, parse_file(package, file, handler));
}

static Status read_file(Package *package, zip_file_t *file, Text *text) {
    for (zip_int64_t size = 1; size > 0; text->size -= CHUNK_BYTES - (size_t)size)
        TRY(unpack_chunk(package, file, text_extend(text, CHUNK_BYTES), &size));
    return STATUS_OK;
}

Status package_read(Package *package, Arena *arena, int part, Bytes *bytes) {
    __attribute__((cleanup(close_file))) zip_file_t *file = NULL;
    Text text = {.arena = arena};
    TRY(open_part(package, part, &file));
    TRY(concerning_part(package, part, read_file(package, file, &text)));
    *bytes = text_bytes(&text);
    return STATUS_OK;
}

bool xml_is(const XmlElement *element, const char *name) { return strcmp(element->name, name) == 0; }

const char *xml_attribute(const XmlElement *element, const char *name) {
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (strcmp(pair[0], name) == 0) return pair[1];
    return "";
}

const char *xml_attribute_in(const XmlElement *element, const char *space, const char *name) {
    const size_t size = strlen(space);
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (strncmp(pair[0], space, size) == 0 && pair[0][size] == SEPARATOR && strcmp(pair[0] + size + 1, name) == 0)
            return pair[1];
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
