"""Builds a history as PartDesign bodies, whose sketches and features take their sizes from one spreadsheet."""

import itertools
import math
import re
import tempfile
from typing import Any

import FreeCAD
import Part
import Sketcher
from FreeCAD import Placement, Rotation, Vector

Json = dict[str, Any]
Number = tuple[float, str]  # a value, and its expression or ""

X_AXIS, Y_AXIS = -1, -2  # of a sketch, as constraints name them
START, END, CENTRE = 1, 2, 3  # the points of a curve
SPLINE_TOLERANCE = 1e-7  # millimetres
SAME_VOLUME = 1e-3
PIECES = ("extrude", "revolve", "trim")
BOOLEANS = {"add": "Fuse", "cut": "Cut", "intersect": "Common"}
HOLE_SIZES = {
    "diameter": "Diameter",
    "depth": "Depth",
    "point_angle": "DrillPointAngle",
    "counterbore_diameter": "HoleCutDiameter",
    "counterbore_depth": "HoleCutDepth",
    "countersink_diameter": "HoleCutDiameter",
    "countersink_angle": "HoleCutCountersinkAngle",
}


def number(owner: Json, key: str, *indices: int) -> Number:
    """One number of the history."""
    value, text = owner.get(key, 0), owner.get("expressions", {}).get(key)
    for index in indices:
        value, text = value[index], text and text[index]
    return value, (text or "").split(" = ")[0]


def combined(*terms: tuple[float, Number]) -> Number:
    """A weighted sum."""
    value = sum(weight * term[0] for weight, term in terms)
    if not any(term[1] for weight, term in terms if weight):
        return value, ""
    return value, " + ".join(f"{weight!r} * ({term[1] or repr(term[0])})" for weight, term in terms if weight)


def placement_of(plane: Json) -> Placement:
    x, z = Vector(*plane["x"]), Vector(*plane["normal"])
    return Placement(Vector(*plane["origin"]), Rotation(x, z.cross(x), z, "ZXY"))


def curve_of(segment: Json, start: Vector) -> Any:
    if segment["type"] == "circle":
        return Part.Circle(Vector(*segment["center"]), Vector(0, 0, 1), segment["diameter"] / 2)
    end = Vector(*segment["to"])
    if segment["type"] == "line":
        return Part.LineSegment(start, end)
    if segment["type"] == "arc":
        return Part.ArcOfCircle(start, Vector(*segment["through"]), end)
    points = [start, *(Vector(*point) for point in segment["through"]), end]
    length = sum(a.distanceToPoint(b) for a, b in itertools.pairwise(points))
    options: Json = {"Parameters": [length * i / (len(points) - 1) for i in range(len(points))]}
    if "tangents" in segment:
        first, last = (Vector(*tangent).normalize() for tangent in segment["tangents"])
        options.update(Points=points, InitialTangent=first, FinalTangent=last, Scale=False)
    else:
        options.update(Points=points[:-1], PeriodicFlag=True)
    spline = Part.BSplineCurve()
    spline.interpolate(Tolerance=SPLINE_TOLERANCE, **options)
    return spline


def nearest(shapes: Json, point: Vector) -> str:
    """The name of the nearest. The boxes spare most of the exact distances."""
    best, vertex = (math.inf, ""), Part.Vertex(point)
    for name, shape in shapes.items():
        box = shape.BoundBox
        box.enlarge(min(best[0], box.DiagonalLength + point.distanceToPoint(box.Center)))
        if box.isInside(point):
            best = min(best, (shape.distToShape(vertex)[0], name))
    return best[1]


class Sheet:
    """The parameters, a row each."""

    def __init__(self, document: Any, parameters: dict[str, float]) -> None:
        self.cells: dict[str, str] = {}
        self.sheet = document.addObject("Spreadsheet::Sheet", "Parameters")
        for row, (name, value) in enumerate(parameters.items(), 1):
            self.sheet.set(f"A{row}", "'" + name)
            self.sheet.set(f"B{row}", repr(value))
            try:
                self.sheet.setAlias(f"B{row}", name)
                self.cells[name] = name
            except ValueError:  # FreeCAD takes it for a unit
                self.cells[name] = f"B{row}"
        document.recompute()

    def drive(self, target: Any, path: str, text: str) -> None:
        """Has an expression of the history set a property."""

        def cell(word: re.Match[str]) -> str:
            return f"{self.sheet.Name}.{self.cells[word[0]]}" if word[0] in self.cells else word[0]

        if re.search(r"\b[a-z]", text):
            target.setExpression(path, re.sub(r"\b[a-z]\w*", cell, text).replace(",", ";"))

    def set(self, target: Any, name: str, size: Number) -> None:
        setattr(target, name, size[0])
        self.drive(target, name, size[1])

    def place(self, target: Any, plane: Json) -> None:
        target.Placement = placement_of(plane)
        for axis, name in enumerate("xyz"):
            self.drive(target, f".Placement.Base.{name}", number(plane, "origin", axis)[1])


class Drawing:
    """A sketch with its constraints."""

    def __init__(self, sheet: Sheet, sketch: Any, plane: Json) -> None:
        self.sheet, self.sketch = sheet, sketch
        self.sketch.Visibility = False
        sheet.place(self.sketch, plane)
        self.constraints: list[Any] = []
        self.texts: dict[int, str] = {}
        self.curves: list[tuple[int, int, int]] = []  # of each segment: its curve, and that one's first and last point

    def relate(self, kind: str, *on: int) -> None:
        self.constraints.append(Sketcher.Constraint(kind, *on))

    def measure(self, kind: str, size: Number, *on: int) -> None:
        self.texts[len(self.constraints)] = size[1]
        self.constraints.append(Sketcher.Constraint(kind, *on, size[0]))

    def circle(self, x: Number, y: Number, diameter: Number) -> None:
        curve = self.sketch.addGeometry(Part.Circle(Vector(x[0], y[0]), Vector(0, 0, 1), diameter[0] / 2))
        self.measure("DistanceX", x, curve, CENTRE)
        self.measure("DistanceY", y, curve, CENTRE)
        if curve:
            self.relate("Equal", 0, curve)
        else:
            self.measure("Diameter", diameter, curve)

    def rectangle(self, segment: Json) -> None:
        width, height = number(segment, "width"), number(segment, "height")
        x = combined((1, number(segment, "center", 0)), (-0.5, width))
        y = combined((1, number(segment, "center", 1)), (-0.5, height))
        corners = [Vector(x[0] + a * width[0], y[0] + b * height[0]) for a, b in ((0, 0), (1, 0), (1, 1), (0, 1))]
        sides = [self.sketch.addGeometry(Part.LineSegment(corners[i], corners[(i + 1) % 4])) for i in range(4)]
        for i, side in enumerate(sides):
            self.relate("Coincident", side, END, sides[(i + 1) % 4], START)
            self.relate("Vertical" if i % 2 else "Horizontal", side)
        self.measure("DistanceX", width, sides[0], START, sides[0], END)
        self.measure("DistanceY", height, sides[1], START, sides[1], END)
        self.measure("DistanceX", x, sides[0], START)
        self.measure("DistanceY", y, sides[0], START)
        self.curves.append((sides[0], START, END))

    def outline(self, segments: list[Json], smooth: list[int]) -> None:
        if segments[0]["type"] == "rectangle":
            return self.rectangle(segments[0])
        first, start = len(self.curves), Vector(*segments[-1].get("to", (0, 0)))
        for segment in segments:
            curve = curve_of(segment, start)
            # A sketch has each arc run anticlockwise.
            turned = segment["type"] == "arc" and curve.Axis.z < 0
            self.curves.append((self.sketch.addGeometry(curve), *((END, START) if turned else (START, END))))
            if segment["type"] == "spline":
                self.relate("Block", self.curves[-1][0])
            start = Vector(*segment.get("to", (0, 0)))
        for i in range(len(segments)):
            after = (i + 1) % len(segments)
            (a, _, end), (b, begin, _) = self.curves[first + i], self.curves[first + after]
            if after != i and not segments[i]["type"] == segments[after]["type"] == "spline":
                self.relate("Tangent" if first + i in smooth else "Coincident", a, end, b, begin)

    def constrain(self, constraint: Json) -> None:
        word = next(key for key in constraint if key != "is")
        curves = [self.curves[index] for index in constraint[word]]
        ids = [curve[0] for curve in curves]
        geometry = self.sketch.Geometry[ids[0]]
        marks = [CENTRE if hasattr(geometry, "Center") and word[:3] != "to_" else curve[2] for curve in curves]
        if word in ("radius", "diameter"):
            size = geometry.Radius * (2 if word == "diameter" else 1)
            self.measure(word.title(), (size, constraint["is"]), ids[0])
        elif "is" in constraint:
            value = getattr(self.sketch.getPoint(ids[0], marks[0]), word[-1])
            self.measure("Distance" + word[-1].upper(), (value, constraint["is"]), ids[0], marks[0])
        elif word == "concentric":
            self.relate("Coincident", ids[0], CENTRE, ids[1], CENTRE)
        elif word.startswith("symmetric"):
            self.relate("Symmetric", ids[0], marks[0], ids[1], marks[1], X_AXIS if word[-1] == "x" else Y_AXIS)
        elif word != "tangent":
            self.relate("Perpendicular" if word == "square" else word.title(), *ids)

    def finish(self) -> Any:
        self.sketch.addConstraint(self.constraints)
        for index, text in self.texts.items():
            self.sheet.drive(self.sketch, f"Constraints[{index}]", text)
        self.sketch.recompute()
        return self.sketch


class Modeller:
    """Adds the features of one body."""

    def __init__(self, document: Any, sheet: Sheet, history: Json) -> None:
        self.document, self.sheet = document, sheet
        self.body = document.addObject("PartDesign::Body", "Body")
        self.body.Label = history["name"]
        self.made: Json = {}
        self.whole = True  # the features go into the body
        self.solid: Any = None  # after the last feature
        self.far = 0.0  # further than the solid reaches, whatever becomes of its parameters

    def drawing(self, name: str, plane: Json) -> Drawing:
        maker = self.body.newObject if self.whole else self.document.addObject
        return Drawing(self.sheet, maker("Sketcher::SketchObject", name + "_sketch"), plane)

    def sketch(self, source: Json, name: str) -> Any:
        drawing = self.drawing(name, source["plane"])
        constraints = source.get("constraints", [])
        smooth = [constraint["tangent"][0] for constraint in constraints if "tangent" in constraint]
        for profile in source.get("profiles", []):
            for segments in (profile["outline"], *profile.get("holes", [])):
                drawing.outline(segments, smooth)
        for constraint in constraints:
            drawing.constrain(constraint)
        return drawing.finish()

    def new(self, feature: Json, adding: str, cutting: str = "", profile: Any = None) -> Any:
        kind = cutting if feature.get("operation") == "cut" else adding
        made = self.body.newObject("PartDesign::" + kind, feature["type"])
        if profile is not None:
            made.Profile = profile
        return made

    def extrude(self, feature: Json) -> Any:
        made = self.new(feature, "Pad", "Pocket", self.sketch(feature, "extrude"))
        made.Reversed = feature["operation"] == "cut"  # a pocket goes against the normal
        self.sheet.set(made, "Length", number(feature, "depth"))
        if feature.get("through"):
            made.Type = "ThroughAll"
        if "draft" in feature:
            self.sheet.set(made, "TaperAngle", combined((-1, number(feature, "draft"))))
        return made

    def revolve(self, feature: Json) -> Any:
        made = self.new(feature, "Revolution", "Groove", self.sketch(feature, "revolve"))
        made.ReferenceAxis = (made.Profile[0], ["V_Axis"])
        self.sheet.set(made, "Angle", number(feature, "angle"))
        return made

    def keep(self, shape: Any, name: str) -> Any:
        """A hidden object, for a shape that no feature makes."""
        kept = self.document.addObject("Part::Feature", name)
        kept.Shape, kept.Visibility = shape, False
        return kept

    def sweep(self, feature: Json) -> Any:
        start, edges = feature["path"][0]["from"], []
        for segment in feature["path"]:
            edges.append(curve_of(segment, Vector(*start)).toShape())
            start = segment["to"]
        path = self.body.newObject("PartDesign::ShapeBinder", "path")
        path.Support = [(self.keep(Part.Wire(edges), "path"), "")]
        made = self.new(feature, "AdditivePipe", "SubtractivePipe", self.sketch(feature, "sweep"))
        made.Spine, made.Transition = path, "Right corner"
        return made

    def loft(self, feature: Json) -> Any:
        first, *rest = (self.sketch(section, "loft") for section in feature["sections"])
        made = self.new(feature, "AdditiveLoft", "SubtractiveLoft", first)
        made.Sections = rest
        return made

    def beyond(self, trim: Json) -> Any:
        """The sketch that is turned to cut all that lies beyond the surface."""
        plane, far = trim["plane"], self.far
        y = Vector(*plane["x"]).cross(Vector(*plane["normal"]))
        drawing = self.drawing("trim", plane | {"normal": list(y)})
        radius = combined((0.5, number(trim, "diameter")))
        if trim["surface"] == "sphere":
            r = radius[0]
            corners = [{"type": "line", "to": to} for to in ((0, far), (far, far), (far, -far), (0, -far), (0, -r))]
            drawing.outline([*corners, {"type": "arc", "through": (r, 0), "to": (0, r)}], [])
        else:
            x = combined((1, radius), (0.5, (far, "")))
            shape = {"center": [x[0], far if trim["surface"] == "plane" else 0], "width": far, "height": 2 * far}
            drawing.rectangle(shape | {"expressions": {"center": [x[1], ""]}})
        return drawing.finish()

    def trim(self, feature: Json) -> Any:
        made = self.new(feature, "Groove", profile=self.beyond(feature))
        made.ReferenceAxis = (made.Profile[0], ["V_Axis"])
        return made

    def piece(self, feature: Json) -> Any:
        """An extrusion, a revolution or a trim from the Part workbench, which lets a solid be in pieces."""
        trim = feature["type"] == "trim"
        sketch = self.beyond(feature) if trim else self.sketch(feature, feature["type"])
        if feature["type"] == "extrude":
            tool = self.document.addObject("Part::Extrusion", "tool")
            tool.Base, tool.DirMode = sketch, "Normal"
            self.sheet.set(tool, "LengthFwd", (self.far, "") if feature.get("through") else number(feature, "depth"))
            tool.TaperAngle = -feature.get("draft", 0)
        else:
            tool = self.document.addObject("Part::Revolution", "tool")
            tool.Source, tool.Angle = sketch, feature.get("angle", 360)
            tool.Base, tool.Axis = sketch.Placement.Base, sketch.Placement.Rotation.multVec(Vector(0, 1, 0))
            for axis, name in enumerate("xyz"):
                self.sheet.drive(tool, f".Base.{name}", number(feature["plane"], "origin", axis)[1])
        tool.Solid, tool.FaceMakerClass = True, "Part::FaceMakerBullseye"
        if self.solid is None:
            return tool
        made = self.document.addObject("Part::" + BOOLEANS[feature.get("operation", "cut")], feature["type"])
        made.Base, made.Tool = self.solid, tool
        return made

    def hole(self, feature: Json) -> Any:
        drawing = self.drawing("hole", feature["plane"])
        for i in range(len(feature["centers"])):
            drawing.circle(
                number(feature, "centers", i, 0), number(feature, "centers", i, 1), number(feature, "diameter")
            )
        made = self.new(feature, "Hole", profile=drawing.finish())
        made.Reversed = True
        made.DepthType = "ThroughAll" if feature.get("through") else "Dimension"
        made.DrillPoint = "Angled" if "point_angle" in feature else "Flat"
        for cut in ("counterbore", "countersink"):
            if cut + "_diameter" in feature:
                made.HoleCutType = cut.title()
        for key, name in HOLE_SIZES.items():
            if key in feature:
                self.sheet.set(made, name, number(feature, key))
        return made

    def picked(self, kind: str, points: list[list[float]]) -> tuple[Any, list[str]]:
        """The edge or the face of the solid so far that is nearest to each point."""
        tip = self.body.Tip
        shapes = {f"{kind}{i}": shape for i, shape in enumerate(getattr(tip.Shape, kind + "s"), 1) if shape.Length}
        names = {nearest(shapes, Vector(*point)) for point in points}
        return tip, sorted(names)

    def dressing(self, feature: Json, kind: str, base: Any, name: str, key: str) -> Any:
        made = self.new(feature, kind)
        made.Base = base
        self.sheet.set(made, name, number(feature, key))
        return made

    def fillet(self, feature: Json) -> Any:
        return self.dressing(feature, "Fillet", self.picked("Edge", feature["edges"]), "Radius", "radius")

    def chamfer(self, feature: Json) -> Any:
        return self.dressing(feature, "Chamfer", self.picked("Edge", feature["edges"]), "Size", "distance")

    def shell(self, feature: Json) -> Any:
        made = self.dressing(feature, "Thickness", self.picked("Face", feature["openings"]), "Value", "thickness")
        made.Reversed, made.Join = True, "Intersection"
        return made

    def datum(self, feature: Json) -> Any:
        """An empty sketch, for its plane and its axes."""
        return self.drawing(feature["type"], feature["plane"]).finish()

    def repetition(self, feature: Json, kind: str, sources: list[str]) -> Any:
        made = self.document.addObject("PartDesign::" + kind, feature["type"])
        made.Originals = [self.made[name] for name in sources]
        self.body.addObject(made)
        return made

    def mirror(self, feature: Json) -> Any:
        plane = self.datum(feature)
        made = self.repetition(feature, "Mirrored", feature["features"])
        made.MirrorPlane = (plane, [""])
        return made

    def spread(self, made: Any, axis: tuple[Any, list[str]], count: Number, step: Number) -> None:
        """FreeCAD takes the way from the first copy to the last, or a whole turn."""
        circular = hasattr(made, "Angle")
        setattr(made, "Axis" if circular else "Direction", axis)
        self.sheet.set(made, "Occurrences", (int(count[0]), count[1]))
        text = (count[1] or step[1]) and f"(({count[1] or count[0]}) - 1) * ({step[1] or step[0]})"
        whole = circular and math.isclose(count[0] * step[0], 360)
        way = (360, "") if whole else ((count[0] - 1) * step[0], text)
        self.sheet.set(made, "Angle" if circular else "Length", way)

    def pattern(self, feature: Json) -> Any:
        plane, count = self.datum(feature), number(feature, "count")
        kind = "PolarPattern" if "angle" in feature else "MultiTransform" if "rows" in feature else "LinearPattern"
        made = self.repetition(feature, kind, [feature["feature"]])
        if "angle" in feature:
            self.spread(made, (plane, ["N_Axis"]), count, number(feature, "angle"))
        elif "rows" not in feature:
            self.spread(made, (plane, ["H_Axis"]), count, number(feature, "spacing"))
        else:
            along, across = (self.repetition(feature, "LinearPattern", []) for _ in range(2))
            self.spread(along, (plane, ["H_Axis"]), count, number(feature, "spacing"))
            self.spread(across, (plane, ["V_Axis"]), number(feature, "rows"), number(feature, "row_spacing"))
            made.Transformations = [along, across]
        return made

    def imported(self, feature: Json) -> Any:
        with tempfile.TemporaryDirectory() as folder:
            with open(f"{folder}/solid.step", "w", encoding="utf-8") as file:
                file.write(feature["step"])
            self.body.BaseFeature = self.keep(Part.read(file.name).Solids[0], "solid")
        return self.body.Group[0]

    def refine(self, made: Any) -> None:
        """Joins the faces that lie on one surface, unless that spoils the solid."""
        volume = made.Shape.Volume
        made.Refine = True
        self.document.recompute()
        if not (
            made.isValid() and made.Shape.isValid() and math.isclose(made.Shape.Volume, volume, rel_tol=SAME_VOLUME)
        ):
            made.Refine = False
            self.document.recompute()

    def add(self, feature: Json) -> bool:
        """Whether FreeCAD could build it."""
        if self.whole and feature.get("operation") == "intersect":
            return False
        if not self.whole and feature["type"] not in PIECES:
            return False
        try:
            made = getattr(self, feature["type"].replace("import", "imported") if self.whole else "piece")(feature)
        except (KeyError, FreeCAD.Base.FreeCADError):  # what it repeats is no part of the body, or its base has failed
            return False
        made.Label = feature["name"]
        if hasattr(made, "Refine"):
            made.Refine = False
        if self.whole:
            self.body.Tip = self.made[feature["name"]] = made
        self.solid = made
        self.document.recompute()
        if not made.isValid() or made.Shape.isNull():
            return False
        if hasattr(made, "Refine"):
            self.refine(made)
        self.far = max(self.far, 4 * (made.Shape.BoundBox.DiagonalLength + made.Shape.BoundBox.Center.Length))
        return True

    def add_all(self, features: list[Json], pieces: int) -> int:
        """The first `pieces` make the base of the body. Gives how many could be built."""
        for count, feature in enumerate(features):
            self.whole = count >= pieces
            if not self.add(feature):
                return count
            if count + 1 == pieces:
                self.solid.Visibility = False
                self.body.BaseFeature = self.solid
                self.body.Tip = self.body.Group[0]
                self.document.recompute()
        return len(features)


def build_body(document: Any, sheet: Sheet, history: Json, features: list[Json]) -> None:
    """A body must be one solid after each feature. Where it is not, it starts again, with those so far as its base."""
    pieces = 0
    while True:
        before = len(document.Objects)
        modeller = Modeller(document, sheet, history)
        built = modeller.add_all(features, pieces)
        if built == len(features):
            break
        if built < pieces or any(feature["type"] not in PIECES for feature in features[: built + 1]):
            FreeCAD.Console.PrintError(
                f"FreeCAD could not build {features[built]['name']!r}, so this is not the part.\n"
            )
            break
        for name in [each.Name for each in reversed(document.Objects[before:])]:
            if document.getObject(name):
                document.removeObject(name)
        pieces = built + 1
    modeller.body.Placement = placement_of(history["placement"])


def build(history: Json, volume: float) -> Any:
    document = FreeCAD.newDocument("part")
    document.Label = history["name"]
    sheet = Sheet(document, history["parameters"])
    for _, features in itertools.groupby(history["features"], lambda feature: feature.get("body")):
        build_body(document, sheet, history, list(features))
    document.recompute()
    shapes = [body.Shape for body in document.findObjects("PartDesign::Body")]
    built = sum(shape.Volume for shape in shapes if not shape.isNull())
    if not math.isclose(built, volume, rel_tol=SAME_VOLUME):
        FreeCAD.Console.PrintError(
            f"FreeCAD has built another solid than the part: {built:.6g} mm3 for {volume:.6g}.\n"
        )
    if "reason" in history:
        FreeCAD.Console.PrintWarning(f"The history does not give the part: {history['reason']!r}\n")
    return document
