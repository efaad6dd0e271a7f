"""Runs in FreeCAD: builds the macro MACRO, and prints a line of JSON for the document. CHANGE is NAME=VALUE, or empty.
After that cell has changed, it prints a second line."""

import json
import os
import runpy


def describe(document):
    bodies = document.findObjects("PartDesign::Body")
    sketches = [sketch for sketch in document.findObjects("Sketcher::SketchObject") if sketch.Geometry]
    built = [body.Shape for body in bodies if not body.Shape.isNull()]
    facts = {
        "label": document.Label,
        "volume": sum(shape.Volume for shape in built),
        "centre": list(built[0].Solids[0].CenterOfMass) if built and built[0].Solids else None,
        "failed": [f"{each.Label}: {each.getStatusString()}" for each in document.Objects if not each.isValid()],
        "loose_sketches": sum(not sketch.FullyConstrained for sketch in sketches),
        "types": " ".join(each.TypeId[12:] for body in bodies for each in body.Group if hasattr(each, "BaseFeature")),
        "constraints": " ".join(sorted({each.Type for sketch in sketches for each in sketch.Constraints})),
    }
    with open(os.environ["FACTS"], "a", encoding="utf-8") as file:
        print(json.dumps(facts), file=file)


document = runpy.run_path(os.environ["MACRO"])["document"]
describe(document)
if os.environ.get("CHANGE"):
    document.Parameters.set(*os.environ["CHANGE"].split("="))
    document.recompute()
    describe(document)
