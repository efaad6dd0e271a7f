// Vectors, as arrays of three numbers.
/* exported WORLD_AXES, dot, plus, minus, times, cross, norm, unit, mean, flattened, crossAxes */
"use strict";

const WORLD_AXES = { X: [1, 0, 0], Y: [0, 1, 0], Z: [0, 0, 1] };

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const plus = (a, b, factor = 1) => [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
const minus = (a, b) => plus(a, b, -1);
const times = (a, factor) => [factor * a[0], factor * a[1], factor * a[2]];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const norm = (a) => Math.sqrt(dot(a, a));
// A vector without a length stays as it is.
const unit = (a) => times(a, 1 / (norm(a) || 1));
const mean = (points) => points.reduce((sum, point) => plus(sum, point, 1 / points.length), [0, 0, 0]);
// Without its share along a unit vector.
const flattened = (a, axis) => plus(a, axis, -dot(a, axis));

// Two unit vectors that make a right-handed frame with this one. They are world axes if it is one.
function crossAxes(axis) {
  const first = unit(flattened(Math.abs(axis[0]) < 0.9 ? WORLD_AXES.X : WORLD_AXES.Y, axis));
  return [first, cross(axis, first)];
}
