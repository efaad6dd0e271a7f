// Reads what preview.c has put into the page. Points are relative to `scene.centre`.
/* global dot, minus */
/* exported byId, report, scene, solid, mesh, edges, rims, holes, TYPE_COLOURS */
/* exported inScene, pointOf, forEachPoint, extent, heights */
"use strict";

const byId = (id) => document.getElementById(id);
const report = JSON.parse(byId("report").textContent);
const scene = JSON.parse(byId("scene").textContent);

const TYPE_COLOURS = {
  plane: [176, 192, 208],
  cylinder: [66, 146, 230],
  cone: [48, 188, 164],
  sphere: [164, 118, 224],
  torus: [246, 192, 62],
  freeform: [136, 198, 84],
  facet: [236, 84, 62],
};

function readBytes(id) {
  const text = atob(byId(id).textContent);
  byId(id).remove();
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

const readFloats = (id) => new Float32Array(readBytes(id).buffer);

// See pack_integers in preview_pack.h.
function readIntegers(id) {
  const bytes = readBytes(id);
  const values = new Uint32Array(bytes.length);
  let count = 0;
  for (let i = 0, value = 0, step = 0, shift = 0; i < bytes.length; i++) {
    step |= (bytes[i] & 127) << shift;
    shift += 7;
    if (bytes[i] > 127) continue;
    value += (step >>> 1) ^ -(step & 1);
    values[count++] = value;
    step = shift = 0;
  }
  return values.slice(0, count);
}

// No vertex of the solid belongs to two faces. `faces` gives each one's place in `report.face_list`.
const solid = {
  points: readFloats("solid-points"),
  normals: new Int8Array(readBytes("solid-normals").buffer),
  faces: readIntegers("solid-faces"),
  corners: readIntegers("solid-corners"),
};

// The deviation of a vertex that was not measured is NaN.
const mesh = {
  points: readFloats("mesh-points"),
  deviations: readFloats("mesh-deviations"),
  corners: readIntegers("mesh-corners"),
};

// The two ends of each step, by layer.
const edges = Object.fromEntries(["SHARP", "TANGENT", "FACET", "OPEN"].map((layer) => [layer, readFloats(layer)]));

const inScene = (point) => minus(point, scene.centre);
const pointOf = ({ points }, v) => [points[3 * v], points[3 * v + 1], points[3 * v + 2]];

// The points round each opening of the mesh, the way that its triangles run.
const rimVertices = readIntegers("rim-vertices").values();
const rims = Array.from(readIntegers("rim-sizes"), (length) =>
  Array.from({ length }, () => pointOf(mesh, rimVertices.next().value)),
);

const holes = [...report.holes, ...report.cutouts].sort((a, b) => a.id - b.id);

// Visits the vertices of those faces of the solid that are `wanted`, with their normals.
function forEachPoint(wanted, visit) {
  solid.faces.forEach((face, v) => {
    if (wanted(face)) visit(pointOf(solid, v), solid.normals.subarray(3 * v, 3 * v + 3));
  });
}

// Of those faces along a direction.
function extent(axis, wanted = () => true) {
  let [low, high] = [Infinity, -Infinity];
  forEachPoint(wanted, (point) => {
    low = Math.min(low, dot(point, axis));
    high = Math.max(high, dot(point, axis));
  });
  return { low, high, middle: (low + high) / 2, length: high - low };
}

// Of each vertex of the solid or the mesh, above the plane in which dot(point, axis) is `level`.
function heights({ points }, [x, y, z], level) {
  return new Float64Array(points.length / 3).map(
    (_, v) => points[3 * v] * x + points[3 * v + 1] * y + points[3 * v + 2] * z - level,
  );
}
