import { Component } from "preact";
import { fixed, html, isLate } from "./view.js";

/** @typedef {import("./types.js").Robot} Robot */

const HEADINGS = ["Robot", "State", "Reason", "Place", "Battery", "Round trip", "Loss", "Exchanges", "Version", "Last heard"];
const REFRESH_MS = 250;

/**
 * Why a robot is not on its way, if it is not.
 * @param {Robot} robot
 */
export function whyStill({ reason, location, location_note, blocked_by, held, steered }) {
  if (held) return "the operator holds it";
  if (location === "unlocated") return `not located: it ${location_note}`;
  return reason ?? (steered ? "it is steered by hand or by a script" : location === "locating" ? "locating" : blocked_by && `blocked by ${blocked_by}`);
}

/**
 * @param {Robot} robot
 * @param {boolean} selected
 * @param {(id: string) => void} onSelect
 */
function row(robot, selected, onSelect) {
  const state = robot.present ? robot.state : "absent";
  const late = isLate(robot);
  const times = (/** @type {number | undefined} */ value, /** @type {number} */ factor) => value && value * factor;
  const reason = whyStill(robot);
  return html`<tr key=${robot.id} class=${late ? "stale" : ""} data-robot=${robot.id} aria-selected=${selected} onClick=${() => onSelect(robot.id)}>
    <th><button class="link">${robot.id}</button></th>
    <td><span class="state ${state}">${state?.replace("_", " ")}</span></td>
    <td class="reason">${reason}</td>
    <td>${!robot.goal ? "no place" : !robot.present ? "vacant" : robot.has_goal ? "taken" : "not yet taken"}</td>
    <td>${fixed(robot.battery_volts, 1, " V")}</td>
    <td>${fixed(times(robot.round_trip_seconds, 1000), 1, " ms")}</td>
    <td>${fixed(times(robot.loss, 100), 0, "%")}</td>
    <td>${fixed(robot.exchanges_per_second, 1, "/s")}</td>
    <td>${robot.firmware ?? "–"} <small>${robot.devices}</small></td>
    <td>${robot.last_heard_seconds == null ? "never" : late ? fixed(robot.last_heard_seconds, 1, " s ago") : "now"}</td>
  </tr>`;
}

/** @param {Robot} robot */
const isWell = (robot) => robot.present && robot.state !== "fault" && robot.state !== "paused" && robot.location !== "unlocated" && !robot.blocked_by;

/** @param {Robot[]} robots */
const idsInTrouble = (robots) => robots.filter((robot) => !isWell(robot) || isLate(robot)).map(({ id }) => id).join();

/**
 * For a phone, on which the table is far down the page.
 * @param {{robots: Robot[], onSelect: (id: string) => void}} props
 */
export const Troubles = ({ robots, onSelect }) => html`<ul id="troubles">
  ${robots.filter((robot) => !isWell(robot)).map((robot) => html`<li key=${robot.id}><button onClick=${() => onSelect(robot.id)}><b>${robot.id}</b>${" "}
    ${robot.present ? whyStill(robot) : robot.last_heard_seconds == null ? "has not been heard" : `silent for ${robot.last_heard_seconds.toFixed(0)} s`}</button></li>`)}
</ul>`;

/**
 * Those that need attention come first, and are shown at once. Figures change no faster than they can be read.
 * @extends {Component<{robots: Robot[], selected: string, onSelect: (id: string) => void}>}
 */
export class FleetTable extends Component {
  shownMs = 0;

  shouldComponentUpdate(/** @type {{robots: Robot[], selected: string}} */ next) {
    return next.selected !== this.props.selected || idsInTrouble(next.robots) !== idsInTrouble(this.props.robots) || performance.now() - this.shownMs > REFRESH_MS;
  }

  render() {
    this.shownMs = performance.now();
    return html`<section class="card fleet"><table>
      <thead><tr>${HEADINGS.map((heading) => html`<th>${heading}</th>`)}</tr></thead>
      <tbody>${[...this.props.robots].sort((a, b) => Number(isWell(a)) - Number(isWell(b))).map((robot) => row(robot, robot.id === this.props.selected, this.props.onSelect))}</tbody>
    </table></section>`;
  }
}
