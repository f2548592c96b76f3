import { trialRoute } from "./api.js";
import { VerdictWord } from "./Verdict.js";
import { brief, html } from "./view.js";

/** @typedef {import("./types.js").Trial} Trial */

/** @param {Record<string, number>} [parameters] */
const gainsOf = (parameters = {}) => Object.entries(parameters).map(([key, value]) => `${key.replace(/^gains\.|^\w+\.parameters\./, "")} ${brief(value, 6)}`).join(", ");

/** Each row's heading, its class, and its cell for a trial. A row that no trial has is left out. @type {[string, string, (trial: Trial) => unknown][]} */
const ROWS = [
  ["Verdict", "outcome", ({ verdict }) => verdict && html`<${VerdictWord} word=${verdict.split(":")[0]} /> ${verdict.replace(/^\w+: /, "")}`],
  ["Gains of the last run", "gains", ({ runs }) => gainsOf(runs.at(-1)?.parameters)],
  ["Duration", "duration", ({ running_seconds }) => `${running_seconds.toFixed(1)} s`],
  ["Estimated RMSE, m", "estimated", ({ has_inputs, estimated }) => (estimated ? brief(estimated.estimated_rmse_m) : has_inputs && "fitting…")],
  ["Its range, m", "range", ({ estimated }) => estimated?.estimated_range_m.map((metres) => brief(metres, 2)).join(" to ")],
  ["RMSE, m", "", ({ rmse_m }) => rmse_m != null && brief(rmse_m)],
  ["Aligned RMSE, m", "", ({ aligned_rmse_m }) => aligned_rmse_m != null && brief(aligned_rmse_m)],
  ["Final formation error, m", "", ({ last }) => last.formation_rmse_m != null && brief(last.formation_rmse_m)],
  ["Final disagreement", "", ({ last }) => last.disagreement != null && brief(last.disagreement)],
  ["Files", "", files],
];

/** @param {Trial} trial */
function files({ name }) {
  const base = `/api/${trialRoute(name)}`;
  const stem = name.replace(/\.[^.]*$/, "");
  return html`<a href="${base}/report.html" target="_blank">Report</a> · <a href="${base}/report.html" download="${stem}.html">HTML</a> ·${" "}
    <a href="${base}/samples.csv" download="${stem}.csv">CSV</a> · <a href="${base}/trial.mcap" download="${stem}.mcap">MCAP</a>`;
}

/**
 * The figures of one trial, or of two side by side.
 * @param {{trials: Trial[]}} props
 */
export const Comparison = ({ trials }) => html`<section class="card comparison">
  <table>
    <thead><tr><td />${trials.map((trial, index) => html`<th>${trial.name} <small>${[trial.simulated && "simulated", trial.incomplete, index && "dashed"].filter(Boolean).join(", ")}</small></th>`)}</tr></thead>
    <tbody>${ROWS.filter(([, , cell]) => trials.some(cell)).map(([heading, name, cell]) => html`<tr key=${heading}>
      <th>${heading}</th>${trials.map((trial) => html`<td class=${name}>${cell(trial) || "–"}</td>`)}</tr>`)}</tbody>
  </table>
  <${Caveats} trials=${trials} />
  ${trials.map((trial) => trial.runs.length > 1 && html`<${Runs} trial=${trial} />`)}
</section>`;

/**
 * Each trial's warnings, and whether their estimated errors can be told apart.
 * @param {{trials: Trial[]}} props
 */
function Caveats({ trials }) {
  const estimates = trials.flatMap(({ name, estimated }) => (estimated ? [{ name, ...estimated }] : []));
  if (!estimates.length) return null;
  const [lower, higher] = [...estimates].sort((a, b) => a.estimated_rmse_m - b.estimated_rmse_m);
  return html`<div class="pane" id="caveat">
    ${higher && html`<p id="ranking"><b>${lower.estimated_range_m[1] < higher.estimated_range_m[0] ? `${lower.name} has the lower estimated error.`
      : "Their estimated errors cannot be told apart: the ranges overlap."}</b></p>`}
    ${estimates.map(({ name, notes }) => notes.map((note) => html`<p class="objection">${higher && `${name}: `}${note}</p>`))}
    <p class="hint">${lower.caveat}</p>
  </div>`;
}

/** @param {{trial: Trial}} props */
const Runs = ({ trial }) => html`<div class="pane"><b>The runs of ${trial.name}</b><ol class="runs">
  ${trial.runs.map(({ start_seconds, end_seconds, verdict, rmse_m, parameters }) => html`<li>
    <time>${start_seconds.toFixed(0)} to ${(end_seconds ?? trial.seconds).toFixed(0)} s</time> ${verdict}${rmse_m != null && `. RMSE ${brief(rmse_m)} m`} <small>${gainsOf(parameters)}</small></li>`)}
</ol></div>`;
