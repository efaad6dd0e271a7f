#include "products/feature/write/cadquery_helpers.h"

// clang-format off
const char *const HELPER_TEXTS[HELPER_KINDS] = {
[HELPER_ROOTS] =
"def cath(hypotenuse, leg):\n"
"    \"\"\"The other leg of a right triangle.\"\"\"\n"
"    return math.sqrt(round(hypotenuse**2 - leg**2, 12))\n"
"\n"
"\n"
"hypot = math.hypot\n",

[HELPER_MERGE] =
"def merged(solid):\n"
"    \"\"\"Joins the faces on one surface. Where Workplane.clean would break the solid, only the planes.\"\"\"\n"
"    import contextlib\n"
"\n"
"    from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain\n"
"\n"
"    for curved in (True, False):\n"
"        shape = solid.findSolid().copy()\n"
"        join = ShapeUpgrade_UnifySameDomain(shape.wrapped, curved, True, True)\n"
"        for face in shape.Faces():\n"
"            if not curved and face.geomType() != \"PLANE\":\n"
"                for edge in face.Edges():\n"
"                    join.KeepShape(edge.wrapped)\n"
"        with contextlib.suppress(Exception):\n"
"            join.Build()\n"
"            joined = cq.Shape.cast(join.Shape())\n"
"            if joined.isValid() and math.isclose(joined.Volume(), solid.findSolid().Volume(), rel_tol=1e-3):\n"
"                return cq.Workplane(obj=joined)\n"
"    return solid\n",

[HELPER_SPLINE] =
"def spline(points, tangents=None):\n"
"    \"\"\"Arguments for a spline through evenly spaced points. Without tangents it is closed.\"\"\"\n"
"    steps = len(points) - 1\n"
"    length = sum(math.dist(a, b) for a, b in zip(points, points[1:]))\n"
"    return dict(\n"
"        listOfXYTuple=points if tangents else points[:-1],\n"
"        tangents=tangents and [cq.Vector(t).normalized().toTuple() for t in tangents],\n"
"        periodic=not tangents,\n"
"        parameters=[length * i / steps for i in range(steps + 1)],\n"
"        scale=False,\n"
"    )\n",

[HELPER_DRAFT] =
"def drafted(prism, degrees):\n"
"    \"\"\"Leans the sides of an extrusion inwards.\"\"\"\n"
"    from OCP.BRepOffsetAPI import BRepOffsetAPI_DraftAngle\n"
"\n"
"    plane, draft = prism.plane, BRepOffsetAPI_DraftAngle(prism.val().wrapped)\n"
"    for face in prism.faces().vals():\n"
"        if abs(face.normalAt().dot(plane.zDir)) < 0.5:\n"
"            draft.Add(face.wrapped, plane.zDir.toDir(), math.radians(degrees), plane.toPln())\n"
"    return cq.Workplane(obj=cq.Shape.cast(draft.Shape()))\n",

[HELPER_LOFT] =
"def lofted(sections):\n"
"    \"\"\"A loft that joins the sections as they are drawn. Workplane.loft would move their starts.\"\"\"\n"
"    from OCP.BRepOffsetAPI import BRepOffsetAPI_ThruSections\n"
"\n"
"    loft = BRepOffsetAPI_ThruSections(True, False)\n"
"    loft.CheckCompatibility(False)\n"
"    for section in sections:\n"
"        loft.AddWire(section.wrapped)\n"
"    return cq.Workplane(obj=cq.Shape.cast(loft.Shape()))\n",

[HELPER_REACH] =
"def reach(solid, plane):\n"
"    \"\"\"A length that takes a tool from the plane through the whole solid.\"\"\"\n"
"    box = solid.findSolid().BoundingBox()\n"
"    return box.DiagonalLength + (box.center - plane.origin).Length\n"
"\n"
"\n"
"def upright(plane):\n"
"    \"\"\"A sketch whose y axis is the normal of the plane.\"\"\"\n"
"    return cq.Workplane(cq.Plane(plane.origin, plane.xDir, -plane.yDir))\n",

[HELPER_HOLE] =
"def holes(solid, plane, centers, diameter, depth=None, counterbore_diameter=0, counterbore_depth=0,\n"
"          countersink_diameter=0, countersink_angle=180, point_angle=180):\n"
"    \"\"\"The tools that drill along the normal of the plane. Without a depth they go through.\"\"\"\n"
"    radius, bore, sink = diameter / 2, counterbore_diameter / 2, countersink_diameter / 2\n"
"    depth = depth or reach(solid, plane) + counterbore_depth\n"
"    mouth = [(radius, 0)]\n"
"    if bore:\n"
"        mouth = [(bore, 0), (bore, counterbore_depth), (radius, counterbore_depth)]\n"
"    if sink:\n"
"        mouth = [(sink, 0), (radius, (sink - radius) * math.tan(math.radians(90 - countersink_angle / 2)))]\n"
"    tip = depth + radius * math.tan(math.radians(90 - point_angle / 2))\n"
"    outline = upright(plane).polyline([(0, 0), *mouth, (radius, depth), (0, tip)]).close()\n"
"    tool = outline.revolve(360, (0, 0), (0, 1), clean=False).val()\n"
"    return cq.Workplane().add([tool.translate(plane.xDir * x + plane.yDir * y) for x, y in centers])\n",

[HELPER_TRIM] =
"def kept(solid, plane, surface, diameter=0):\n"
"    \"\"\"What lies behind a plane, or inside a cylinder or a sphere.\"\"\"\n"
"    far, radius = reach(solid, plane), diameter / 2\n"
"    if surface == \"sphere\":\n"
"        outline = upright(plane).moveTo(0, -radius).threePointArc((radius, 0), (0, radius))\n"
"    else:\n"
"        radius, top = (far, 0) if surface == \"plane\" else (radius, far)\n"
"        outline = upright(plane).polyline([(0, -far), (radius, -far), (radius, top), (0, top)])\n"
"    return outline.close().revolve(360, (0, 0), (0, 1), clean=False)\n",

[HELPER_NEAREST] =
"def nearest(solid, shapes, points):\n"
"    \"\"\"Selects the edge or the face that is nearest to each point.\"\"\"\n"
"    return solid.newObject([min(shapes, key=cq.Vertex.makeVertex(*point).distance) for point in points])\n",

[HELPER_LINEAR] =
"def linear(tools, plane, count, spacing, rows=1, row_spacing=0):\n"
"    \"\"\"Copies along the x axis of the plane, in rows along its y axis.\"\"\"\n"
"    steps = [plane.xDir * (i * spacing) + plane.yDir * (j * row_spacing) for j in range(rows) for i in range(count)]\n"
"    return cq.Workplane().add([tool.translate(step) for step in steps[1:] for tool in tools.vals()])\n",

[HELPER_CIRCULAR] =
"def circular(tools, plane, angle, count):\n"
"    \"\"\"Copies about the normal of the plane, each turned by the angle from the one before.\"\"\"\n"
"    axis = plane.origin, plane.origin + plane.zDir\n"
"    return cq.Workplane().add([tool.rotate(*axis, i * angle) for i in range(1, count) for tool in tools.vals()])\n",

[HELPER_MIRROR] =
"def mirrored(tools, plane):\n"
"    \"\"\"The images in the plane.\"\"\"\n"
"    return cq.Workplane().add([tool.mirror(plane.zDir, plane.origin) for tool in tools.vals()])\n",

[HELPER_IMPORT] =
"def imported(step):\n"
"    \"\"\"The solid in the text of a STEP file.\"\"\"\n"
"    import tempfile\n"
"\n"
"    with tempfile.TemporaryDirectory() as folder:\n"
"        with open(f\"{folder}/solid.step\", \"w\", encoding=\"utf-8\") as file:\n"
"            file.write(step)\n"
"        return cq.importers.importStep(file.name)\n",
};
// clang-format on
