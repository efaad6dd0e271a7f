// A ZIP archive of XML parts, through libzip and expat. A part is parsed as it is unpacked, and never held whole.
#pragma once

#include "base/run.h"
#include "base/text.h"

typedef struct {
    Run *run;
    struct zip *zip;
    size_t allowance; // bytes that may still be unpacked
} Package;

// Names have no namespace prefix.
typedef struct {
    const char *name;
    const char **attributes;
} XmlElement;

// `end` may be NULL. `text` is the start of what stood before the end tag.
typedef struct {
    Status (*start)(void *context, const XmlElement *element);
    void (*end)(void *context, const char *name, const char *text);
    void *context;
} XmlHandler;

// `bytes` must outlive the package, which must be closed if this succeeds.
Status package_open(Run *run, Bytes bytes, Package *package);
void package_close(Package *package);
int package_part_count(const Package *package);
// The number of a part, or -1.
int package_find(const Package *package, const char *path);
// An error names the part and the line.
Status package_parse(Package *package, int part, XmlHandler handler);

bool xml_is(const XmlElement *element, const char *name);
// Empty if the element lacks it.
const char *xml_attribute(const XmlElement *element, const char *name);
// Exactly `count` numbers.
Status xml_numbers(Run *run, const XmlElement *element, const char *name, double *values, int count);
// A whole number, from 0.
Status xml_index(Run *run, const XmlElement *element, const char *name, int *index);
