import { useEffect, useRef, useState } from "preact/hooks";
import { call } from "./api.js";
import { EventList } from "./Events.js";
import { FieldMap } from "./FieldMap.js";
import { Plots, RecordPlots } from "./Plots.js";
import { Verdict } from "./Verdict.js";
import { brief, html, inputOf } from "./view.js";

/** @typedef {import("./types.js").Summary & {name: string, estimated?: import("./types.js").EstimatedError}} Trial */
/** @typedef {import("./types.js").Marker} Marker */
/** @typedef {(action: () => Promise<unknown>) => void} Attempt */

const TICK_MS = 100;
const routeOf = (/** @type {string} */ name) => `trials/${encodeURIComponent(name)}`;

/**
 * @param {Trial} trial
 * @param {import("./types.js").EstimatedError} estimated
 * @returns {Trial}
 */
function withEstimate(trial, estimated) {
  const scores = estimated.history.map(([seconds, metres]) => ({ seconds, score: { estimated_rmse_m: metres } }));
  return { ...trial, estimated, scores: [...trial.scores, ...scores].sort((a, b) => a.seconds - b.seconds) };
}

/**
 * Past trials: a list, playback, and two side by side.
 * @param {{attempt: Attempt}} props
 */
export function TrialsView({ attempt }) {
  const [listed, setListed] = useState(/** @type {{name: string, started: string, source: string, seconds: number, error?: string}[]} */ ([]));
  const [shown, setShown] = useState(/** @type {Trial | null} */ (null));
  const [rival, setRival] = useState(/** @type {Trial | null} */ (null));
  const open = (/** @type {string} */ name, /** @type {typeof setShown} */ set) => attempt(async () => {
    /** @type {Trial} */
    const trial = { ...(await call(routeOf(name))), name };
    set(trial);
    // The fit takes a while, and another trial may be open by then. One that cannot be scored is shown without it.
    const estimated = trial.has_inputs ? await call(`${routeOf(name)}/reference`).catch(() => null) : null;
    set((now) => (now !== trial ? now : estimated ? withEstimate(trial, estimated) : { ...trial, has_inputs: false }));
  });
  useEffect(() => attempt(async () => {
    const trials = await call("trials");
    setListed(trials);
    if (trials.length && !trials[0].error) open(trials[0].name, setShown);
  }), []);
  const both = [shown, rival].filter((trial) => !!trial);
  const [word, detail] = shown?.verdict?.split(/: (.*)/s) ?? [];
  return html`<${Verdict} word=${word} detail=${detail} />
  <main class="trials">
    ${shown ? html`<${Playback} key=${shown.name} trial=${shown} attempt=${attempt} />` : html`<section class="card map"><p class="hint">No trial is open.</p></section>`}
    <aside class="card"><div class="pane"><ul class="listing">
      ${listed.map(({ name, started, source, seconds, error }) => error ? html`<li class="unreadable"><p><b>${name}</b> <span class="objection">${error}</span></p></li>` : html`<li>
        <button aria-pressed=${name === shown?.name} onClick=${() => open(name, setShown)}>
          <b>${name}</b><small>${new Date(started).toLocaleString()} · ${seconds.toFixed(0)} s · ${source}</small>
        </button>
        <button class="compare" aria-pressed=${name === rival?.name} onClick=${() => (name === rival?.name ? setRival(null) : open(name, setRival))}>Compare</button>
      </li>`)}
    </ul></div></aside>
    ${shown && html`<${Plots} runs=${both} />
      <section class="card fleet">
        <table><thead><tr>${["Trial", "Duration", "Estimated RMSE, m", "Its range, m", "RMSE, m", "Aligned RMSE, m", "Final formation error, m", "Files"].map((heading) => html`<th>${heading}</th>`)}</tr></thead>
          <tbody>${both.map(figures)}</tbody></table>
        <${Caveats} trials=${both} />
        ${both.map((trial) => trial.runs.length > 1 && html`<${Runs} trial=${trial} />`)}
      </section>
      <${RecordPlots} records=${shown.records} />
      <section class="card fleet pane"><${EventList} key=${shown.name} events=${shown.events} /></section>`}
  </main>`;
}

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
  ${trial.runs.map(({ start_seconds, end_seconds, verdict, rmse_m }) => html`<li>
    <time>${start_seconds.toFixed(0)} to ${(end_seconds ?? trial.seconds).toFixed(0)} s</time> ${verdict}${rmse_m != null && `. RMSE ${brief(rmse_m)} m`}</li>`)}
</ol></div>`;

/**
 * @param {Trial} trial
 * @param {number} index
 */
function figures(trial, index) {
  const base = `/api/${routeOf(trial.name)}`;
  const stem = trial.name.replace(/\.[^.]*$/, "");
  return html`<tr>
    <th>${trial.name} <small>${[trial.simulated && "simulated", trial.incomplete, index && "dashed"].filter(Boolean).join(", ")}</small></th><td>${trial.seconds.toFixed(1)} s</td>
    <td class="estimated">${trial.has_inputs && !trial.estimated ? "fitting…" : brief(trial.estimated?.estimated_rmse_m)}</td>
    <td class="range">${trial.estimated?.estimated_range_m.map((metres) => +metres.toPrecision(2)).join(" to ") ?? "–"}</td><td>${brief(trial.rmse_m)}</td><td>${brief(trial.aligned_rmse_m)}</td><td>${brief(trial.last.formation_rmse_m)}</td>
    <td><a href="${base}/report.html" target="_blank">Report</a> · <a href="${base}/report.html" download="${stem}.html">HTML</a> ·${" "}
      <a href="${base}/samples.csv" download="${stem}.csv">CSV</a> · <a href="${base}/trial.mcap" download="${stem}.mcap">MCAP</a></td>
  </tr>`;
}

/** @param {{trial: Trial, attempt: Attempt}} props */
function Playback({ trial, attempt }) {
  const startSeconds = trial.scores[0]?.seconds ?? 0;
  const [seconds, setSeconds] = useState(startSeconds);
  const [playing, setPlaying] = useState(false);
  const [speed, setSpeed] = useState(1);
  const [frame, setFrame] = useState({ seconds: -1, robots: /** @type {Marker[]} */ ([]) });
  const fetching = useRef(false);
  useEffect(() => {
    const timer = setInterval(() => playing && setSeconds((now) => Math.min(trial.seconds, now + (speed * TICK_MS) / 1000)), TICK_MS);
    return () => clearInterval(timer);
  }, [playing, speed]);
  // One request at a time: when it lands, this runs again and asks for wherever the scrubber is by then.
  useEffect(() => {
    if (seconds >= trial.seconds) setPlaying(false);
    if (fetching.current || frame.seconds === seconds) return;
    fetching.current = true;
    attempt(async () => {
      const samples = await call(`${routeOf(trial.name)}/frame?seconds=${seconds}`).finally(() => (fetching.current = false));
      const robots = samples.map((/** @type {object} */ sample) => ({ ...sample, present: true }));
      setFrame({ seconds, robots });
    });
  }, [seconds, frame]);
  const toggle = () => {
    if (seconds >= trial.seconds) setSeconds(startSeconds);
    setPlaying(!playing);
  };
  const paths = Object.values(trial.estimated?.tracks ?? {}).map((track) => ({ reference: true, points: track.filter(([time]) => time <= frame.seconds).map((row) => row.slice(1)) }));
  return html`<div class="playback">
    <${FieldMap} field=${trial.field} robots=${frame.robots} seconds=${frame.seconds} paths=${paths} />
    <div class="row card">
      <button id="play" class="primary" onClick=${toggle}>${playing ? "Pause" : "Play"}</button>
      <input id="scrubber" type="range" aria-label="Time" min=${startSeconds} max=${trial.seconds} step="any" value=${seconds}
        onInput=${(/** @type {Event} */ event) => setSeconds(inputOf(event).valueAsNumber)} />
      <output id="frame">${Math.max(0, frame.seconds).toFixed(1)} s, ${frame.robots.length} robots</output>
      <button aria-label="Speed" onClick=${() => setSpeed(speed >= 16 ? 1 : 4 * speed)}>${speed}×</button>
    </div>
  </div>`;
}
