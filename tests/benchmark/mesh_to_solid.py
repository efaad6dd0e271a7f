"""FreeCAD's way from the mesh $MESH to the solid $SOLID. Run it with freecadcmd."""

import os

import Mesh
import Part

shape = Part.Shape()
shape.makeShapeFromMesh(Mesh.Mesh(os.environ["MESH"]).Topology, 0.01)
Part.Solid(shape.removeSplitter()).exportStep(os.environ["SOLID"])
