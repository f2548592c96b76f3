import { useState } from "preact/hooks";
import { call, usePolled } from "./api.js";
import { whyStill } from "./FleetTable.js";
import { HandDrive } from "./HandDrive.js";
import { accepts, fixed, html, isLate } from "./view.js";

/** @typedef {import("./types.js").Robot} Robot */
/** @typedef {{width: number, height: number, png: string, tags: {id: number, name?: string, corners: number[][]}[]}} Frame */

const REFRESH_MS = 500;
const DEGREES = 180 / Math.PI;

/** How each learned correction is shown: its name, the factor to its unit, and that unit. @type {Record<string, [string, number, string]>} */
const BIASES = {
  path_gain: ["distance", 100, "%"],
  scrub: ["scrub", 1000, " mm/rad"],
  turn_gain: ["turn", 100, "%"],
  drift: ["gyro drift", 60 * DEGREES, "°/min"],
  veer: ["veer", DEGREES, "°/m"],
  bearing_bias: ["bearing", DEGREES, "°"],
  bearing_bend: ["bearing at the edge", DEGREES, "°"],
  range_gain: ["range", 100, "%"],
  range_offset: ["range offset", 1000, " mm"],
  range_tilt: ["range, left to right", 100, "%"],
  range_bend: ["range at the edge", 100, "%"],
};

/** @param {Robot} robot */
function activity(robot) {
  if (isLate(robot)) return robot.last_heard_seconds == null ? "It has not been heard." : `It has been silent for ${robot.last_heard_seconds.toFixed(0)} s.`;
  const reason = whyStill(robot);
  if (reason) return `Not on its way: ${reason}.`;
  if (!robot.goal || !robot.estimate) return "It has no place to go to.";
  const metres = Math.hypot(...robot.goal.map((part, axis) => part - (robot.estimate?.position[axis] ?? 0)));
  return metres < 0.08 ? "It is at its place." : `It is ${metres.toFixed(2)} m from its place.`;
}

/** @param {{frame: Frame}} props */
const CameraFrame = ({ frame }) => html`<figure id="camera-frame">
  <svg viewBox="0 0 ${frame.width} ${frame.height}" role="img" aria-label="The camera's latest frame" font-size=${frame.width / 22}>
    <image href="data:image/png;base64,${frame.png}" width=${frame.width} height=${frame.height} />
    ${frame.tags.map(({ id, name, corners }) => html`<polygon points=${corners.join(" ")} />
      <text x=${corners[0][0]} y=${Math.min(...corners.map(([, y]) => y)) - frame.width / 100}>${name ?? id}</text>`)}
  </svg>
  <figcaption class="hint">${frame.tags.length ? `Tags: ${frame.tags.map(({ id, name }) => `${id} (${name ?? "not in the fleet"})`).join(", ")}` : "No tag is read in it."}</figcaption>
</figure>`;

/**
 * One robot, and what can be done to it. The live feed leaves health out, so that is asked for here.
 * @param {object} props
 * @param {Robot} props.robot
 * @param {import("./types.js").Status} props.status
 * @param {boolean} props.drives
 * @param {number} props.dimension
 * @param {(action: () => Promise<unknown>) => void} props.attempt
 */
export function RobotDetail({ robot, status, drives, dimension, attempt }) {
  const [frame, setFrame] = useState(/** @type {Frame | null} */ (null));
  const route = `robots/${encodeURIComponent(robot.id)}`;
  /** @type {import("./types.js").Health | undefined} */
  const health = usePolled(route, REFRESH_MS)?.health;
  const send = (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    const goal = new FormData(/** @type {HTMLFormElement} */ (event.target)).getAll("part");
    attempt(() => call("goals", { [robot.id]: goal }));
  };
  const order = (/** @type {string} */ action) => () => attempt(() => call(`${route}/${action}`, {}));
  const biases = Object.entries(health?.biases ?? {}).filter(([key]) => key in BIASES);
  return html`<div class="detail ${isLate(robot) ? "late" : ""}" id="detail">
    <h2>${robot.id} <span class="state ${robot.present ? robot.state : "absent"}">${robot.present ? robot.state?.replace("_", " ") : "absent"}</span></h2>
    <div class="row actions">
      <button id="hold" disabled=${!!robot.held} onClick=${order("hold")}>Hold</button>
      <button id="release" disabled=${!robot.held} onClick=${order("release")}>Release</button>
      <button id="blink" aria-pressed=${!!health?.blinking} disabled=${!robot.present} onClick=${order("blink")}>${health?.blinking ? "Blinking" : "Blink LED"}</button>
      <button id="camera" disabled=${!accepts(status, "camera") || !robot.present} title=${accepts(status, "camera") ? "" : "Stop the fleet first."}
        onClick=${() => attempt(async () => setFrame(await call(`${route}/frame`)))}>Camera frame</button>
    </div>
    <p id="activity">${activity(robot)}</p>
    ${drives && html`<form id="goal" class="row" title="With a mouse, you can also drag the robot on the map." onSubmit=${send}>
        ${Array.from({ length: dimension }, (_, axis) => html`<input name="part" type="number" step="any" required
          placeholder="${"xyz"[axis] ?? axis + 1}, m" aria-label="Goal ${"xyz"[axis] ?? axis + 1}" />`)}<button disabled=${!accepts(status, "move")}>Go there</button>
      </form>
      <${HandDrive} robot=${robot.id} dimension=${dimension} running=${accepts(status, "steer")} attempt=${attempt} />`}
    ${robot.steered && html`<button id="resume" onClick=${order("resume")}>${robot.goal ? "Send it back to its place" : "Give it back to its controller"}</button>`}
    ${frame && html`<${CameraFrame} frame=${frame} />`}
    <dl>
      <dt>Sees</dt><dd id="sees">${health?.sees?.length ? [...health.sees].sort().join(", ") : "nothing"}</dd>
      <dt>Frame rate</dt><dd>${fixed(health?.frames_per_second, 1, "/s")}</dd>
      ${(health?.sensor_fault ?? health?.sensor_warning) && html`<dt>Sensors</dt><dd class="objection">${health?.sensor_fault ?? health?.sensor_warning}</dd>`}
      <dt>Outliers</dt><dd>${health?.outliers ?? "–"}${!!health?.suspects.length && `, mostly of ${health.suspects.join(", ")}`}</dd>
      ${health?.scan_fit !== undefined && html`<dt>Scan fit</dt><dd>${Math.round(100 * health.scan_fit)}% of its returns lie on the walls</dd>`}
    </dl>
    <h3>Links</h3>
    <dl id="links">${[...(health?.links ?? [])].sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true })).map(([peer, seconds, loss]) => html`<dt>${peer}</dt><dd>${fixed(1000 * seconds, 1, " ms")}, ${fixed(100 * loss, 0, "%")} lost</dd>`)}</dl>
    ${biases.length > 0 && html`<h3>Learned corrections</h3>
      <dl id="biases">${biases.map(([key, value]) => html`<dt>${BIASES[key][0]}</dt><dd>${fixed(value * BIASES[key][1], 1, BIASES[key][2])}</dd>`)}</dl>`}
  </div>`;
}
