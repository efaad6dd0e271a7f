// Words and figures. Names and messages enter the page only through `element`, as text.
/* global scene, plus */
/* exported element, swatch, fillList, css, counted, sentence, figure, millimetres, degrees */
/* exported roundLength, roundAngle, placeText, holeText */
"use strict";

// Lengths and places are told to this share of the part's radius, which hides the rounding of a mesh file.
const LENGTH_PRECISION = 1e-5;
const LENGTH_DECIMALS = Math.max(0, Math.ceil(-Math.log10(LENGTH_PRECISION * scene.radius)));
const ANGLE_DECIMALS = 3; // of a degree; faces are parallel if their angle rounds to nothing

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

const css = (colour) => `rgb(${colour.join(",")})`;

function swatch(colour) {
  const made = element("i");
  made.style.background = css(colour);
  return made;
}

// Rows without a value are left out.
function fillList(list, rows) {
  const given = Object.entries(rows).filter(([, value]) => value);
  list.replaceChildren(...given.flatMap(([term, value]) => [element("dt", term), element("dd", value)]));
}

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const sentence = (phrase) => `${phrase[0].toUpperCase()}${phrase.slice(1).replace(/\.?$/, ".")}`;

function figure(value, digits = 6) {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

const millimetres = (value, digits) => `${figure(value, digits)} mm`;
const roundAngle = (value) => Number(value.toFixed(ANGLE_DECIMALS));
const degrees = (value) => `${roundAngle(value)}°`;
const roundLength = (value) => Number(value.toFixed(LENGTH_DECIMALS));
// In the coordinates of the result.
const placeText = (point) => plus(point, scene.centre).map(roundLength).join(", ");
// The report's label is plain ASCII, for a terminal. A drawing has signs for its words.
const holeText = ({ label }) =>
  label
    .replace(/(hole|counterbore|countersink) (?=\d)/g, "$1 Ø")
    .replace(/^hole /, "")
    .replaceAll(" x ", "\u00a0×\u00a0")
    .replaceAll(" degrees", "°");
