// The verdict, the lists and the legend. Names and messages enter the page only through `element`, as text.
/* global byId, report, scene, mesh, TYPE_COLOURS */
/* exported element, swatch, fillList, figure, millimetres, counted, deviationColour, fillPanel */
"use strict";

const MOST_PLACES = 100; // of each kind; the report has them all
const RAMP = [
  [33, 76, 176],
  [110, 190, 235],
  [236, 240, 234],
  [250, 186, 80],
  [196, 32, 36],
];
const SHADES_PER_SIGN = 128;
const UNMEASURED_COLOUR = [120, 96, 132];

// Deviations far below the tolerance are only rounding, and should look calm.
const deviationRange = mesh.deviations.reduce((most, value) => Math.max(most, Math.abs(value) || 0), report.tolerance);

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

const css = (colour) => `rgb(${colour.join(",")})`;
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

function figure(value, digits = 6) {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

const millimetres = (value, digits) => `${figure(value, digits)} mm`;

function swatch(type) {
  const made = element("i");
  made.style.background = css(TYPE_COLOURS[type]);
  return made;
}

// Rows without a value are left out.
function fillList(list, rows) {
  const given = Object.entries(rows).filter(([, value]) => value);
  list.replaceChildren(...given.flatMap(([term, value]) => [element("dt", term), element("dd", value)]));
}

const SHADES = Array.from({ length: 2 * SHADES_PER_SIGN + 1 }, (_, shade) => {
  const at = (shade / SHADES_PER_SIGN / 2) * (RAMP.length - 1);
  const step = Math.min(Math.floor(at), RAMP.length - 2);
  return RAMP[step].map((low, i) => low + (at - step) * (RAMP[step + 1][i] - low));
});

function deviationColour(value) {
  return Number.isNaN(value) ? UNMEASURED_COLOUR : SHADES[Math.round((value / deviationRange + 1) * SHADES_PER_SIGN)];
}

const sentence = (phrase) => `${phrase[0].toUpperCase()}${phrase.slice(1).replace(/\.?$/, ".")}`;

// Green only for a closed solid that is recovered and is all that was asked for.
function verdict() {
  const within = mesh.points.length
    ? `The mesh's vertices lie within ${millimetres(report.max_deviation, 2)} of the faces.`
    : "It was built from a history.";
  const open = `the mesh is open in ${counted(report.openings.length, "place")}`;
  const unmet = [report.closed || report.unmet?.includes(open) ? "" : open, report.unmet].filter(Boolean);
  const first = report.doubts[0]?.text;
  const details = [...(first && !report.unmet?.includes(first) ? [first] : []), ...unmet].map(sentence);
  const also = !report.closed ? ", but not a closed solid" : report.unmet ? ", but not what was asked for" : "";
  const headline = sentence(report.verdict).slice(0, -1) + (report.verdict === "unsound" ? "" : also);
  const grade = report.verdict === "unsound" || also ? "bad" : first || report.warnings.length ? "check" : "good";
  return [grade, headline, details.join(" ") || within];
}

function fillPlaces(visit) {
  const item = (place, title, detail, view) => {
    const button = element("button", title, element("small", detail));
    button.onclick = () => visit(place, view);
    return element("li", button);
  };
  const listed = (places, itemOf) => [
    ...places.slice(0, MOST_PLACES).map(itemOf),
    ...(places.length > MOST_PLACES ? [element("li", `and ${places.length - MOST_PLACES} lesser ones`)] : []),
  ];
  const at = (point) => ({ low: point, high: point, faces: [] });
  byId("places").append(
    ...listed(report.openings, (place) => item(place, "Opening", `a rim of ${millimetres(place.length, 4)}`)),
    ...listed(report.doubts, (doubt) => item(doubt, sentence(doubt.text), doubt.remedy)),
  );
  byId("places-section").hidden = !byId("places").children.length;
  byId("farthest").append(
    item(
      at(scene.farthestVertex),
      "Vertex of the mesh",
      `${millimetres(report.max_deviation, 2)} from the faces`,
      "deviation",
    ),
    item(
      at(scene.farthestPoint),
      "Point of the faces",
      `${millimetres(report.surface_deviation, 2)} from the mesh`,
      "compare",
    ),
  );
  byId("farthest-section").hidden = !mesh.points.length;
}

function fillLegend() {
  const end = millimetres(deviationRange, 2);
  byId("ramp").style.background = `linear-gradient(to right, ${RAMP.map(css).join(",")})`;
  byId("ticks").append(...[`−${end}\ninside`, "0", `+${end}\noutside`].map((text) => element("span", text)));
  byId("unmeasured").hidden = !mesh.deviations.some(Number.isNaN);
  byId("unmeasured").firstChild.style.background = css(UNMEASURED_COLOUR);
}

// `visit` is called with the place that the user picks, and perhaps the view that shows it best.
function fillPanel(visit) {
  const name = report.input === "-" ? "standard input" : report.input.split("/").pop();
  document.title = `${name} – mesh2brep`;
  byId("name").append(name);
  const [grade, headline, detail] = verdict();
  byId("verdict").className = grade;
  byId("verdict").replaceChildren(element("strong", headline), element("span", detail));
  fillPlaces(visit);
  byId("warnings").append(...report.warnings.slice(0, MOST_PLACES).map((warning) => element("li", warning)));
  byId("warnings-section").hidden = !report.warnings.length;
  for (const [type, count] of Object.entries(report.faces)) {
    if (count) byId("types").append(element("li", swatch(type), type, element("b", count.toLocaleString("en"))));
  }
  fillList(byId("figures"), {
    Solids: String(report.solids),
    Size: `${scene.size.map((side) => figure(side, 4)).join(" × ")} mm`,
    Volume: report.solids && `${figure(report.volume)} mm³`,
    Triangles: report.triangles && report.triangles.toLocaleString("en"),
    "Scan noise": report.scan && millimetres(report.scan.noise, 2),
    Tolerance: millimetres(report.tolerance, 2),
    "Widest gap": millimetres(report.max_gap, 2),
  });
  fillLegend();
}
