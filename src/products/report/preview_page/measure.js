// Distances and angles between two faces. They come from the fitted surfaces in the report, not from the triangles.
/* global report, scene, inScene, extent, hitsAlong, millimetres, degrees, roundLength, roundAngle */
/* global WORLD_AXES, dot, plus, minus, times, cross, norm, unit, mean, flattened */
/* exported datumOf, measure */
"use strict";

// Degrees. Up to this angle the distance is given too, at the place that was picked, as a caliper would find it.
const NEARLY_PARALLEL = 3;
// A centre line overshoots its face by this share of the face's length, at both ends.
const AXIS_OVERSHOOT = 0.15;

// What a hit's face is measured from: a plane with its outward `normal`, an `axis`, a centre, or for a free-form face
// the picked point. Each passes through `point`. A cylinder or a sphere has its sides at `radius` from it.
function datumOf(hit) {
  const { type, surface, origin, axis, radius } = report.face_list[hit.face];
  if (!origin || surface === "extrusion") return { hit, name: "point", point: hit.point };
  const point = inScene(origin);
  if (type === "sphere" || type === "torus") return { hit, name: "centre", point, radius: type === "sphere" && radius };
  if (type === "plane" || type === "facet")
    return { hit, name: "plane", point, normal: times(axis, Math.sign(dot(axis, hit.normal))) };
  return { hit, name: "axis", point, axis, radius: type === "cylinder" && radius };
}

const freedom = ({ normal, axis }) => (normal ? 2 : axis ? 1 : 0);

function footOn({ point, normal, axis }, from) {
  if (normal) return plus(point, flattened(minus(from, point), normal));
  return axis ? plus(point, axis, dot(minus(from, point), axis)) : point;
}

// `slant` is 0 for parallel datums and at most 90. Two planes also have the `angle` of the corner that they make.
function anglesBetween(a, b) {
  if (!freedom(a)) return { slant: 0, angle: 0 };
  const [u, v] = [a.normal || a.axis, b.normal || b.axis];
  const between = (Math.atan2(norm(cross(u, v)), dot(u, v)) * 180) / Math.PI;
  const acute = Math.min(between, 180 - between);
  const slant = roundAngle(a.name === b.name ? acute : 90 - acute);
  return { slant, angle: a.normal ? 180 - between : slant };
}

// The ends of the shortest line from one datum to the other. There is none if they must meet.
function spanBetween(a, b, slant) {
  let from = footOn(a, a.hit.point);
  if (slant > NEARLY_PARALLEL) {
    if (b.normal) return null;
    const across = cross(b.axis, cross(a.axis, b.axis));
    from = plus(a.point, a.axis, dot(minus(b.point, a.point), across) / dot(a.axis, across));
  }
  return [from, footOn(b, from)];
}

// Where a face crosses the line from its datum `at`. A fillet or the end of a slot does not reach round to both sides.
function sidesOf(datum, at, direction) {
  if (!datum.radius) return ["plane", "point"].includes(datum.name) ? [at] : [];
  const { low, high } = extent(direction, (face) => face === datum.hit.face);
  const sides = [plus(at, direction, datum.radius), plus(at, direction, -datum.radius)];
  const slack = Math.min(2 * scene.deflection, datum.radius / 2);
  return sides.filter((side) => low - slack <= dot(side, direction) && dot(side, direction) <= high + slack);
}

// It is a wall if only material lies between the two sides, and a gap if only air does.
function nameOfSpace(a, b, [from, to]) {
  const hits = hitsAlong(mean([from, to]), unit(minus(to, from)));
  const [before, after] = [hits.findLast(({ ahead }) => ahead < 0), hits.find(({ ahead }) => ahead > 0)];
  if (before?.face !== a.hit.face || after?.face !== b.hit.face) return null;
  return after.leaves ? "Wall" : "Gap";
}

const spanLength = ([from, to]) => roundLength(norm(minus(to, from)));
const lengthText = (span) => `${spanLength(span)} mm`;

// The spans between the faces themselves, by name, on the line from one datum to the other.
function spansOfSides(a, b, [from, to]) {
  if (!a.radius && !b.radius) return {};
  const direction = unit(minus(to, from));
  const spans = sidesOf(a, from, direction)
    .flatMap((start) => sidesOf(b, to, direction).map((end) => [start, end]))
    .sort((p, q) => spanLength(p) - spanLength(q));
  const [near, far] = [spans[0], spans.length > 1 && spans.at(-1)];
  if (!near) return {};
  const beyond = !far && spanLength(near) > spanLength([from, to]);
  const name = nameOfSpace(a, b, near) || (beyond ? "Far sides" : "Near sides");
  return { ...(spanLength(near) && { [name]: near }), ...(far && { "Far sides": far }) };
}

// Around a common axis or centre, the span runs outwards on the side that was picked.
function spanOfRadii(a, b, [centre]) {
  const direction = unit(minus(b.hit.point, footOn(b, b.hit.point)));
  const span = [a, b].map(({ radius }) => plus(centre, direction, radius));
  return a.radius && b.radius && spanLength(span) ? { [nameOfSpace(a, b, span) || "Radial step"]: span } : {};
}

// The steps along the world's axes, if a span runs along none of them.
function offsets([from, to]) {
  const steps = Object.entries(WORLD_AXES)
    .map(([name, axis]) => [`Δ${name}`, Math.abs(roundLength(dot(minus(to, from), axis)))])
    .filter(([, step]) => step);
  return Object.fromEntries(steps.length > 1 ? steps.map(([name, step]) => [name, `${step} mm`]) : []);
}

// It runs along the face, and on to the point where a dimension ends.
function centreLine(datum, end) {
  const { low, high, length } = extent(datum.axis, (face) => face === datum.hit.face);
  const [reach, overshoot] = [dot(end, datum.axis), AXIS_OVERSHOOT * length];
  const levels = [Math.min(low, reach) - overshoot, Math.max(high, reach) + overshoot];
  return { kind: "axis", points: levels.map((level) => footOn(datum, times(datum.axis, level))) };
}

// The first span is drawn as a dimension. Without one, a line between the picked points carries the answer.
function marksOf(a, b, spans, answer) {
  const [span] = Object.values(spans);
  const marks = [a, b].flatMap((datum, i) => (datum.axis ? [centreLine(datum, span?.[i] || datum.hit.point)] : []));
  if (!span) return [...marks, { kind: "leader", points: [a.hit.point, b.hit.point], label: answer }];
  if (b.normal) marks.push({ kind: "leader", points: [span[1], b.hit.point] });
  return [...marks, { kind: "dimension", points: span, label: lengthText(span) }];
}

function noteOn(datums, slant, apart) {
  const uncertainty = datums.reduce((sum, { hit }) => sum + (report.face_list[hit.face].uncertainty || 0), 0);
  const notes = [
    !slant && apart && datums.every(freedom) && "They are parallel.",
    slant && slant <= NEARLY_PARALLEL && "They are not quite parallel, so the distance holds only where it is drawn.",
    datums.some(({ name }) => name === "point") &&
      `A free-form face is measured from the picked point, to about ${millimetres(scene.deflection, 1)}.`,
    uncertainty && `The scan leaves the two faces uncertain by ${millimetres(uncertainty, 2)}.`,
  ];
  return notes.filter(Boolean).join(" ");
}

// `rows` has the figures by their names, `note` says how to take them, and `marks` shows them in the picture.
function measure(...hits) {
  const [a, b] = hits.map(datumOf).sort((p, q) => freedom(p) - freedom(q));
  const { slant, angle } = anglesBetween(a, b);
  const span = spanBetween(a, b, slant);
  const apart = span && spanLength(span) > 0;
  const title = `${a.name[0].toUpperCase()}${a.name.slice(1)} to ${b.name}`;
  const sides = apart ? spansOfSides(a, b, span) : !slant && spanOfRadii(a, b, span);
  const spans = { ...(apart && { [title]: span }), ...sides };
  const together = { "Plane to plane": "coplanar", "Axis to axis": "coaxial", "Centre to centre": "concentric" };
  const rows = {
    [a.name === b.name ? "Angle" : "Angle of axis to plane"]: slant && degrees(angle),
    Supplement: a.normal && slant && slant < 90 && degrees(180 - angle),
    ...Object.fromEntries(Object.entries(spans).map(([name, ends]) => [name, lengthText(ends)])),
    ...(span && !apart && { [title]: slant ? "they meet" : together[title] || lengthText(span) }),
    ...(span && !b.normal && offsets(span)),
  };
  return { rows, note: noteOn([a, b], slant, apart), marks: marksOf(a, b, spans, Object.values(rows).find(Boolean)) };
}
