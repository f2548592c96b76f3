import { html } from "./view.js";

/** @param {{word: string}} props */
export const VerdictWord = ({ word }) => html`<span class="state ${word === "reached" ? "running" : word === "unfinished" ? "" : "fault"}">${word}</span>`;

/**
 * How a run went, or is going.
 * @param {{word: string, detail?: string, over?: boolean}} props
 */
export const Verdict = ({ word, detail, over }) => html`<p id="verdict" class="card verdict" role="status">${over && "The last run ended "}<${VerdictWord} word=${word} /> ${detail}</p>`;

/** @type {Record<string, string>} */
const PREPARATIONS = { self_test: "A self-test is running. Each robot turns its wheels.", locating: "The robots are locating. Each turns on its spot.",
  homing: "The robots are driving home. Each goes to its start, and turns to its heading." };

/**
 * What the fleet is doing. A verdict belongs to a run, so none is shown during anything else.
 * @param {{status: import("./types.js").Status}} props
 */
export function Progress({ status: { phase, verdict, verdict_detail, home } }) {
  if (phase in PREPARATIONS) return html`<p id="phase" class="card verdict" role="status">${PREPARATIONS[phase]}</p>`;
  if (home) return html`<p id="phase" class="card verdict" role="status"><span class="state ${home.arrived ? "running" : "fault"}">${home.arrived ? "home" : "not home"}</span> ${home.detail}</p>`;
  return verdict ? html`<${Verdict} word=${verdict} detail=${verdict_detail} over=${phase !== "running"} />`
    : html`<p id="phase" class="card verdict hint" role="status">${phase === "running" ? "The run is beginning." : "No run has begun in this trial."}</p>`;
}

/**
 * What the robots' own checks have found.
 * @param {{status: import("./types.js").Status}} props
 */
export function Findings({ status: { frame_checked, suspects = [], unlisted_obstacles = [] } }) {
  return html`<p id="findings" class="row">
    ${frame_checked != null && html`<span class="state ${frame_checked ? "running" : "paused"}">frame ${frame_checked ? "checked" : "not checked"}</span>`}
    ${suspects.length > 0 && html`<span class="state fault">set aside: ${suspects.join(", ")}</span>`}
    ${unlisted_obstacles.length > 0 && html`<span class="state fault">${unlisted_obstacles.length} not in the file</span>`}
  </p>`;
}

/** @param {{sweep: import("./types.js").Sweep}} props */
export const SweepProgress = ({ sweep: { done, runs, combination, seconds_left } }) => html`<p id="sweep" class="banner notice" role="status">
  <span>A sweep is making run ${done + 1} of ${runs}${combination && ` (${combination})`}, and needs about ${Math.ceil(seconds_left / 60)} min more. Stop ends it.</span>
  <progress max=${runs} value=${done} /></p>`;
