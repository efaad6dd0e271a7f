// The outline in which a plane cuts the triangles of the solid or the mesh, and a fan of triangles to fill it with.
/* global pointOf, heights, plus, minus, norm */
/* exported sectionOf */
"use strict";

const lastSections = new Map(); // by what was cut: turning the part does not cut it again

// Each step has the material on the same hand. Two triangles with a side in common find the very same point on it.
function outlineSteps(source, { normal, level }) {
  const { corners } = source;
  const height = heights(source, normal, level);
  const crossing = (below, above) => {
    const [from, to] = [pointOf(source, below), pointOf(source, above)];
    return plus(from, minus(to, from), height[below] / (height[below] - height[above]));
  };
  const steps = [];
  for (let i = 0; i < corners.length; i += 3) {
    let start, end;
    for (let side = 0; side < 3; side++) {
      const [a, b] = [corners[i + side], corners[i + ((side + 1) % 3)]];
      if (height[a] > 0 && height[b] <= 0) start = crossing(b, a);
      if (height[a] <= 0 && height[b] > 0) end = crossing(a, b);
    }
    if (start) steps.push([start, end]);
  }
  return steps;
}

// Where the plane passes through an opening, the outline breaks off. These steps join each end to the nearest start.
function bridges(steps) {
  const loose = (side) => {
    const joined = new Set(steps.map((step) => String(step[1 - side])));
    return steps.map((step) => step[side]).filter((point) => !joined.has(String(point)));
  };
  const starts = loose(0);
  const ends = loose(1).slice(0, starts.length);
  return ends.map((end) => {
    const away = starts.map((start) => norm(minus(start, end)));
    return [end, ...starts.splice(away.indexOf(Math.min(...away)), 1)];
  });
}

function sectionOf(source, cut) {
  if (lastSections.get(source)?.cut !== cut) {
    const steps = outlineSteps(source, cut);
    const fan = [...steps, ...bridges(steps)].map((step) => [steps[0][0], ...step]);
    lastSections.set(source, { cut, outline: new Float32Array(steps.flat(2)), fan: new Float32Array(fan.flat(2)) });
  }
  return lastSections.get(source);
}
