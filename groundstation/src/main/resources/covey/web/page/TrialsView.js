import { useEffect, useRef, useState } from "preact/hooks";
import { call, trialRoute } from "./api.js";
import { Comparison } from "./Comparison.js";
import { EventList } from "./Events.js";
import { Playback } from "./Playback.js";
import { Plots, RecordPlots } from "./Plots.js";
import { Verdict, VerdictWord } from "./Verdict.js";
import { html, inputOf } from "./view.js";

/** @typedef {import("./types.js").Trial} Trial */
/** @typedef {import("./types.js").Attempt} Attempt */
/** @typedef {{name: string, fleet: string, started: string, source: string, seconds: number, verdict?: string, error?: string}} Listed */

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
 * The trial that was last asked for, however long an earlier one takes to come.
 * @param {Attempt} attempt
 * @returns {[Trial | null, (name: string | null) => void]}
 */
function useTrial(attempt) {
  const [trial, setTrial] = useState(/** @type {Trial | null} */ (null));
  const asked = useRef(0);
  const open = (/** @type {string | null} */ name) => attempt(async () => {
    const own = ++asked.current;
    /** @type {Trial | null} */
    const opened = name == null ? null : { ...(await call(trialRoute(name))), name };
    if (own !== asked.current) return;
    setTrial(opened);
    if (!opened?.has_inputs) return;
    // The fit takes a while. A trial that cannot be scored is shown without it.
    const estimated = await call(`${trialRoute(opened.name)}/reference`).catch(() => null);
    if (own === asked.current) setTrial(estimated ? withEstimate(opened, estimated) : { ...opened, has_inputs: false });
  });
  return [trial, open];
}

/**
 * Past trials: a list, playback, and two side by side.
 * @param {{attempt: Attempt}} props
 */
export function TrialsView({ attempt }) {
  const [listed, setListed] = useState(/** @type {Listed[]} */ ([]));
  const [words, setWords] = useState("");
  const [seconds, setSeconds] = useState(0);
  const [shown, show] = useTrial(attempt);
  const [rival, compare] = useTrial(attempt);
  useEffect(() => attempt(async () => {
    /** @type {Listed[]} */
    const trials = await call("trials");
    setListed(trials);
    // The newest log is often the one that is still waiting for its first run.
    const last = trials.find(({ verdict, source, error }) => !error && (verdict || source !== "station")) ?? trials.find(({ error }) => !error);
    if (last) show(last.name);
  }), []);
  const both = [shown, rival].filter((trial) => !!trial);
  const [word, detail] = shown?.verdict?.split(/: (.*)/s) ?? [];
  const found = listed.filter(({ name, fleet, source, verdict }) => `${name} ${fleet} ${source} ${verdict ?? ""}`.toLowerCase().includes(words.toLowerCase()));
  return html`${word ? html`<${Verdict} word=${word} detail=${detail} />` : html`<p class="card verdict hint">${shown ? "This trial has no verdict." : "No trial is open."}</p>`}
  <main class="trials">
    ${shown ? html`<${Playback} key=${shown.name} trial=${shown} onTime=${setSeconds} attempt=${attempt} />` : html`<section class="card map" />`}
    <aside class="card">
      <input id="trial-search" type="search" placeholder="Search by name or verdict" aria-label="Search the trials" onInput=${(/** @type {Event} */ event) => setWords(inputOf(event).value)} />
      <div class="pane"><ul class="listing">
        ${found.map(({ name, started, source, seconds, verdict, error }) => error ? html`<li key=${name} class="unreadable"><p><b>${name}</b> <span class="objection">${error}</span></p></li>` : html`<li key=${name}>
          <button aria-pressed=${name === shown?.name} onClick=${() => show(name)}>
            <b>${name}</b><small>${verdict && html`<${VerdictWord} word=${verdict.split(":")[0]} />`} ${new Date(started).toLocaleString()} · ${seconds.toFixed(0)} s · ${source}</small>
          </button>
          <button class="compare" aria-pressed=${name === rival?.name} onClick=${() => compare(name === rival?.name ? null : name)}>Compare</button>
        </li>`)}
      </ul></div>
    </aside>
    ${shown && html`<${Plots} task=${shown.field.task} runs=${both} cursorSeconds=${seconds} />
      <${Comparison} trials=${both} />
      <${RecordPlots} records=${shown.records} rival=${rival?.records} cursorSeconds=${seconds} />
      <section class="card fleet pane"><${EventList} key=${shown.name} events=${shown.events} /></section>`}
  </main>`;
}
