// The plane that cuts the view, and its controls.
/* global byId, scene, extent, roundLength, WORLD_AXES, dot, times, crossAxes */
/* exported Cutter */
"use strict";

// The cut goes deeper by this share of the part's radius, so that a face in its plane is wholly taken away.
const CUT_ALLOWANCE = 2e-6;

const mostAlong = (direction, axes) =>
  axes.reduce((best, axis) => (Math.abs(dot(axis, direction)) > Math.abs(dot(best, direction)) ? axis : best));

// `plane` is null, or takes away each point for which dot(point, normal) is above `level`.
class Cutter {
  // `picked` gives the plane, axis or centre that the user has picked, as a datum of measure.js, if there is one.
  constructor({ towardsViewer, picked, changed }) {
    Object.assign(this, { towardsViewer, picked, changed, plane: null });
    byId("cut").onclick = () => this.toggle();
    byId("cut-picked").onclick = () => this.through(picked());
    byId("cut-flip").onclick = () => this.move(this.level, -this.side);
    byId("cut-slider").oninput = ({ target }) => this.move(target.valueAsNumber);
    byId("cut-level").oninput = ({ target }) => {
      if (target.value) this.move(target.valueAsNumber - dot(scene.centre, this.axis));
    };
    this.axisButtons = byId("cutter").querySelectorAll("[data-across]");
    for (const button of this.axisButtons) button.onclick = () => this.across(WORLD_AXES[button.dataset.across]);
  }

  toggle() {
    if (this.plane) this.clear();
    else this.through(this.picked() || {});
  }

  clear() {
    this.plane = null;
    this.update();
  }

  // A cut through an axis or a centre faces the viewer as well as it can while it stays square to the part.
  through({ point, normal, axis }) {
    const choices = axis ? crossAxes(axis) : Object.values(WORLD_AXES);
    this.across(normal || mostAlong(this.towardsViewer(), choices), normal ? undefined : point);
  }

  // Through a point, or else through the middle of the part. The viewer's side is taken away.
  across(normal, point) {
    // The axis is so turned that the cut's place reads as a coordinate.
    this.axis = times(normal, Math.sign(dot(normal, mostAlong(normal, Object.values(WORLD_AXES)))));
    const { low, high, middle } = extent(this.axis);
    Object.assign(byId("cut-slider"), { min: low, max: high });
    this.move(point ? dot(point, this.axis) : middle, dot(this.axis, this.towardsViewer()) < 0 ? -1 : 1);
  }

  move(level, side = this.side) {
    const plane = { normal: times(this.axis, side), level: side * level - CUT_ALLOWANCE * scene.radius };
    Object.assign(this, { level, side, plane });
    byId("cut-slider").value = level;
    const place = roundLength(level + dot(scene.centre, this.axis));
    if (byId("cut-level").valueAsNumber !== place) byId("cut-level").value = place; // or "1." could not be typed
    for (const button of this.axisButtons)
      button.setAttribute("aria-pressed", Math.fround(dot(this.axis, WORLD_AXES[button.dataset.across])) === 1);
    this.update();
  }

  update() {
    byId("cutter").hidden = !this.plane;
    byId("cut").setAttribute("aria-pressed", Boolean(this.plane));
    byId("cut-picked").disabled = !this.picked();
    this.changed();
  }
}
