// Puts the page together. The address may end in the name of a view, and in "bare" for the picture alone.
/* global byId, report, scene, mesh, forEachPoint, Camera, steer, dot, plus, Renderer */
/* global element, counted, fillPanel, faceAt, showFace */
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
const POINT_VIEW = 0.08; // this share of the part's radius is shown around a single point
const REST_MILLISECONDS = 200; // after this long without a move, the part is drawn in full

const canvas = byId("canvas");
const camera = new Camera();
const gl = canvas.getContext("webgl2", { antialias: true });
const state = { view: "solid", chosen: -1, moving: false, frame: 0, rest: 0, renderer: gl && new Renderer(gl) };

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
    state.renderer.draw(panes(), camera, state);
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

function clicked(pixel) {
  const hit = faceAt(camera.pointAt(pixel), camera.axes());
  state.chosen = hit ? hit.face : -1;
  showFace(hit);
  redraw();
}

function show(view) {
  state.view = view;
  for (const button of byId("views").children) button.setAttribute("aria-pressed", button.dataset.view === view);
  byId("captions").replaceChildren(...VIEWS[view].map((shows) => element("p", CAPTIONS[shows])));
  byId("legend").hidden = view !== "deviation";
  redraw();
}

// A doubt is seen from where its faces face, a point from where the nearest face does, and an opening from outside.
function visit(place, view = state.view) {
  const [low, high] = [place.low, place.high].map((corner) => plus(corner, scene.centre, -1));
  const half = plus(high, low, -1).map((side) => side / 2);
  const centre = plus(low, half);
  const radius = Math.sqrt(dot(half, half));
  const faces = new Set(place.faces);
  let [outwards, nearest, least] = [[0, 0, 0], centre, Infinity];
  forEachPoint(
    (face) => place.faces && (!faces.size || faces.has(face + 1)),
    (point, normal) => {
      const away = Math.hypot(...plus(point, centre, -1));
      if (away <= radius + scene.deflection) outwards = plus(outwards, normal);
      if (away < least) [nearest, least] = [normal, away];
    },
  );
  camera.visit(centre, radius || POINT_VIEW * scene.radius, dot(outwards, outwards) ? outwards : nearest);
  show(view);
}

const wishes = location.hash.slice(1).split(",");
document.body.classList.toggle("bare", wishes.includes("bare"));
fillPanel(visit);
byId("trouble").hidden = Boolean(gl);
byId("views").hidden = !mesh.points.length;
for (const button of byId("views").children) button.onclick = () => show(button.dataset.view);
byId("fit").onclick = () => {
  camera.showAll();
  redraw();
};
canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
canvas.addEventListener("webglcontextrestored", () => {
  state.renderer = new Renderer(gl);
  redraw();
});
steer(canvas, camera, { locate, moved, clicked });
new ResizeObserver(redraw).observe(canvas);
show(mesh.points.length ? Object.keys(VIEWS).find((view) => wishes.includes(view)) || "compare" : "solid");
