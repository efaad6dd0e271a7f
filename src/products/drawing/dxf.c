// What stands around the entities. AutoCAD refuses a file that lacks one of these tables, blocks or objects.
#include "products/drawing/dxf.h"

#include "exchange/step/step.h"

// Each needs only to differ from the others, and each table's records follow it.
enum {
    ROOT = 0x1,
    GROUPS,
    PLOT_STYLES,
    PLOT_STYLE,
    BLOCK_RECORDS = MODEL_SPACE_HANDLE - 1,
    BLOCKS = 0x20,
    VIEWPORTS = 0x30,
    LINE_TYPES = 0x40,
    STYLES = 0x60,
    VIEWS = 0x70,
    SYSTEMS = 0x80,
    APPLICATIONS = 0x90,
    DIMENSION_STYLES = 0xA0,
};
enum { DXF_INCHES = 1, DXF_MILLIMETRES = 4 };
enum { RED = 1, GREEN = 3, CYAN = 4, BLUE = 5, MAGENTA = 6, INK = 7, GREY = 8, ORANGE = 30 };

// The first view is this many diagonals high.
static const double VIEW_HEIGHT = 1.1;

static const struct {
    const char *name;
    int colour;
} LAYER_TABLE[LAYER_COUNT] = {
    [LAYER_SHARP] = {"SHARP", INK},     [LAYER_TANGENT] = {"TANGENT", CYAN}, [LAYER_FACET] = {"FACET", GREY},
    [LAYER_OPEN] = {"OPEN", MAGENTA},   [LAYER_OUTLINE] = {"OUTLINE", RED},  [LAYER_HOLES] = {"HOLES", BLUE},
    [LAYER_POCKET] = {"POCKET", GREEN}, [LAYER_BACK] = {"BACK", ORANGE},
};

static const char *const SPACES[] = {"*Model_Space", "*Paper_Space"};

const char *layer_name(Layer layer) { return LAYER_TABLE[layer].name; }

void add_level(Text *text, Level level) {
    text_add(text, "%s", layer_name(level.layer));
    if (level.depth > 0) text_add(text, "_%.10g", level.depth);
}

Dxf dxf_new(Arena *arena, Unit unit) { return (Dxf){.entities = {.arena = arena}, .unit = unit, .box = box_empty()}; }

typedef struct {
    Text *out;
    const char *type, *subclass;
    int handle, count;
} Table;

static Table begin_table(Text *out, const char *type, const char *subclass, int handle, int records) {
    text_add(out, "0\nTABLE\n2\n%s\n5\n%X\n330\n0\n100\nAcDbSymbolTable\n70\n%d\n", type, handle, records);
    return (Table){out, type, subclass, handle, 0};
}

// The code of a dimension style's handle is not that of any other.
static void add_record(Table *table, const char *name, const char *rest) {
    table->count++;
    text_add(table->out, "0\n%s\n%d\n%X\n330\n%X\n100\nAcDbSymbolTableRecord\n100\nAcDb%sTableRecord\n2\n%s\n%s",
             table->type, table->handle == DIMENSION_STYLES ? 105 : 5, table->handle + table->count, table->handle,
             table->subclass, name, rest);
}

static void end_table(const Table *table) { text_add(table->out, "0\nENDTAB\n"); }

static void add_table(Table table, const char *const *names, int count, const char *rest) {
    for (int i = 0; i < count; i++) add_record(&table, names[i], rest);
    end_table(&table);
}

static void add_layer(Table *table, const char *name, int colour) {
    add_record(table, name, "70\n0\n");
    text_add(table->out, "62\n%d\n6\nContinuous\n390\n%X\n", colour, PLOT_STYLE);
}

// There may be any number of layers, so their handles follow those of the entities.
static int layers_handle(const Dxf *dxf) { return FIRST_ENTITY_HANDLE + dxf->count; }

static void add_layers(Text *out, const Dxf *dxf) {
    Table table = begin_table(out, "LAYER", "Layer", layers_handle(dxf), dxf->levels.count + 1);
    add_layer(&table, "0", INK);
    EACH (level, dxf->levels) {
        Text name = {.arena = out->arena};
        add_level(&name, *level);
        add_layer(&table, name.at, LAYER_TABLE[level->layer].colour);
    }
    end_table(&table);
}

// The drawing opens with all of it in view.
static void add_viewport(Text *out, const Dxf *dxf) {
    const double factor = 1 / unit_millimetres(dxf->unit);
    const Box box = dxf->count ? dxf->box : (Box){vec3(-1, -1, 0), vec3(1, 1, 0)};
    const Vec3 centre = scale(box_centre(box), factor);
    Table table = begin_table(out, "VPORT", "Viewport", VIEWPORTS, 1);
    add_record(&table, "*Active", "70\n0\n10\n0\n20\n0\n11\n1\n21\n1\n");
    text_add(out, "12\n%g\n22\n%g\n16\n0\n26\n0\n36\n1\n40\n%g\n41\n1\n", centre.x, centre.y,
             VIEW_HEIGHT * factor * box_diagonal(&box));
    end_table(&table);
}

static void add_tables(Text *out, const Dxf *dxf) {
    static const char *const line_types[] = {"ByBlock", "ByLayer", "Continuous"};
    static const char *const standard[] = {"Standard"}, *const acad[] = {"ACAD"};
    text_add(out, "0\nSECTION\n2\nTABLES\n");
    add_viewport(out, dxf);
    add_table(begin_table(out, "LTYPE", "Linetype", LINE_TYPES, 3), line_types, 3,
              "70\n0\n3\n\n72\n65\n73\n0\n40\n0\n");
    add_layers(out, dxf);
    add_table(begin_table(out, "STYLE", "TextStyle", STYLES, 1), standard, 1,
              "70\n0\n40\n0\n41\n1\n50\n0\n71\n0\n42\n2.5\n3\ntxt\n4\n\n");
    add_table(begin_table(out, "VIEW", "View", VIEWS, 0), NULL, 0, "");
    add_table(begin_table(out, "UCS", "UCS", SYSTEMS, 0), NULL, 0, "");
    add_table(begin_table(out, "APPID", "RegApp", APPLICATIONS, 1), acad, 1, "70\n0\n");
    const Table dimension_styles = begin_table(out, "DIMSTYLE", "DimStyle", DIMENSION_STYLES, 1);
    text_add(out, "100\nAcDbDimStyleTable\n");
    add_table(dimension_styles, standard, 1, "70\n0\n");
    add_table(begin_table(out, "BLOCK_RECORD", "Block", BLOCK_RECORDS, 2), SPACES, 2, "");
    text_add(out, "0\nENDSEC\n");
}

static void add_blocks(Text *out) {
    text_add(out, "0\nSECTION\n2\nBLOCKS\n");
    for (int i = 0; i < 2; i++) {
        text_add(out, "0\nBLOCK\n5\n%X\n330\n%X\n100\nAcDbEntity\n8\n0\n100\nAcDbBlockBegin\n", BLOCKS + 2 * i,
                 MODEL_SPACE_HANDLE + i);
        text_add(out, "2\n%s\n70\n0\n10\n0\n20\n0\n30\n0\n3\n%s\n1\n\n", SPACES[i], SPACES[i]);
        text_add(out, "0\nENDBLK\n5\n%X\n330\n%X\n100\nAcDbEntity\n8\n0\n100\nAcDbBlockEnd\n", BLOCKS + 2 * i + 1,
                 MODEL_SPACE_HANDLE + i);
    }
    text_add(out, "0\nENDSEC\n");
}

static void add_objects(Text *out) {
    text_add(out, "0\nSECTION\n2\nOBJECTS\n0\nDICTIONARY\n5\n%X\n330\n0\n100\nAcDbDictionary\n281\n1\n", ROOT);
    text_add(out, "3\nACAD_GROUP\n350\n%X\n3\nACAD_PLOTSTYLENAME\n350\n%X\n", GROUPS, PLOT_STYLES);
    text_add(out, "0\nDICTIONARY\n5\n%X\n330\n%X\n100\nAcDbDictionary\n281\n1\n", GROUPS, ROOT);
    text_add(out, "0\nACDBDICTIONARYWDFLT\n5\n%X\n330\n%X\n100\nAcDbDictionary\n281\n1\n", PLOT_STYLES, ROOT);
    text_add(out, "3\nNormal\n350\n%X\n100\nAcDbDictionaryWithDefault\n340\n%X\n", PLOT_STYLE, PLOT_STYLE);
    text_add(out, "0\nACDBPLACEHOLDER\n5\n%X\n330\n%X\n0\nENDSEC\n", PLOT_STYLE, PLOT_STYLES);
}

Bytes dxf_file(const Dxf *dxf) {
    Text out = {.arena = dxf->entities.arena};
    const bool metric = dxf->unit != UNIT_INCH;
    text_add(&out, "999\n" FILE_SIGNATURE "\n0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n");
    text_add(&out, "9\n$HANDSEED\n5\n%X\n9\n$INSUNITS\n70\n%d\n9\n$MEASUREMENT\n70\n%d\n0\nENDSEC\n",
             layers_handle(dxf) + dxf->levels.count + 2, metric ? DXF_MILLIMETRES : DXF_INCHES, metric);
    text_add(&out, "0\nSECTION\n2\nCLASSES\n0\nENDSEC\n");
    add_tables(&out, dxf);
    add_blocks(&out);
    text_add(&out, "0\nSECTION\n2\nENTITIES\n%s0\nENDSEC\n", text_bytes(&dxf->entities).at);
    add_objects(&out);
    text_add(&out, "0\nEOF\n");
    return text_bytes(&out);
}
