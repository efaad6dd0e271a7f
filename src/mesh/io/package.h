// A ZIP archive of XML parts, through libzip and expat. XML is parsed as it is unpacked, and never held whole.
#pragma once

#include "base/run.h"
#include "base/text.h"

typedef struct {
    Run *run;
    struct zip *zip;
    size_t allowance;   // bytes that may still be unpacked
    const char **names; // of the parts, in their normal form
} Package;

typedef struct {
    const char *space, *name; // the namespace, empty if there is none, and the name within it
    const char **attributes;
} XmlElement;

// `end` may be NULL. `text` is the start of what stood before the end tag. Namespaces are read only if there is a
// `declare`: slicers use prefixes in their own files that they never declare.
typedef struct {
    Status (*start)(void *context, const XmlElement *element);
    void (*end)(void *context, const char *name, const char *text);
    void *context;
    void (*declare)(void *context, const char *prefix, const char *space);
} XmlHandler;

// `bytes` must outlive the package, which must be closed if this succeeds.
Status package_open(Run *run, Arena *arena, Bytes bytes, Package *package);
void package_close(Package *package);
int package_part_count(const Package *package);
// The number of a part, or -1. The path starts at the root, and may be spelt in any way that is equivalent.
int package_find(const Package *package, const char *path);
// An error names the part and the line.
Status package_parse(Package *package, int part, XmlHandler handler);
// The whole of a part that is no XML.
Status package_read(Package *package, Arena *arena, int part, Bytes *bytes);

bool xml_is(const XmlElement *element, const char *name);
// One without a prefix. Empty if the element lacks it.
const char *xml_attribute(const XmlElement *element, const char *name);
const char *xml_attribute_in(const XmlElement *element, const char *space, const char *name);
// Exactly `count` numbers.
Status xml_numbers(Run *run, const XmlElement *element, const char *name, double *values, int count);
// A whole number, from 0.
Status xml_index(Run *run, const XmlElement *element, const char *name, int *index);
