// The verdict, the lists and the legend.
/* global byId, report, scene, mesh, rims, holes, TYPE_COLOURS, inScene, minus, norm */
/* global element, swatch, fillList, css, counted, sentence, figure, millimetres, roundLength, placeText, holeText */
/* global openingPlace, doubtPlace, pointPlace, holePlace */
/* exported deviationColour, fillPanel */
"use strict";

const MOST_LINES = 100; // of each kind; the report has them all
const MOST_HOLES = 1000; // a perforated sheet would only make the page slow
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

const SHADES = Array.from({ length: 2 * SHADES_PER_SIGN + 1 }, (_, shade) => {
  const at = (shade / SHADES_PER_SIGN / 2) * (RAMP.length - 1);
  const step = Math.min(Math.floor(at), RAMP.length - 2);
  return RAMP[step].map((low, i) => low + (at - step) * (RAMP[step + 1][i] - low));
});

function deviationColour(value) {
  return Number.isNaN(value) ? UNMEASURED_COLOUR : SHADES[Math.round((value / deviationRange + 1) * SHADES_PER_SIGN)];
}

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

// Its section is shown only if there is something to list.
function fillSection(id, items) {
  byId(id).append(...items);
  byId(id).closest("section").hidden = !items.length;
}

function listed(things, itemOf, most = MOST_LINES) {
  const rest = things.length > most ? [element("li", `and ${things.length - most} more in the report`)] : [];
  return [...things.slice(0, most).map(itemOf), ...rest];
}

function fillPlaces(visit) {
  const item = (placeOf, title, detail) => {
    const button = element("button", title, element("small", detail));
    button.onclick = () => visit(placeOf(), button);
    return element("li", button);
  };
  const perimeter = (rim) => rim.reduce((sum, point, i) => sum + norm(minus(point, rim.at(i - 1))), 0);
  const openings = rims.map((rim) => ({ rim, length: perimeter(rim) })).sort((a, b) => b.length - a.length);
  const opening = ({ rim, length }) => item(() => openingPlace(rim), "Opening", `a rim of ${millimetres(length, 4)}`);
  const doubt = (entry) => item(() => doubtPlace(entry), sentence(entry.text), entry.remedy);
  fillSection("places", [...listed(openings, opening), ...listed(report.doubts, doubt)]);
  const hole = (entry) => {
    const row = item(() => holePlace(entry), holeText(entry), `at ${placeText(inScene(entry.origin))}`);
    row.firstChild.prepend(element("b", entry.id));
    return row;
  };
  fillSection("holes", listed(holes, hole, MOST_HOLES));
  const farthest = [
    [scene.farthestVertex, "deviation", "Vertex of the mesh", report.max_deviation, "faces"],
    [scene.farthestPoint, "compare", "Point of the faces", report.surface_deviation, "mesh"],
  ].map(([point, view, title, away, other]) =>
    item(() => ({ ...pointPlace(point), view }), title, `${millimetres(away, 2)} from the ${other}`),
  );
  fillSection("farthest", mesh.points.length ? farthest : []);
}

function fillFigures() {
  const length = (value) => figure(roundLength(value), 5);
  fillList(byId("part"), {
    Size: `${report.overall.map(length).join(" × ")} mm`,
    Wall: report.wall && `${length(report.wall)} mm`,
    Volume: report.solids && `${figure(report.volume)} mm³`,
    Solids: report.solids !== 1 && String(report.solids),
  });
  for (const [type, count] of Object.entries(report.faces)) {
    const total = element("b", count.toLocaleString("en"));
    if (count) byId("types").append(element("li", swatch(TYPE_COLOURS[type]), type, total));
  }
  fillList(byId("figures"), {
    Triangles: report.triangles && report.triangles.toLocaleString("en"),
    "Scan noise": report.scan && millimetres(report.scan.noise, 2),
    Tolerance: millimetres(report.tolerance, 2),
    "Widest gap": millimetres(report.max_gap, 2),
  });
}

function fillLegend() {
  const end = millimetres(deviationRange, 2);
  byId("ramp").style.background = `linear-gradient(to right, ${RAMP.map(css).join(",")})`;
  byId("ticks").append(...[`−${end}\ninside`, "0", `+${end}\noutside`].map((text) => element("span", text)));
  byId("unmeasured").hidden = !mesh.deviations.some(Number.isNaN);
  byId("unmeasured").firstChild.style.background = css(UNMEASURED_COLOUR);
}

// `visit` is called with the place that the user picks, and its button.
function fillPanel(visit) {
  const name = report.input === "-" ? "standard input" : report.input.split("/").pop();
  document.title = `${name} – mesh2brep`;
  byId("name").append(name);
  const [grade, headline, detail] = verdict();
  byId("verdict").className = grade;
  byId("verdict").replaceChildren(element("strong", headline), element("span", detail));
  fillPlaces(visit);
  const line = (text) =>
    element(
      "li",
      ...sentence(text)
        .split(/(?<=;) /)
        .map((remark) => element("p", remark)),
    );
  fillSection("differences", listed(report.differences || [], line));
  fillSection(
    "warnings",
    listed(report.warnings, (text) => element("li", text)),
  );
  fillFigures();
  fillLegend();
}
