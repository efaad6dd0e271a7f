// The card of the picked faces: what lies between the last two, and the dimensions and the hint of the last.
/* global byId, report, scene, holes, TYPE_COLOURS, inScene, extent, plus */
/* global element, swatch, fillList, figure, millimetres, degrees, roundLength, placeText, holeText */
/* exported PICK_COLOURS, showCard */
"use strict";

// Of the last face that was picked, and of the one before.
const PICK_COLOURS = [
  [255, 107, 184],
  [255, 138, 36],
];
const DIRECTION_DECIMALS = 4;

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
  const hole = holes.find(({ faces }) => faces.includes(face.id));
  const shell = scene.shells.find(({ end }) => index < end);
  return {
    Body: report.bodies.length > 1 && shell.name,
    [`Hole ${hole?.id}`]: hole && holeText(hole),
    Surface: face.surface || (face.concave !== undefined && (face.concave ? "concave" : "convex")),
    Radius: (round || face.surface === "blend") && millimetres(face.radius),
    Lead: face.lead && millimetres(face.lead),
    Diameter: round && millimetres(2 * face.radius),
    "Ring radius": face.type === "torus" && millimetres(face.radius),
    "Tube radius": face.type === "torus" && millimetres(face.minor_radius),
    "Half angle": face.type === "cone" && degrees(Math.abs(face.half_angle)),
    "Radius at origin": face.type === "cone" && millimetres(face.radius),
    Length: straight && millimetres(extent(face.axis, (other) => other === index).length, 5),
    [flat ? "Normal" : "Axis"]: face.axis?.map((share) => Number(share.toFixed(DIRECTION_DECIMALS))).join(", "),
    [centred ? "Centre" : "Origin"]: face.origin && placeText(inScene(face.origin)),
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

function showHint(hit) {
  const word = (name) => (name === "facet" ? "facets" : name);
  const place = inInput(plus(hit.point, scene.centre)).map(roundLength);
  byId("kind").replaceChildren(...Object.keys(TYPE_COLOURS).map((name) => element("option", word(name))));
  byId("kind").value = word(report.face_list[hit.face].type);
  byId("kind").onchange = () => {
    byId("hint").value = `--hint ${place.join(",")}=${byId("kind").value}`;
    byId("copy").textContent = "Copy";
  };
  byId("kind").onchange();
  byId("copy").onclick = copyHint;
}

// `picks` are hits, the last first. If there are two, `measurement` is what measure() makes of them.
function showCard(picks, measurement) {
  byId("card").hidden = !picks.length;
  byId("pair").hidden = !measurement;
  byId("invitation").hidden = Boolean(measurement);
  if (!picks.length) return;
  const faces = picks.map(({ face }) => report.face_list[face]);
  const named = (i) => [swatch(PICK_COLOURS[i]), `Face ${faces[i].id}`];
  byId("face-title").replaceChildren(...named(0), `: ${faces[0].type}`);
  fillList(byId("dimensions"), dimensions(picks[0].face));
  showHint(picks[0]);
  byId("card").scrollTop = 0;
  if (!measurement) return;
  byId("pair-title").replaceChildren(...named(1), " to ", ...named(0));
  fillList(byId("measures"), measurement.rows);
  byId("pair-note").textContent = measurement.note;
}
