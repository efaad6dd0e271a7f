// A parallel projection that turns about a target, with z up, and the pointer and keys that steer it.
/* global scene, extent, plus, minus, dot */
/* exported Camera, steer */
"use strict";

const RADIANS_PER_PIXEL = 0.008;
const ZOOM_PER_PIXEL = 0.0015;
const CLICK_PIXELS = 8; // a pointer that moves less has clicked; a finger never holds quite still
const KEY_PIXELS = 30; // a key does as much as a drag of this length
const KEY_ZOOM = 1.25; // the factor of one press
const STEEP = 1.5; // radians; a place that faces so far up or down is seen as well from any side
const CLOSEST = 1e-5; // of the part's radius: single precision shows no more

class Camera {
  constructor() {
    this.yaw = -0.95;
    this.pitch = 0.55;
    this.showAll();
  }

  showAll() {
    const [right, up] = this.axes();
    const [across, upright] = [right, up].map((axis) => extent(axis));
    this.target = plus(plus([0, 0, 0], right, across.middle), up, upright.middle);
    // From the middle of a pane to its nearer side. The buttons and the captions need room above and below.
    this.reach = Math.max(0.56 * across.length, 0.66 * upright.length);
  }

  // Looks at a place from the side that `outwards` points to.
  visit(centre, radius, outwards) {
    this.target = centre;
    this.reach = Math.max(1.5 * radius, scene.radius / 200);
    if (dot(outwards, outwards) === 0) return;
    // A little askew, as depth cannot be seen from straight on.
    const rise = Math.atan2(outwards[2], Math.hypot(outwards[0], outwards[1]));
    if (Math.abs(rise) < STEEP) this.yaw = Math.atan2(outwards[1], outwards[0]) + 0.3;
    this.pitch = 0.7 * rise + 0.1;
  }

  // To the right, upwards, and towards the viewer.
  axes() {
    const [cy, sy] = [Math.cos(this.yaw), Math.sin(this.yaw)];
    const [cp, sp] = [Math.cos(this.pitch), Math.sin(this.pitch)];
    return [
      [-sy, cy, 0],
      [-sp * cy, -sp * sy, cp],
      [cp * cy, cp * sy, sp],
    ];
  }

  pixelSize(pane) {
    return (2 * this.reach) / Math.min(pane.width, pane.height);
  }

  // The point in the plane of the target that is seen at a pixel.
  pointAt({ pane, x, y }) {
    const [right, up] = this.axes();
    const size = this.pixelSize(pane);
    return plus(plus(this.target, right, (x - pane.width / 2) * size), up, (pane.height / 2 - y) * size);
  }

  pixelOf(pane, point) {
    const [right, up] = this.axes().map((axis) => dot(minus(point, this.target), axis) / this.pixelSize(pane));
    return [pane.width / 2 + right, pane.height / 2 - up];
  }

  turn(dx, dy) {
    this.yaw -= dx * RADIANS_PER_PIXEL;
    this.pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.pitch + dy * RADIANS_PER_PIXEL));
  }

  slide(pane, dx, dy) {
    this.target = this.pointAt({ pane, x: pane.width / 2 - dx, y: pane.height / 2 - dy });
  }

  // `about` stays where it is on the screen.
  zoom(factor, about = this.target) {
    const reach = Math.max(CLOSEST * scene.radius, Math.min(10 * scene.radius, this.reach * factor));
    this.target = plus(about, minus(this.target, about), reach / this.reach);
    this.reach = reach;
  }
}

function steerByPointer(canvas, camera, { locate, moved, clicked }) {
  const pointers = new Map();
  let travel = 0;
  const between = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
    travel = pointers.size > 1 || event.button ? Infinity : 0;
  };
  canvas.onpointermove = (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    pointers.set(event.pointerId, event);
    travel += between(event, last);
    const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
    const other = [...pointers.values()].find((pointer) => pointer !== event);
    if (other) camera.zoom((between(last, other) + 1) / (between(event, other) + 1));
    if (other || event.shiftKey || event.buttons > 1)
      camera.slide(locate(event).pane, dx / pointers.size, dy / pointers.size);
    else camera.turn(dx, dy);
    moved();
  };
  canvas.onpointerup = (event) => {
    if (pointers.delete(event.pointerId) && travel < CLICK_PIXELS) clicked(locate(event));
  };
  canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
  canvas.oncontextmenu = (event) => event.preventDefault();
}

// The keys serve the whole page, but for a field that needs them itself.
function steerByKeys(camera, { panes, moved, commands }) {
  const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  const zooms = { "+": 1 / KEY_ZOOM, "=": 1 / KEY_ZOOM, "-": KEY_ZOOM };
  document.onkeydown = (event) => {
    const { key, target } = event;
    const typing = target.matches("select, input:not([type=range])") && key !== "Escape";
    if (typing || (target.type === "range" && arrows[key]) || event.ctrlKey || event.metaKey || event.altKey) return;
    const drag = arrows[key]?.map((step) => step * KEY_PIXELS);
    const command = commands[key.toLowerCase()];
    if (command) command();
    else if (zooms[key]) camera.zoom(zooms[key]);
    else if (drag && event.shiftKey) camera.slide(panes()[0], ...drag);
    else if (drag) camera.turn(...drag);
    else return;
    event.preventDefault();
    moved();
  };
}

// Of the `handlers`, `locate` gives the pane of an event and its pixel there, and `commands` has the further keys.
function steer(canvas, camera, handlers) {
  steerByPointer(canvas, camera, handlers);
  steerByKeys(camera, handlers);
  canvas.onwheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaMode ? KEY_PIXELS * event.deltaY : event.deltaY;
    camera.zoom(Math.exp(pixels * ZOOM_PER_PIXEL), camera.pointAt(handlers.locate(event)));
    handlers.moved();
  };
}
