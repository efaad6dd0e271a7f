"""Reads a DXF file with ezdxf, audits it, and prints what it holds as JSON."""

import json
import sys
from collections import Counter

import ezdxf
from ezdxf import recover
from ezdxf.math import ConstructionEllipse

STEPS = 16


def points_of(entity):
    """Points along an entity, in world coordinates."""
    kind = entity.dxftype()
    if kind == "LINE":
        return [entity.dxf.start.lerp(entity.dxf.end, step / STEPS) for step in range(STEPS + 1)]
    if kind == "LWPOLYLINE":
        return [point for part in entity.virtual_entities() for point in points_of(part)]
    if kind == "SPLINE":
        return list(entity.construction_tool().approximate(STEPS))
    if kind == "ELLIPSE":
        return list(entity.vertices(entity.params(STEPS + 1)))
    angles = (entity.dxf.start_angle, entity.dxf.end_angle) if kind == "ARC" else (0, 360)
    arc = ConstructionEllipse.from_arc(entity.dxf.center, entity.dxf.radius, entity.dxf.extrusion, *angles)
    return list(arc.vertices(arc.params(STEPS + 1)))


def describe(entity):
    return {
        "radius": entity.dxf.radius if entity.dxftype() in ("CIRCLE", "ARC") else 0,
        "closed": int(entity.dxftype() == "CIRCLE" or (entity.dxftype() == "LWPOLYLINE" and entity.closed)),
        "corners": len(entity) if entity.dxftype() == "LWPOLYLINE" else 0,
        "points": [point.xyz for point in points_of(entity)],
    }


def main(path):
    drawing = ezdxf.readfile(path)
    audits = [drawing.audit(), recover.readfile(path)[1]]
    findings = [finding.message for audit in audits for finding in audit.errors + audit.fixes]
    entities = list(drawing.modelspace())
    findings += [f"no layer {entity.dxf.layer}" for entity in entities if entity.dxf.layer not in drawing.layers]
    if findings:
        sys.exit("\n".join(findings))
    counts = Counter(f"{entity.dxf.layer} {entity.dxftype()}" for entity in entities)
    summary = ", ".join(f"{count} {name}" for name, count in sorted(counts.items()))
    json.dump({"units": drawing.units, "summary": summary, "entities": [describe(e) for e in entities]}, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1])
