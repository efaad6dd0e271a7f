// The opposite trip: OpenCASCADE reads a STEP file, and tessellates it to a thousandth of its size and 20 degrees.
#include <BRepBndLib.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <Bnd_Box.hxx>
#include <STEPControl_Reader.hxx>
#include <TopoDS_Shape.hxx>

#include <cmath>
#include <cstdio>

int main(int argc, char **argv) {
    STEPControl_Reader reader;
    if (argc != 2 || reader.ReadFile(argv[1]) != IFSelect_RetDone || !reader.TransferRoots()) {
        std::fputs("usage: yardstick STEP-FILE\n", stderr);
        return 2;
    }
    const TopoDS_Shape shape = reader.OneShape();
    Bnd_Box box;
    BRepBndLib::AddOptimal(shape, box, false, false);
    return !BRepMesh_IncrementalMesh(shape, 1e-3 * std::sqrt(box.SquareExtent()), false, 20 * M_PI / 180).IsDone();
}
