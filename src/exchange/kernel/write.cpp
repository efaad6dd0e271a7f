// IGES and BREP. No header holds the time, the user or the machine, so that the bytes can be compared.
#include "exchange/kernel/shim.hpp"
#include "exchange/step/step.h"
#include "exchange/step/text.hpp"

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
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>

#include <sstream>

namespace {

Handle(TCollection_HAsciiString) text(const std::string &words) { return new TCollection_HAsciiString(words.c_str()); }

// IGES holds ASCII only.
std::string in_ascii(const char *utf8) {
    std::string ascii;
    for (NCollection_UtfIterator<char> letter(utf8); *letter; ++letter)
        ascii += is_plain(*letter) ? static_cast<char>(*letter) : '_';
    return ascii;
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
    writer.Model()->AddStartLine(FILE_SIGNATURE);
    if (!writer.Write(out)) throw std::runtime_error("the IGES writer failed");
}

void write_brep(const std::vector<Part> &parts, std::ostream &out) {
    const BRep_Builder builder;
    TopoDS_Compound all;
    builder.MakeCompound(all);
    for (const Part &part : parts) builder.Add(all, part.shape);
    // Readers skip whatever stands before the format's own version line.
    out << "DBRep_DrawableShape\n" << FILE_SIGNATURE << "\n";
    BRepTools::Write(parts.size() == 1 ? parts[0].shape : all, out, false, false, TopTools_FormatVersion_VERSION_1);
}

std::string written_by_opencascade(const Model &model, CadFormat format, const OutputConfig &config) {
    const std::lock_guard<std::mutex> alone(exchange_lock());
    constexpr size_t FACE_BYTES = 24 << 10; // its shape, its entities and its text
    size_t faces = 0;
    for (int i = 0; i < model.shells.count; i++) faces += model.shells.at[i].faces.count;
    require_room(FACE_BYTES * faces);
    const std::vector<Part> parts = make_parts(model);
    std::ostringstream out;
    out.imbue(std::locale::classic());
    out.exceptions(std::ios::badbit); // or it hides a lack of memory
    if (format == FORMAT_IGES)
        write_iges(model, parts, config, out);
    else
        write_brep(parts, out);
    return out.str();
}

} // namespace

Status kernel_write(Run *run, const Model *model, CadFormat format, const OutputConfig *config, Bytes *file) {
    return guarded(run, "write the model", [&] {
        const std::string bytes = written_by_opencascade(*model, format, *config);
        *file = {static_cast<const char *>(arena_copy(run->arena, bytes.c_str(), bytes.size() + 1, 1)), bytes.size()};
    });
}
