"""Reads a DXF file with ezdxf, audits it, and prints what it holds as JSON."""

import json
import math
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


def area_of(entity):
    """What a closed contour encloses."""
    if entity.dxftype() == "CIRCLE":
        return math.pi * entity.dxf.radius**2
    if entity.dxftype() != "LWPOLYLINE":
        return 0
    corners = entity.get_points("xyb")
    area = 0
    for (x, y, bulge), (u, v, _) in zip(corners, corners[1:] + corners[:1]):
        area += (x * v - y * u) / 2
        if bulge:
            turn = 4 * math.atan(bulge)
            area += (math.hypot(u - x, v - y) / math.sin(turn / 2)) ** 2 * (turn - math.sin(turn)) / 8
    return abs(area)


def describe(entity):
    return {
        "area": area_of(entity),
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
    area = sum({"OUTLINE": 1, "HOLES": -1}.get(entity.dxf.layer, 0) * area_of(entity) for entity in entities)
    described = [describe(entity) for entity in entities]
    json.dump({"units": drawing.units, "summary": summary, "area": area, "entities": described}, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1])
