// Finds the face under the pointer, and tells its dimensions and its hint.
/* global byId, report, scene, solid, TYPE_COLOURS, extent, dot, plus */
/* global element, swatch, fillList, figure, millimetres */
/* exported faceAt, showFace */
"use strict";

// Places are told to this share of the part's radius.
const PLACE_PRECISION = 1e-4;

// The nearest face on the line of sight through a point, and where that meets it; null if there is none.
function faceAt(through, [right, up, towards]) {
  const { points, corners } = solid;
  const along = (axis) => {
    const offset = dot(through, axis);
    return new Float64Array(points.length / 3).map(
      (_, v) => points[3 * v] * axis[0] + points[3 * v + 1] * axis[1] + points[3 * v + 2] * axis[2] - offset,
    );
  };
  const [x, y, z] = [right, up, towards].map(along);
  const spanned = (p, q) => x[p] * y[q] - x[q] * y[p];
  let [face, nearest] = [-1, -Infinity];
  for (let i = 0; i < corners.length; i += 3) {
    const [a, b, c] = [corners[i], corners[i + 1], corners[i + 2]];
    const [u, v, w] = [spanned(b, c), spanned(c, a), spanned(a, b)];
    if (Math.min(u, v, w) < 0 && Math.max(u, v, w) > 0) continue;
    const depth = (u * z[a] + v * z[b] + w * z[c]) / (u + v + w);
    if (depth > nearest) [face, nearest] = [solid.faces[a], depth];
  }
  return face < 0 ? null : { face, point: plus(through, towards, nearest) };
}

const rounded = (vector, decimals) => vector.map((value) => Number(value.toFixed(decimals)));
const place = (point) => rounded(point, Math.max(0, Math.ceil(-Math.log10(PLACE_PRECISION * scene.radius))));

// A hint is read before the result is aligned. The inverse of a turn is its transpose.
function inInput(point) {
  const rows = report.alignment;
  if (!rows) return point;
  return [0, 1, 2].reduce((sum, i) => plus(sum, rows[i], point[i] - rows[i][3]), [0, 0, 0]);
}

function dimensions(index) {
  const face = report.face_list[index];
  const flat = face.type === "plane" || face.type === "facet";
  const round = face.type === "cylinder" || face.type === "sphere";
  const straight = face.type === "cylinder" || face.type === "cone";
  const centred = face.type === "sphere" || face.type === "torus";
  const shell = scene.shells.find(({ end }) => index < end);
  return {
    Body: report.bodies.length > 1 && shell.name,
    Surface: face.surface || (face.concave !== undefined && (face.concave ? "concave" : "convex")),
    Radius: (round || face.surface === "blend") && millimetres(face.radius),
    Lead: face.lead && millimetres(face.lead),
    Diameter: round && millimetres(2 * face.radius),
    "Ring radius": face.type === "torus" && millimetres(face.radius),
    "Tube radius": face.type === "torus" && millimetres(face.minor_radius),
    "Half angle": face.type === "cone" && `${figure(Math.abs(face.half_angle))}°`,
    "Radius at origin": face.type === "cone" && millimetres(face.radius),
    Length: straight && millimetres(extent(face.axis, (other) => other === index).length, 5),
    [flat ? "Normal" : "Axis"]: face.axis && rounded(face.axis, 4).join(", "),
    [centred ? "Centre" : "Origin"]: face.origin && place(face.origin).join(", "),
    Area: `${figure(face.area)} mm²`,
    Deviation: millimetres(face.deviation, 2),
    Feature: face.feature,
    Parameters: face.parameters?.map((name) => `${name} = ${figure(report.history.parameters[name])}`).join(", "),
  };
}

async function copyHint() {
  byId("hint").select();
  try {
    await navigator.clipboard.writeText(byId("hint").value);
    byId("copy").textContent = "Copied";
  } catch {
    byId("copy").textContent = "Ctrl+C"; // the browser refuses, but the text is selected
  }
}

// `hit` is what faceAt gives.
function showFace(hit) {
  byId("face").hidden = !hit;
  if (!hit) return;
  const { id, type } = report.face_list[hit.face];
  const word = (name) => (name === "facet" ? "facets" : name);
  byId("face-title").replaceChildren(swatch(type), `Face ${id}: ${type}`);
  fillList(byId("dimensions"), dimensions(hit.face));
  byId("kind").replaceChildren(...Object.keys(TYPE_COLOURS).map((name) => element("option", word(name))));
  byId("kind").value = word(type);
  byId("kind").onchange = () => {
    byId("hint").value = `--hint ${place(inInput(plus(hit.point, scene.centre))).join(",")}=${byId("kind").value}`;
    byId("copy").textContent = "Copy";
  };
  byId("kind").onchange();
  byId("copy").onclick = copyHint;
}
