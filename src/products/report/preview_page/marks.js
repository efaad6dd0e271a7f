// Dimensions, axes, rims and labels, drawn over the picture so that the part never hides them.
/* global byId, mean */
/* exported drawMarks */
"use strict";

const ARROW_PIXELS = 10; // the length of its head
const ARROW_SPREAD = 0.3; // radians to either side
const LABEL_PIXELS = 10; // above its place

function shape(tag, attributes, ...children) {
  const made = document.createElementNS(byId("marks").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// On a short dimension it stands outside, as in a drawing.
function arrowhead([x, y], [fromX, fromY]) {
  const heading = Math.atan2(fromY - y, fromX - x);
  const reach = Math.hypot(fromX - x, fromY - y) < 3 * ARROW_PIXELS ? -ARROW_PIXELS : ARROW_PIXELS;
  const barb = (turn) => [x + reach * Math.cos(heading + turn), y + reach * Math.sin(heading + turn)];
  return `M${[x, y]}L${barb(ARROW_SPREAD)}L${barb(-ARROW_SPREAD)}Z`;
}

function shapesOf({ kind, points, label }, pixelOf) {
  const pixels = points.map(pixelOf);
  const ending = { rim: () => "Z", dimension: ([a, b]) => arrowhead(a, b) + arrowhead(b, a) }[kind]?.(pixels) || "";
  const line = shape("path", { class: kind, d: `M${pixels.join("L")}${ending}` });
  if (!label) return [line];
  const [x, middle] = pixelOf(mean(points));
  const y = kind === "rim" ? pixels.reduce((top, pixel) => Math.min(top, pixel[1]), middle) : middle;
  return [line, shape("text", { x, y: y - LABEL_PIXELS }, label)];
}

// A mark is a line through `points`, perhaps with a `label`. Its `kind` is a class of page.css.
function drawMarks(marks, panes, camera) {
  const drawn = panes.map((pane) => {
    const shapes = marks.flatMap((mark) => shapesOf(mark, (point) => camera.pixelOf(pane, point)));
    return shape("svg", { x: pane.left, width: pane.width, height: pane.height }, ...shapes);
  });
  byId("marks").replaceChildren(...drawn);
}
