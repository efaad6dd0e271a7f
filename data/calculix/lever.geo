// A lever of 80 x 20 x 6 mm with a round end and two bores, for Gmsh.
SetFactory("OpenCASCADE");
Box(1) = {0, -10, 0, 70, 20, 6};
Cylinder(2) = {70, 0, 0, 0, 0, 6, 10};
Cylinder(3) = {70, 0, 0, 0, 0, 6, 4};
Cylinder(4) = {30, 0, 0, 0, 0, 6, 5};
BooleanUnion(5) = {Volume{1}; Delete;}{Volume{2}; Delete;};
BooleanDifference(6) = {Volume{5}; Delete;}{Volume{3, 4}; Delete;};
Save "lever.step";

Physical Volume("LEVER") = {6};
Physical Surface("CLAMPED") = Surface In BoundingBox{-1, -11, -1, 1, 11, 7};
Physical Surface("PUSHED") = Surface In BoundingBox{65, -5, -1, 75, 5, 7};
Mesh.MeshSizeMax = 4;
Mesh.ElementOrder = 2;
Mesh.SaveGroupsOfNodes = 1;
