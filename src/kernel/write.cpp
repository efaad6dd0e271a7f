// STEP, IGES and BREP. No header holds the time, the user or the machine, so that the bytes can be compared.
#include "kernel/shim.hpp"
#include "kernel/step_direct.hpp"
#include "kernel/step_text.hpp"

#include <APIHeaderSection_MakeHeader.hxx>
#include <BRepLib.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <IGESData_GlobalSection.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Static.hxx>
#include <NCollection_UtfIterator.hxx>
#include <Precision.hxx>
#include <Quantity_Color.hxx>
#include <STEPConstruct.hxx>
#include <STEPConstruct_Styles.hxx>
#include <STEPControl_Controller.hxx>
#include <STEPControl_Writer.hxx>
#include <StepBasic_Product.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <StepRepr_RepresentationContext.hxx>
#include <StepRepr_RepresentationItem.hxx>
#include <StepVisual_Colour.hxx>
#include <StepVisual_MechanicalDesignGeometricPresentationRepresentation.hxx>
#include <StepVisual_PresentationStyleAssignment.hxx>
#include <StepVisual_StyledItem.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <Transfer_FinderProcess.hxx>
#include <XSControl_WorkSession.hxx>

#include <algorithm>
#include <sstream>

namespace {

Handle(TCollection_HAsciiString) text(const std::string &words) { return new TCollection_HAsciiString(words.c_str()); }

double uncertainty_of(const Model &model) {
    double gap = 1e-7;
    EACH (shell, model.shells)
        EACH (vertex, shell->vertices) gap = std::max(gap, vertex->tolerance);
    // A reader drops an edge that is shorter than the file's uncertainty, and may ruin its face by that.
    EACH (shell, model.shells)
        EACH (edge, shell->edges) {
            if (edge->start == edge->end) continue;
            const double length = distance(shell->vertices.at[edge->start].point, shell->vertices.at[edge->end].point);
            gap = std::min(gap, std::max(length / 4, 1e-7));
        }
    return gap;
}

// IGES holds ASCII only.
std::string in_ascii(const char *utf8) {
    std::string ascii;
    for (NCollection_UtfIterator<char> letter(utf8); *letter; ++letter)
        ascii += is_plain(*letter) ? static_cast<char>(*letter) : '_';
    return ascii;
}

Handle(TCollection_HAsciiString) step_text(const std::string &utf8) { return text(step_escaped(utf8)); }

// Products and parts both stand in the order of the shells.
void name_products(const Handle(StepData_StepModel) & step, const Model &model) {
    const Shell *shell = model.shells.at, *end = shell + model.shells.count;
    for (int i = 1; i <= step->NbEntities(); i++) {
        const auto product = Handle(StepBasic_Product)::DownCast(step->Value(i));
        if (!product) continue;
        shell = std::find_if(shell, end, [](const Shell &s) { return s.cavity_of < 0; });
        const auto name = step_text(shell < end && shell->name ? shell->name : model.name);
        if (shell < end) shell++;
        product->SetId(name);
        product->SetName(name);
    }
}

Handle(StepVisual_PresentationStyleAssignment)
    orange_look(STEPConstruct_Styles &styles, const Handle(StepRepr_RepresentationItem) & item) {
    const auto orange = STEPConstruct_Styles::EncodeColor(
        Quantity_Color(FACET_COLOUR.x, FACET_COLOUR.y, FACET_COLOUR.z, Quantity_TOC_sRGB));
#if OCC_VERSION_HEX >= 0x080000
    return styles.MakeColorPSA(item, orange, nullptr, STEPConstruct_RenderingProperties());
#else
    return styles.MakeColorPSA(item, orange, nullptr, orange, 0);
#endif
}

void mark_facets(const Handle(XSControl_WorkSession) & session, const Part &part) {
    STEPConstruct_Styles styles(session);
    Handle(StepVisual_PresentationStyleAssignment) look;
    for (const auto &[face, shape] : part.faces) {
        if (!face->reason) continue;
        auto item = STEPConstruct::FindEntity(styles.FinderProcess(), shape);
        if (!item) item = STEPConstruct::FindEntity(styles.FinderProcess(), shape.Reversed()); // in a cavity
        if (!item) continue;
        item->SetName(step_text(facet_name(*face)));
        if (!look) look = orange_look(styles, item);
        styles.AddStyle(item, look, nullptr);
    }
    if (!look) return;
    Handle(StepVisual_MechanicalDesignGeometricPresentationRepresentation) presentation;
#if OCC_VERSION_HEX >= 0x070800
    auto step = Handle(StepData_StepModel)::DownCast(session->Model());
    styles.CreateMDGPR(styles.FindContext(part.shape), presentation, step);
#else
    styles.CreateMDGPR(styles.FindContext(part.shape), presentation);
#endif
    session->Model()->AddWithRefs(presentation);
}

bool is_polyhedron(const Model &model) {
    EACH (shell, model.shells) {
        EACH (face, shell->faces)
            if (face->surface.kind != SURFACE_PLANE) return false;
    }
    return true;
}

// For each edge of a face the writer projects all its edges onto the plane again, unless their traces are stored.
void store_traces_on_planes(const Part &part) {
    constexpr int FEW_EDGES = 4;
    for (const auto &[face, shape] : part.faces) {
        if (face->surface.kind != SURFACE_PLANE || (face->wires.count == 1 && face->wires.at[0].count <= FEW_EDGES))
            continue;
        for (TopExp_Explorer it(shape, TopAbs_EDGE); it.More(); it.Next())
            BRepLib::BuildPCurveForEdgeOnPlane(TopoDS::Edge(it.Current()), shape);
    }
}

void write_step(const Model &model, const std::vector<Part> &parts, const OutputConfig &config, std::ostream &out) {
    static const char *const schemas[] = {"AP203", "AP214IS", "AP242DIS"};
    STEPControl_Controller::Init();
    Interface_Static::SetCVal("write.step.schema", schemas[config.step_schema]);
    Interface_Static::SetCVal("write.step.unit", config.units == UNIT_INCH ? "INCH" : "MM");
    // Without its traces, a reader must find the seams again, and does not always do so.
    Interface_Static::SetIVal("write.surfacecurve.mode", is_polyhedron(model) ? 0 : 1);
    STEPControl_Writer writer;
    const Handle(StepData_StepModel) step = writer.Model(true);
    writer.SetTolerance(uncertainty_of(model));
    for (const Part &part : parts) {
        store_traces_on_planes(part);
        if (writer.Transfer(part.shape, STEPControl_AsIs, false) != IFSelect_RetDone)
            throw std::runtime_error("a body has no STEP form");
    }
    name_products(step, model);
    for (const Part &part : parts) mark_facets(writer.WS(), part);
    APIHeaderSection_MakeHeader header(step);
    header.SetDescriptionValue(1, text(KERNEL_SIGNATURE));
    header.SetName(step_text(model.name));
    header.SetTimeStamp(text("1970-01-01T00:00:00"));
    header.SetAuthorValue(1, text(""));
    header.SetOrganizationValue(1, text(""));
    header.SetOriginatingSystem(text("mesh2brep"));
    header.SetAuthorisation(text(""));
    StepData_StepWriter printer(step);
    printer.SendModel(Handle(StepData_Protocol)::DownCast(step->Protocol()));
    printer.Print(out);
}

// The IGES writer gives a whole ellipse as a spline, and turns it by the angle at which its edge begins.
void make_whole_ellipses_splines(const Part &part) {
    constexpr int MOST_SPANS = 100, MOST_DEGREE = 9;
    for (TopExp_Explorer it(part.shape, TopAbs_EDGE); it.More(); it.Next()) {
        const TopoDS_Edge &edge = TopoDS::Edge(it.Current());
        double first = 0, last = 0;
        const auto ellipse = Handle(Geom_Ellipse)::DownCast(BRep_Tool::Curve(edge, first, last));
        if (!ellipse || !edge.Closed()) continue;
        const GeomConvert_ApproxCurve spline(new Geom_TrimmedCurve(ellipse, first, last, true, false),
                                             Precision::Confusion(), GeomAbs_C2, MOST_SPANS, MOST_DEGREE);
        BRep_Builder().UpdateEdge(edge, spline.Curve(), spline.MaxError());
    }
}

void write_iges(const Model &model, const std::vector<Part> &parts, const OutputConfig &config, std::ostream &out) {
    constexpr int BREP_MODE = 1;
    IGESControl_Controller::Init();
    Interface_Static::SetIVal("write.convertsurface.mode", 0);
    IGESControl_Writer writer(config.units == UNIT_INCH ? "IN" : "MM", BREP_MODE);
    for (const Part &part : parts) {
        make_whole_ellipses_splines(part);
        if (!writer.AddShape(part.shape)) throw std::runtime_error("a body has no IGES form");
    }
    writer.ComputeModel();
    IGESData_GlobalSection global = writer.Model()->GlobalSection();
    const auto name = text(in_ascii(model.name)), epoch = text("19700101.000000");
    global.SetSendName(name);
    global.SetFileName(name);
    global.SetReceiveName(name);
    global.SetSystemId(text("mesh2brep"));
    global.SetAuthorName(text(""));
    global.SetCompanyName(text(""));
    global.SetDate(epoch);
    global.SetLastChangeDate(epoch);
    writer.Model()->SetGlobalSection(global);
    writer.Model()->ClearStartSection();
    writer.Model()->AddStartLine(KERNEL_SIGNATURE);
    if (!writer.Write(out)) throw std::runtime_error("the IGES writer failed");
}

void write_brep(const std::vector<Part> &parts, std::ostream &out) {
    const BRep_Builder builder;
    TopoDS_Compound all;
    builder.MakeCompound(all);
    for (const Part &part : parts) builder.Add(all, part.shape);
    // Readers skip whatever stands before the format's own version line.
    out << "DBRep_DrawableShape\n" << KERNEL_SIGNATURE << "\n";
    BRepTools::Write(parts.size() == 1 ? parts[0].shape : all, out, false, false, TopTools_FormatVersion_VERSION_1);
}

std::string written_by_opencascade(const Model &model, CadFormat format, const OutputConfig &config) {
    const std::lock_guard<std::mutex> alone(exchange_lock());
    const std::vector<Part> parts = make_parts(model);
    std::ostringstream out;
    if (format == FORMAT_STEP)
        write_step(model, parts, config, out);
    else if (format == FORMAT_IGES)
        write_iges(model, parts, config, out);
    else
        write_brep(parts, out);
    if (!out) throw std::bad_alloc();
    return out.str();
}

} // namespace

Status kernel_write(Run *run, const Model *model, CadFormat format, const OutputConfig *config, Bytes *file) {
    return guarded(run, "write the model", [&] {
        std::string bytes = format == FORMAT_STEP && config->step_schema != SCHEMA_AP203
                                ? direct_step(*model, *config, uncertainty_of(*model))
                                : written_by_opencascade(*model, format, *config);
        std::replace(bytes.begin(), bytes.end(), BACKSLASH, '\\');
        *file = {static_cast<const char *>(arena_copy(run->arena, bytes.c_str(), bytes.size() + 1, 1)), bytes.size()};
    });
}
