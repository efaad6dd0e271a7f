// Where the view goes for a line of the panel. A place is the ball of `radius` about `centre`, seen from the side that
// `outwards` points to. Its `probes` are points that should be in sight, and its `faces` and `marks` single it out.
/* global scene, inScene, forEachPoint, hitsAlong */
/* global dot, plus, minus, times, cross, norm, unit, mean, crossAxes */
/* exported openingPlace, doubtPlace, pointPlace, holePlace, clearingFor */
"use strict";

const POINT_VIEW = 0.08; // this share of the part's radius is shown around a single point
const SURROUNDINGS = 3; // an opening or a hole is shown with this many times its own width
const PROBES = 5; // round a rim
const CIRCLE_STEPS = 48; // round a hole's mouth

const faceIndices = (ids) => ids.map((id) => id - 1);

// The probes lie halfway to the middle, clear of the walls beside the rim.
function rimPlace(rim, outwards, label) {
  const centre = mean(rim);
  const radius = rim.reduce((most, point) => Math.max(most, norm(minus(point, centre))), 0);
  const probes = Array.from({ length: PROBES }, (_, i) => mean([centre, rim[Math.floor((i * rim.length) / PROBES)]]));
  const marks = [{ kind: "rim", points: rim, label }];
  return { centre, radius: Math.min(SURROUNDINGS * radius, scene.radius), outwards, probes, faces: [], marks };
}

// The missing triangles would run the other way round the rim, so they would face against its area vector.
function openingPlace(rim) {
  const area = rim.reduce((sum, point, i) => plus(sum, cross(rim.at(i - 1), point)), [0, 0, 0]);
  return rimPlace(rim, unit(times(area, -1)), "Opening");
}

function holePlace({ id, origin, axis, diameter, depth, length, counterbore, countersink, faces }) {
  const point = inScene(origin);
  const radius = Math.max(diameter, length || 0, counterbore?.diameter || 0, countersink?.diameter || 0) / 2;
  const [u, v] = crossAxes(axis);
  const mouth = Array.from({ length: CIRCLE_STEPS }, (_, i) => {
    const turn = (2 * Math.PI * i) / CIRCLE_STEPS;
    return plus(plus(point, u, radius * Math.cos(turn)), v, radius * Math.sin(turn));
  });
  const place = rimPlace(mouth, times(axis, -1), `No. ${id}`);
  place.marks.push({ kind: "axis", points: [point, plus(point, axis, depth)] });
  const sideView = [plus(point, axis, depth / 2), Math.max(place.radius, depth)]; // the centre and radius of its section
  return { ...place, faces: faceIndices(faces), datum: { point, axis }, sideView };
}

// It is seen from where its faces face, or else from where the nearest vertex does.
function doubtPlace({ low, high, faces: ids }) {
  const centre = inScene(mean([low, high]));
  const radius = norm(minus(high, low)) / 2;
  const faces = new Set(faceIndices(ids));
  const wanted = (face) => !faces.size || faces.has(face);
  let [sum, nearest] = [[0, 0, 0], { away: Infinity, normal: centre }];
  forEachPoint(wanted, (point, normal) => {
    const away = norm(minus(point, centre));
    if (away <= radius + scene.deflection) sum = plus(sum, normal);
    if (away < nearest.away) nearest = { away, normal };
  });
  const outwards = unit(norm(sum) ? sum : nearest.normal);
  let foremost = centre;
  forEachPoint(wanted, (point) => {
    if (norm(minus(point, centre)) <= radius && dot(point, outwards) > dot(foremost, outwards)) foremost = point;
  });
  const probes = [plus(centre, outwards, dot(minus(foremost, centre), outwards))];
  return { centre, radius: radius || POINT_VIEW * scene.radius, outwards, probes, faces: [...faces], marks: [] };
}

const pointPlace = (point) => doubtPlace({ low: point, high: point, faces: [] });

// If the part hides most of a place, this gives a point in the air before it, through which a cut lays it bare. Only a
// line that enters the material counts, so that a probe just under a face is not taken for hidden.
function clearingFor({ probes, outwards, radius }, towardsViewer) {
  const freeWay = (probe, direction) =>
    hitsAlong(probe, direction).find(({ ahead, leaves }) => ahead > scene.deflection && !leaves)?.ahead ?? Infinity;
  const hidden = probes.filter((probe) => freeWay(probe, towardsViewer) < Infinity);
  if (2 * hidden.length <= probes.length || !norm(outwards)) return null;
  const room = Math.min(radius, ...probes.map((probe) => freeWay(probe, outwards)));
  return plus(mean(probes), outwards, room / 2);
}
