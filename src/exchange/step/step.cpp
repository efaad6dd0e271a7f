#include "exchange/step/step.h"

#include "base/unwind.h"
#include "exchange/step/geometry.hpp"
#include "exchange/step/product.hpp"
#include "exchange/step/uncertainty.hpp"

#include <algorithm>

namespace {

// How a facet is marked: orange, and named for why it is there.
constexpr Vec3 FACET_COLOUR = {1, 0.5, 0};
std::string facet_name(const Face &face) { return std::string("facet: ") + face.reason; }

bool has_facets(const Model &model) {
    EACH (shell, model.shells)
        EACH (face, shell->faces)
            if (face->reason) return true;
    return false;
}

// Growing the text would copy all of it again and again.
size_t likely_size(const Model &model) {
    constexpr size_t EDGE_BYTES = 1000; // with its share of the vertices and faces
    size_t edges = 0;
    EACH (shell, model.shells) edges += shell->repeats ? 0 : shell->edges.count;
    return EDGE_BYTES * edges;
}

struct Product {
    Ref definition, shape, origin;
};

class Writer {
public:
    Writer(Arena *arena, const Model &whole, StepSchema schema, Unit unit)
        : out(step_header(whole.name, schema, has_facets(whole)), unit_millimetres(unit)), products(out, schema),
          model(whole), scratch(arena) {
        out.text.reserve(likely_size(whole));
        units = {add_length_unit(unit == UNIT_INCH), out.add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))"),
                 out.add("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())")};
    }

    Product add_body(const Shell &shell, const std::vector<const Shell *> &cavities, double uncertainty) {
        facets.clear();
        widest = greater(widest, uncertainty);
        const Ref skin = add_shell(shell), origin = add_placement(out, WORLD), space = add_space(uncertainty);
        Refs voids(cavities.size());
        for (size_t i = 0; i < cavities.size(); i++)
            voids[i] = out.add("ORIENTED_CLOSED_SHELL('',*,", add_shell(*cavities[i]), ",.F.)");
        const Ref body = !shell.closed   ? out.add("SHELL_BASED_SURFACE_MODEL('',(", skin, "))")
                         : voids.empty() ? out.add("MANIFOLD_SOLID_BREP('',", skin, ")")
                                         : out.add("BREP_WITH_VOIDS('',", skin, ",", voids, ")");
        const Ref shape = out.add(shell.closed ? "ADVANCED_BREP" : "MANIFOLD_SURFACE", "_SHAPE_REPRESENTATION('',",
                                  Refs{origin, body}, ",", space, ")");
        if (!facets.empty()) colour_facets(space);
        return {products.add(shell.name ? shell.name : model.name, shape), shape, origin};
    }

    // `parts` has an entry for each shell.
    void add_assembly(const std::vector<Product> &parts) {
        Refs places;
        EACH (shell, model.shells) places.push_back(add_placement(out, shell->repeats ? shell->placement : WORLD));
        const Ref shape = out.add("SHAPE_REPRESENTATION('',", places, ",", add_space(widest), ")");
        const Ref assembly = products.add(model.name, shape);
        for (int s = 0; s < model.shells.count; s++) {
            if (model.shells.at[s].cavity_of >= 0) continue;
            const Product &part = parts[s];
            const Ref move = out.add("ITEM_DEFINED_TRANSFORMATION('','',", part.origin, ",", places[s], ")");
            const Ref relation = out.add("(REPRESENTATION_RELATIONSHIP('','',", part.shape, ",", shape,
                                         ") REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(", move,
                                         ") SHAPE_REPRESENTATION_RELATIONSHIP())");
            const Ref use = products.add_use(s + 1, model.shells.at[s].name, assembly, part.definition);
            out.add("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(", relation, ",",
                    out.add("PRODUCT_DEFINITION_SHAPE('','',", use, ")"), ")");
        }
    }

    std::string finish() {
        products.finish();
        return std::move(out.text += "ENDSEC;\nEND-ISO-10303-21;\n");
    }

private:
    Entities out;
    Products products;
    const Model &model;
    Arena *scratch;
    double widest = 0; // of the bodies' uncertainties
    Refs units;
    Refs facets; // of the body at hand

    Ref add_length_unit(bool inches) {
        const Ref millimetre = out.add("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))");
        if (!inches) return millimetre;
        const Ref inch = out.add("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(", out.unit, "),", millimetre, ")");
        return out.add("(CONVERSION_BASED_UNIT('INCH',", inch, ") LENGTH_UNIT() NAMED_UNIT(",
                       out.add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)"), "))");
    }

    Ref add_space(double uncertainty) {
        const Ref accuracy = out.add("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(", Length{uncertainty}, "),",
                                     units[0], ",'distance_accuracy_value','confusion accuracy')");
        return out.add("(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((", accuracy,
                       ")) GLOBAL_UNIT_ASSIGNED_CONTEXT(", units, ") REPRESENTATION_CONTEXT('','3D'))");
    }

    // The pcurves of one edge on its curved faces.
    struct Pcurves {
        Refs curves;
        int last_face = -1;
        bool seam = false;
    };

    std::vector<Pcurves> add_pcurves(const Shell &shell, const Refs &surfaces) {
        std::vector<Pcurves> pcurves(shell.edges.count);
        Ref plane{};
        for (int f = 0; f < shell.faces.count; f++) {
            const Face &face = shell.faces.at[f];
            if (face.surface.kind == SURFACE_PLANE) continue;
            if (!plane.number)
                plane = out.add("(GEOMETRIC_REPRESENTATION_CONTEXT(2) PARAMETRIC_REPRESENTATION_CONTEXT() "
                                "REPRESENTATION_CONTEXT('2D SPACE',''))");
            EACH (wire, face.wires)
                EACH (use, *wire) {
                    if (shell.edges.at[use->edge].degenerate) continue;
                    const Ref curve = add_pcurve(out, use->pcurve, face.surface);
                    const Ref definition = out.add("DEFINITIONAL_REPRESENTATION('',(", curve, "),", plane, ")");
                    Pcurves &of_edge = pcurves[use->edge];
                    of_edge.curves.push_back(out.add("PCURVE('',", surfaces[f], ",", definition, ")"));
                    of_edge.seam = of_edge.last_face == f;
                    of_edge.last_face = f;
                }
        }
        return pcurves;
    }

    // STEP has no degenerate edges: a reader puts them back.
    Refs add_edges(const Shell &shell, const std::vector<Pcurves> &pcurves) {
        Refs vertices(shell.vertices.count), edges(shell.edges.count);
        std::vector<bool> used(shell.edges.count);
        EACH (face, shell.faces)
            EACH (wire, face->wires)
                EACH (use, *wire) used[use->edge] = true;
        for (int e = 0; e < shell.edges.count; e++) {
            const Edge &edge = shell.edges.at[e];
            if (edge.degenerate || !used[e]) continue;
            for (const int v : {edge.start, edge.end})
                if (!vertices[v].number)
                    vertices[v] = out.add("VERTEX_POINT('',", add_point(out, shell.vertices.at[v].point), ")");
            Ref curve = add_curve(out, edge.curve);
            if (!pcurves[e].curves.empty())
                curve = out.add(pcurves[e].seam ? "SEAM" : "SURFACE", "_CURVE('',", curve, ",", pcurves[e].curves,
                                ",.CURVE_3D.)");
            edges[e] = out.add("EDGE_CURVE('',", vertices[edge.start], ",", vertices[edge.end], ",", curve, ",.T.)");
        }
        return edges;
    }

    Ref add_face(const Face &face, Ref surface, const Refs &edges, bool sense) {
        Refs bounds;
        EACH (wire, face.wires) {
            Refs uses;
            EACH (use, *wire)
                if (edges[use->edge].number)
                    uses.push_back(out.add("ORIENTED_EDGE('',*,*,", edges[use->edge], ",", use->forward, ")"));
            if (uses.empty()) continue;
            const Ref loop = out.add("EDGE_LOOP('',", uses, ")");
            bounds.push_back(
                out.add(wire == face.wires.at ? "FACE_OUTER" : "FACE", "_BOUND('',", loop, ",", sense, ")"));
        }
        const Ref made = out.add("ADVANCED_FACE('", face.reason ? step_escaped(facet_name(face)) : "", "',", bounds,
                                 ",", surface, ",", sense, ")");
        if (face.reason) facets.push_back(made);
        return made;
    }

    // Faces that were split share a sheet, of which each needs a small part.
    Ref add_surface_of(const Face &face) {
        if (face.surface.kind != SURFACE_SPLINE || face.surface.sheet->closed) return add_surface(out, face.surface);
        Box needed = box_empty();
        EACH (use, face.wires.at[0])
            for (int i = 0; i < use->pcurve.basis.count; i++) box_include(&needed, use->pcurve.poles[i]);
        const ArenaMark start = arena_mark(scratch);
        const Sheet part = sheet_around(scratch, face.surface.sheet, needed);
        Surface surface = face.surface;
        surface.sheet = &part;
        const Ref made = add_surface(out, surface);
        arena_rewind(scratch, start);
        return made;
    }

    // The shell of a cavity faces outwards like any other, and its solid uses it reversed.
    Ref add_shell(const Shell &shell) {
        Refs surfaces, faces(shell.faces.count);
        EACH (face, shell.faces) surfaces.push_back(add_surface_of(*face));
        const Refs edges = add_edges(shell, add_pcurves(shell, surfaces));
        for (int f = 0; f < shell.faces.count; f++)
            faces[f] =
                add_face(shell.faces.at[f], surfaces[f], edges, shell.faces.at[f].reversed == (shell.cavity_of >= 0));
        return out.add(shell.closed ? "CLOSED" : "OPEN", "_SHELL('',", faces, ")");
    }

    void colour_facets(Ref space) {
        Ref style = out.add("COLOUR_RGB('',", FACET_COLOUR.x, ",", FACET_COLOUR.y, ",", FACET_COLOUR.z, ")");
        style = out.add("FILL_AREA_STYLE_COLOUR('',", style, ")");
        style = out.add("FILL_AREA_STYLE('',(", style, "))");
        style = out.add("SURFACE_STYLE_FILL_AREA(", style, ")");
        style = out.add("SURFACE_SIDE_STYLE('',(", style, "))");
        style = out.add("SURFACE_STYLE_USAGE(.BOTH.,", style, ")");
        style = out.add("PRESENTATION_STYLE_ASSIGNMENT((", style, "))");
        Refs styled;
        for (const Ref facet : facets) styled.push_back(out.add("STYLED_ITEM('color',(", style, "),", facet, ")"));
        out.add("MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',", styled, ",", space, ")");
    }
};

std::string step_text(Arena *scratch, const Model &model, const OutputConfig &config) {
    Writer writer(scratch, model, static_cast<StepSchema>(config.step_schema), static_cast<Unit>(config.units));
    std::vector<std::vector<const Shell *>> cavities(model.shells.count);
    EACH (shell, model.shells)
        if (shell->cavity_of >= 0) cavities[shell->cavity_of].push_back(shell);
    const std::vector<double> uncertainties = uncertainties_of(model);
    std::vector<Product> products(model.shells.count);
    for (int s = 0; s < model.shells.count; s++) {
        const Shell &shell = model.shells.at[s];
        if (shell.cavity_of < 0)
            products[s] =
                shell.repeats ? products[shell.original] : writer.add_body(shell, cavities[s], uncertainties[s]);
    }
    if (model_has_instances(&model)) writer.add_assembly(products);
    return writer.finish();
}

} // namespace

Bytes step_file(Arena *arena, const Model *model, const OutputConfig *config) {
    try {
        const std::string text = step_text(arena, *model, *config);
        return {static_cast<const char *>(arena_copy(arena, text.c_str(), text.size() + 1, 1)), text.size()};
    } catch (const std::bad_alloc &) {
        out_of_memory();
    }
}
