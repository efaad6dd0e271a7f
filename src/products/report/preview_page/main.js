// Puts the page together. The address may end in the name of a view, and in "bare" for the picture alone.
/* global byId, report, mesh, element, counted, Camera, steer, faceAt, Cutter, Renderer, drawMarks */
/* global datumOf, measure, clearingFor, fillPanel, PICK_COLOURS, showCard */
"use strict";

const VIEWS = {
  compare: ["mesh", "solid"],
  solid: ["solid"],
  mesh: ["mesh"],
  deviation: ["deviation"],
  zebra: ["zebra"],
};
const CAPTIONS = {
  mesh: `Mesh: ${counted(report.triangles, "triangle")}`,
  solid: `${report.closed ? "Solid" : "Shell"}: ${counted(report.face_list.length, "face")}`,
  deviation: "",
  zebra: "The stripes break where faces meet with a kink",
};
const REST_MILLISECONDS = 200; // after this long without a move, the part is drawn in full

const canvas = byId("canvas");
const camera = new Camera();
const gl = canvas.getContext("webgl2", { antialias: true, stencil: true });
const state = {
  view: "solid",
  picks: [], // the last two hits, the last first
  place: null, // the one that was chosen in the panel
  marked: new Map(), // the colours of their faces
  marks: [],
  clearing: null, // the plane of the last cut that the page made itself, to show a place
  moving: false,
  frame: 0,
  rest: 0,
  renderer: gl && new Renderer(gl),
};
const towardsViewer = () => camera.axes()[2];
const picked = () => (state.picks.length ? datumOf(state.picks[0]) : state.place?.datum);
const cutter = new Cutter({ towardsViewer, picked, changed: redraw });

function panes() {
  const width = canvas.clientWidth / VIEWS[state.view].length;
  return VIEWS[state.view].map((shows, i) => ({ shows, left: i * width, width, height: canvas.clientHeight }));
}

function redraw() {
  if (state.frame || !gl) return;
  state.frame = requestAnimationFrame(() => {
    state.frame = 0;
    // Thin lines look better from twice the pixels, which a part at rest can afford.
    const density = state.moving ? devicePixelRatio : Math.max(2, devicePixelRatio);
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * density));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    state.renderer.draw(panes(), camera, { ...state, cut: cutter.plane });
    drawMarks(state.marks, panes(), camera);
  });
}

function moved() {
  state.moving = true;
  clearTimeout(state.rest);
  state.rest = setTimeout(() => {
    state.moving = false;
    redraw();
  }, REST_MILLISECONDS);
  redraw();
}

function locate({ offsetX, offsetY }) {
  const pane = panes().findLast(({ left }) => left <= offsetX) || panes()[0];
  return { pane, x: offsetX - pane.left, y: offsetY };
}

// Singles out some picks, or a place with its button in the panel, or nothing.
function select({ picks = [], place = null, button = null }) {
  const measurement = picks.length > 1 && measure(picks[1], picks[0]);
  const colours =
    place?.faces.map((face) => [face, PICK_COLOURS[0]]) || picks.map(({ face }, i) => [face, PICK_COLOURS[i]]);
  Object.assign(state, { picks, place, marked: new Map(colours), marks: (place || measurement).marks || [] });
  document.querySelector("[aria-current]")?.removeAttribute("aria-current");
  button?.setAttribute("aria-current", true);
  showCard(picks, measurement);
  cutter.update();
}

function clicked(pixel) {
  const hit = faceAt(camera.pointAt(pixel), towardsViewer(), cutter.plane);
  select({ picks: hit ? [hit, ...state.picks.filter(({ face }) => face !== hit.face).slice(0, 1)] : [] });
}

function show(view) {
  state.view = view;
  for (const button of byId("views").children) button.setAttribute("aria-pressed", button.dataset.view === view);
  byId("captions").replaceChildren(...VIEWS[view].map((shows) => element("p", CAPTIONS[shows])));
  byId("legend").hidden = view !== "deviation";
  redraw();
}

// A user who has cut the view goes on to see each hole in section. Any other cut gives way to what the place needs.
function visit(place, button) {
  const inSection = place.datum && cutter.plane && cutter.plane !== state.clearing;
  select({ place, button });
  if (inSection) {
    cutter.through(place.datum);
    camera.visit(...place.sideView, cutter.plane.normal);
  } else {
    camera.visit(place.centre, place.radius, place.outwards);
    const clearing = clearingFor(place, towardsViewer());
    if (clearing) cutter.across(place.outwards, clearing);
    else cutter.clear();
    state.clearing = cutter.plane;
  }
  show(place.view || state.view);
}

function showAll() {
  if (cutter.plane === state.clearing) cutter.clear();
  camera.showAll();
  redraw();
}

const wishes = location.hash.slice(1).split(",");
document.body.classList.toggle("bare", wishes.includes("bare"));
fillPanel(visit);
byId("trouble").hidden = Boolean(gl);
byId("views").hidden = !mesh.points.length;
for (const button of byId("views").children) button.onclick = () => show(button.dataset.view);
byId("fit").onclick = showAll;
byId("close").onclick = () => select({});
canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
canvas.addEventListener("webglcontextrestored", () => {
  state.renderer = new Renderer(gl);
  redraw();
});
const commands = { c: () => cutter.toggle(), f: showAll, escape: () => select({}) };
steer(canvas, camera, { panes, locate, moved, clicked, commands });
new ResizeObserver(redraw).observe(canvas);
show(mesh.points.length ? Object.keys(VIEWS).find((view) => wishes.includes(view)) || "compare" : "solid");
