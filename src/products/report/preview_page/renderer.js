// Draws the solid, the mesh, the map of deviations, the zebra stripes and the cap of a cut with WebGL 2.
/* global report, scene, solid, mesh, edges, TYPE_COLOURS, deviationColour, sectionOf */
/* exported Renderer */
"use strict";

// With more triangles or edges than this, a coarser copy is drawn while the part moves, and the mesh has no lines.
const FLUID_COUNT = 150000;
// That copy keeps one vertex in each cell of a grid with this many cells across the part.
const COARSE_CELLS = 160;
// WebGL's lines are one pixel wide, so an edge is drawn again a pixel to the right and a pixel up.
const EDGE_STROKES = 3;
// So many stripes go round a cylinder. A kink of one degree shifts them by a tenth of their spacing.
const ZEBRA_STRIPES = 36;
const MESH_COLOUR = [0.8, 0.81, 0.83];
const MESH_LINE_COLOUR = [0.2, 0.24, 0.3];
const EDGE_COLOURS = {
  FACET: [0.55, 0.16, 0.1],
  TANGENT: [0.3, 0.36, 0.44],
  SHARP: [0.07, 0.1, 0.14],
  OPEN: [1, 0, 0.6],
};
const CAP_COLOUR = [0.98, 0.92, 0.76];
const HATCH_PIXELS = 12; // from one line of the cap's hatching to the next, along a row
const ATTRIBUTES = ["point", "colour", "normal"];

const VERTEX_SHADER = `#version 300 es
in vec3 point, colour, normal;
uniform mat3 axes;
uniform vec3 target, scale;
uniform vec2 nudge;
uniform vec4 cut;
uniform float lift;
out vec3 seen, paint, facing;
out float beyondCut;
void main() {
  seen = axes * (point - target);
  facing = axes * normal;
  paint = colour;
  beyondCut = dot(point, cut.xyz) - cut.w;
  vec2 shift = nudge * vec2(gl_InstanceID == 1, gl_InstanceID == 2);
  gl_Position = vec4((seen.xy + shift) * scale.xy, -((axes * point).z + lift) * scale.z, 1.0);
}`;

// Without normals each triangle is lit as the flat thing that it is. The inside of a shell is dark.
const FRAGMENT_SHADER = `#version 300 es
precision highp float;
in vec3 seen, paint, facing;
in float beyondCut;
uniform float shading, stripes, hatch;
out vec4 pixel;
void main() {
  vec3 flatNormal = normalize(cross(normalize(dFdx(seen)), normalize(dFdy(seen))));
  vec3 n = dot(facing, facing) > 0.0 ? normalize(gl_FrontFacing ? facing : -facing) : flatNormal;
  float light = 0.62 + 0.3 * dot(n, vec3(-0.38, 0.66, 0.65)) + 0.22 * max(n.z, 0.0);
  float gleam = 0.12 * pow(max(dot(n, vec3(-0.21, 0.36, 0.91)), 0.0), 30.0);
  float wave = cos(stripes * asin(clamp(n.y, -1.0, 1.0)));
  float white = stripes > 0.0 ? 0.12 + 0.88 * smoothstep(-1.0, 1.0, wave / max(fwidth(wave), 1e-3)) : 1.0;
  vec3 lit = white * (paint * light + gleam) * (gl_FrontFacing ? 1.0 : 0.55);
  float ink = hatch > 0.0 && mod(gl_FragCoord.x - gl_FragCoord.y, hatch) < 0.12 * hatch ? 0.55 : 1.0;
  if (beyondCut > 0.0) discard;
  pixel = vec4(shading > 0.0 ? mix(paint, lit, shading) : ink * paint, 1.0);
}`;

// Vertex clustering (Rossignac and Borrel 1993).
function coarseCorners({ points, corners }) {
  const cells = new Int32Array((COARSE_CELLS + 1) ** 3).fill(-1);
  const cell = (x) => Math.round((x / scene.radius + 1) * 0.5 * COARSE_CELLS);
  const standIn = new Uint32Array(points.length / 3).map((_, v) => {
    const [x, y, z] = [cell(points[3 * v]), cell(points[3 * v + 1]), cell(points[3 * v + 2])];
    const key = (x * (COARSE_CELLS + 1) + y) * (COARSE_CELLS + 1) + z;
    if (cells[key] < 0) cells[key] = v;
    return cells[key];
  });
  const kept = [];
  for (let i = 0; i < corners.length; i += 3) {
    const [a, b, c] = [standIn[corners[i]], standIn[corners[i + 1]], standIn[corners[i + 2]]];
    if (a !== b && b !== c && c !== a) kept.push(a, b, c);
  }
  return new Uint32Array(kept);
}

function triangleSides(corners) {
  return new Uint32Array(2 * corners.length).map((_, i) => corners[3 * Math.floor(i / 6) + ((i + 1) % 6 >> 1)]);
}

function painted(values, colourOf) {
  const colours = new Uint8Array(3 * values.length);
  for (let v = 0; v < values.length; v++) {
    const colour = colourOf(values[v]);
    for (let i = 0; i < 3; i++) colours[3 * v + i] = colour[i];
  }
  return colours;
}

class Renderer {
  constructor(gl) {
    this.gl = gl;
    this.link();
    const meshPoints = this.attribute(mesh.points, gl.FLOAT);
    this.solid = this.triangles(solid, {
      point: this.attribute(solid.points, gl.FLOAT),
      colour: this.attribute(new Uint8Array(), gl.UNSIGNED_BYTE),
      normal: this.attribute(solid.normals, gl.BYTE),
    });
    this.zebra = { ...this.solid, attributes: { ...this.solid.attributes, colour: null } };
    this.mesh = this.triangles(mesh, { point: meshPoints });
    this.deviation = {
      ...this.mesh,
      attributes: {
        point: meshPoints,
        colour: this.attribute(painted(mesh.deviations, deviationColour), gl.UNSIGNED_BYTE),
      },
    };
    this.meshLines = this.mesh.coarse
      ? null
      : { ...this.mesh, mode: gl.LINES, fine: this.indices(triangleSides(mesh.corners)) };
    this.edges = Object.entries(EDGE_COLOURS).map(([layer, colour]) => ({
      mode: gl.LINES,
      attributes: { point: this.attribute(edges[layer], gl.FLOAT) },
      count: edges[layer].length / 3,
      colour,
    }));
    this.section = this.attribute(new Float32Array(), gl.FLOAT);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.polygonOffset(1, 1);
  }

  link() {
    const gl = this.gl;
    this.program = gl.createProgram();
    for (const [type, source] of [
      [gl.VERTEX_SHADER, VERTEX_SHADER],
      [gl.FRAGMENT_SHADER, FRAGMENT_SHADER],
    ]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    ATTRIBUTES.forEach((name, location) => gl.bindAttribLocation(this.program, location, name));
    gl.linkProgram(this.program);
    gl.useProgram(this.program);
  }

  uniform(name) {
    return this.gl.getUniformLocation(this.program, name);
  }

  upload(target, values, buffer = this.gl.createBuffer()) {
    this.gl.bindBuffer(target, buffer);
    this.gl.bufferData(target, values, this.gl.STATIC_DRAW);
    return buffer;
  }

  attribute(values, type) {
    return { buffer: this.upload(this.gl.ARRAY_BUFFER, values), type };
  }

  indices(values) {
    return { buffer: this.upload(this.gl.ELEMENT_ARRAY_BUFFER, values), count: values.length };
  }

  triangles(source, attributes) {
    const coarse = source.corners.length > 3 * FLUID_COUNT ? this.indices(coarseCorners(source)) : null;
    return { mode: this.gl.TRIANGLES, attributes, fine: this.indices(source.corners), coarse };
  }

  // `marked` maps some faces to colours that replace those of their types.
  paint(marked) {
    if (marked === this.marked) return;
    this.marked = marked;
    const colours = painted(solid.faces, (face) => marked.get(face) || TYPE_COLOURS[report.face_list[face].type]);
    this.upload(this.gl.ARRAY_BUFFER, colours, this.solid.attributes.colour.buffer);
  }

  // `colour` is that of a thing without colours of its own.
  put(thing, { moving = false, colour = MESH_COLOUR, shading = 0, stripes = 0, hatch = 0, lift = 0 }) {
    const gl = this.gl;
    const absent = { colour, normal: [0, 0, 0] };
    ATTRIBUTES.forEach((name, location) => {
      const attribute = thing.attributes[name];
      if (attribute) {
        gl.bindBuffer(gl.ARRAY_BUFFER, attribute.buffer);
        gl.vertexAttribPointer(location, 3, attribute.type, true, 0, 0);
        gl.enableVertexAttribArray(location);
      } else {
        gl.disableVertexAttribArray(location);
        gl.vertexAttrib3fv(location, absent[name]);
      }
    });
    for (const [name, value] of Object.entries({ shading, stripes, hatch, lift }))
      gl.uniform1f(this.uniform(name), value);
    const indices = (moving && thing.coarse) || thing.fine;
    if (indices) {
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, indices.buffer);
      gl.drawElements(thing.mode, indices.count, gl.UNSIGNED_INT, 0);
    } else {
      gl.drawArraysInstanced(thing.mode, 0, thing.count, moving || thing.mode !== gl.LINES ? 1 : EDGE_STROKES);
    }
  }

  drawPane(pane, pixel, moving) {
    // The map is lit only faintly, so that its colours can be read against the legend.
    const stripes = pane.shows === "zebra" ? ZEBRA_STRIPES : 0;
    this.put(this[pane.shows], { moving, shading: pane.shows === "deviation" ? 0.55 : 1, stripes });
    if (pane.shows === "mesh") {
      if (!this.meshLines) return;
      // Lines fade as the triangles shrink to a few pixels, where they would only blacken the mesh.
      const strength = Math.min(1, scene.meshSpacing / pixel / 16);
      const colour = MESH_LINE_COLOUR.map((ink, i) => strength * ink + (1 - strength) * 0.8 * MESH_COLOUR[i]);
      if (strength > 0.2) this.put(this.meshLines, { colour, lift: pixel / 2 });
      return;
    }
    for (const lines of this.edges) {
      if (stripes && lines.colour === EDGE_COLOURS.TANGENT) continue; // it would hide the break
      if (!moving || lines.count < FLUID_COUNT)
        this.put(lines, { moving, colour: lines.colour, lift: pixel + scene.deflection });
    }
  }

  // The stencil counts the triangles of the fan by the way that they face, which leaves the outline's winding number.
  drawCap({ fan, outline }, pixel, density) {
    const gl = this.gl;
    const loaded = (mode, points) => {
      this.upload(gl.ARRAY_BUFFER, points, this.section.buffer);
      return { mode, attributes: { point: this.section }, count: points.length / 3 };
    };
    const cap = loaded(gl.TRIANGLES, fan);
    gl.uniform4f(this.uniform("cut"), 0, 0, 0, 0);
    gl.enable(gl.STENCIL_TEST);
    gl.stencilFunc(gl.NEVER, 0, 0xff);
    gl.stencilOpSeparate(gl.FRONT, gl.INCR_WRAP, gl.KEEP, gl.KEEP);
    gl.stencilOpSeparate(gl.BACK, gl.DECR_WRAP, gl.KEEP, gl.KEEP);
    this.put(cap, {});
    gl.stencilFunc(gl.NOTEQUAL, 0, 0xff);
    gl.stencilOp(gl.KEEP, gl.ZERO, gl.ZERO);
    this.put(cap, { colour: CAP_COLOUR, hatch: HATCH_PIXELS * density });
    gl.disable(gl.STENCIL_TEST);
    this.put(loaded(gl.LINES, outline), { colour: EDGE_COLOURS.SHARP, lift: pixel });
  }

  // `cut` is a plane as cut.js gives it, or null.
  draw(panes, camera, { moving, marked, cut }) {
    const gl = this.gl;
    const axes = camera.axes();
    const density = gl.drawingBufferHeight / panes[0].height;
    this.paint(marked);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    gl.uniformMatrix3fv(this.uniform("axes"), true, axes.flat());
    gl.uniform3fv(this.uniform("target"), camera.target);
    for (const pane of panes) {
      const pixel = camera.pixelSize(pane);
      gl.viewport(pane.left * density, 0, pane.width * density, pane.height * density);
      gl.uniform3f(this.uniform("scale"), 2 / pixel / pane.width, 2 / pixel / pane.height, 0.5 / scene.radius);
      gl.uniform2f(this.uniform("nudge"), pixel / density, pixel / density);
      gl.uniform4fv(this.uniform("cut"), cut ? [...cut.normal, cut.level] : [0, 0, 0, 0]);
      this.drawPane(pane, pixel, moving);
      if (cut) this.drawCap(sectionOf(["solid", "zebra"].includes(pane.shows) ? solid : mesh, cut), pixel, density);
    }
  }
}
