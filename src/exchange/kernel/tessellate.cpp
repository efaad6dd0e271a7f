// Triangles for the faces of a shell.
#include "exchange/kernel/shim.hpp"

#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <Poly_Triangulation.hxx>

namespace {

constexpr double STEP_ANGLE = 0.3; // radians
// At a pole a surface has no normal. It is taken this share of the way towards the middle of a triangle.
constexpr double INWARDS = 1e-6;

struct Triangles {
    std::vector<Vec3> points, normals;
    std::vector<int> corners, face_of;
};

void add_face(const Face &face, int number, const Poly_Triangulation &mesh, Triangles &all) {
    const int first = static_cast<int>(all.points.size()) - 1; // OpenCASCADE counts from 1
    for (int i = 1; i <= mesh.NbNodes(); i++) all.points.push_back(vector(mesh.Node(i).XYZ()));
    all.normals.resize(all.points.size(), vec3(0, 0, 1));
    for (int t = 1; t <= mesh.NbTriangles(); t++) {
        int nodes[3];
        mesh.Triangle(t).Get(nodes[0], nodes[1], nodes[2]);
        if (face.reversed) std::swap(nodes[1], nodes[2]);
        const gp_XY middle = (mesh.UVNode(nodes[0]).XY() + mesh.UVNode(nodes[1]).XY() + mesh.UVNode(nodes[2]).XY()) / 3;
        for (const int node : nodes) {
            const gp_XY at = mesh.UVNode(node).XY() * (1 - INWARDS) + middle * INWARDS;
            const Vec3 normal = unit(surface_area_vector(&face.surface, {at.X(), at.Y()}));
            all.normals[first + node] = scale(normal, face.reversed ? -1 : 1);
            all.corners.push_back(first + node);
        }
        all.face_of.push_back(number);
    }
}

} // namespace

Status kernel_tessellate(Run *run, const Shell *shell, double deflection, Tessellation *out) {
    return guarded(run, "tessellate the faces", [&] {
        Shell alone = *shell;
        alone.cavity_of = -1;
        const Part part = make_parts({nullptr, {&alone, 1, 1}})[0];
        const BRepMesh_IncrementalMesh mesher(part.shape, deflection, false, STEP_ANGLE);
        Triangles all;
        for (int f = 0; f < shell->faces.count; f++) {
            TopLoc_Location place;
            const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(part.faces[f].second, place);
            if (mesh) add_face(shell->faces.at[f], f, *mesh, all);
        }
        *out = {static_cast<int>(all.points.size()), static_cast<int>(all.face_of.size()),
                kept(run->arena, all.points),        kept(run->arena, all.normals),
                kept(run->arena, all.corners),       kept(run->arena, all.face_of)};
    });
}
