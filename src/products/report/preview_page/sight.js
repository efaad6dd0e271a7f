// What a line of sight meets of the solid.
/* global solid, heights, dot, plus, crossAxes */
/* exported hitsAlong, faceAt */
"use strict";

// Where the line through a point crosses the faces, in the order of a unit vector. A hit has its `face`, its `point`,
// how far it lies `ahead`, the outward `normal` near it, and whether the line `leaves` the material there.
function hitsAlong(through, direction) {
  const { corners } = solid;
  const [x, y, z] = [...crossAxes(direction), direction].map((axis) => heights(solid, axis, dot(through, axis)));
  const spanned = (p, q) => x[p] * y[q] - x[q] * y[p];
  const hits = [];
  for (let i = 0; i < corners.length; i += 3) {
    const [a, b, c] = [corners[i], corners[i + 1], corners[i + 2]];
    const [u, v, w] = [spanned(b, c), spanned(c, a), spanned(a, b)];
    if ((Math.min(u, v, w) < 0 && Math.max(u, v, w) > 0) || u + v + w === 0) continue;
    const ahead = (u * z[a] + v * z[b] + w * z[c]) / (u + v + w);
    const normal = solid.normals.subarray(3 * a, 3 * a + 3);
    hits.push({ face: solid.faces[a], point: plus(through, direction, ahead), ahead, normal, leaves: u + v + w > 0 });
  }
  return hits.sort((a, b) => a.ahead - b.ahead);
}

// The hit that the viewer sees at a point. There is none beside the part, or on the cap of a cut.
function faceAt(through, towardsViewer, cut) {
  const hits = hitsAlong(through, towardsViewer);
  const seen = hits.findLast(({ point }) => !cut || dot(point, cut.normal) < cut.level);
  const capped = cut && dot(cut.normal, towardsViewer) > 0 && seen && !seen.leaves;
  return capped ? undefined : seen;
}
