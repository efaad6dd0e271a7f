#include "exchange/kernel/split.h"

#include "exchange/kernel/shim.hpp"

#include <BOPAlgo_Builder.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Poly_Triangulation.hxx>
#include <TopTools_ListOfShape.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <gp_Pln.hxx>

#include <array>
#include <map>
#include <stdexcept>

namespace {

Vec3 normal_of(const Shard &shard) {
    return unit(cross(sub(shard.corners[1], shard.corners[0]), sub(shard.corners[2], shard.corners[0])));
}

// The faces of one solid, which share their vertices and edges.
class Faces {
public:
    Faces() { builder.MakeCompound(compound); }
    const TopoDS_Shape &shape() const { return compound; }

    TopoDS_Face add(const Shard &shard) {
        TopoDS_Wire wire;
        builder.MakeWire(wire);
        for (int k = 0; k < 3; k++) builder.Add(wire, edge(shard.corners[k], shard.corners[(k + 1) % 3]));
        wire.Closed(true);
        TopoDS_Face face =
            BRepBuilderAPI_MakeFace(gp_Pln(point(shard.corners[0]), direction(normal_of(shard))), wire, false);
        builder.Add(compound, face);
        return face;
    }

private:
    using Key = std::array<double, 3>;

    TopoDS_Vertex vertex(const Key &key) {
        TopoDS_Vertex &found = vertices[key];
        if (found.IsNull()) found = BRepBuilderAPI_MakeVertex(gp_Pnt(key[0], key[1], key[2]));
        return found;
    }

    TopoDS_Shape edge(Vec3 from, Vec3 to) {
        const Key a = {from.x, from.y, from.z}, b = {to.x, to.y, to.z};
        if (b < a) return edge(to, from).Reversed();
        TopoDS_Edge &found = edges[{a, b}];
        if (found.IsNull()) found = BRepBuilderAPI_MakeEdge(vertex(a), vertex(b));
        return found;
    }

    BRep_Builder builder;
    TopoDS_Compound compound;
    std::map<Key, TopoDS_Vertex> vertices;
    std::map<std::pair<Key, Key>, TopoDS_Edge> edges;
};

void add_triangles(const TopoDS_Face &face, const Shard &source, std::vector<Shard> &shards) {
    TopLoc_Location place;
    const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(face, place);
    const gp_Dir normal = BRepAdaptor_Surface(face, false).Plane().Axis().Direction();
    const bool turned = dot(vector(normal.XYZ()), normal_of(source)) < 0;
    for (int t = 1; mesh && t <= mesh->NbTriangles(); t++) {
        Shard shard = source;
        for (int k = 0; k < 3; k++)
            shard.corners[turned ? 2 - k : k] = vector(mesh->Node(mesh->Triangle(t)(k + 1)).XYZ());
        shards.push_back(shard);
    }
}

} // namespace

Status kernel_split(Run *run, Arena *arena, Shards shards, double fuzz, Shards *split) {
    return guarded(run, "intersect the meshes", [&] {
        std::map<int, Faces> solids;
        std::vector<TopoDS_Face> faces;
        EACH (shard, shards) faces.push_back(solids[shard->solid].add(*shard));
        *split = shards;
        if (solids.size() < 2) return;
        BOPAlgo_Builder fuse;
        for (const auto &solid : solids) fuse.AddArgument(solid.second.shape());
        fuse.SetFuzzyValue(fuzz);
        fuse.SetUseOBB(true);
        fuse.Perform();
        if (fuse.HasErrors()) throw std::runtime_error("their triangles cannot be split along each other");
        const BRepMesh_IncrementalMesh mesher(fuse.Shape(), fuzz);
        TopTools_MapOfShape seen;
        std::vector<Shard> result;
        for (int i = 0; i < shards.count; i++) {
            TopTools_ListOfShape images = fuse.Modified(faces[i]);
            if (images.IsEmpty() && !fuse.IsDeleted(faces[i])) images.Append(faces[i]);
            for (const TopoDS_Shape &image : images)
                if (seen.Add(image)) add_triangles(TopoDS::Face(image), shards.at[i], result);
        }
        fill_list(arena, *split, result);
    });
}
