import { useEffect, useMemo, useRef } from "preact/hooks";
import uPlot from "uplot";
import { brief, colour, html } from "./view.js";

/** @typedef {{name: string, scores: import("./types.js").Scored[]}} Run */
/** @typedef {{title: string, unit: string, lines: Record<string, string>, tasks: string[], unless?: string}} Panel */

const WITH_PLACES = ["formation", "localization"];

/** Only what is measured against truth is called an error. A panel gives way to the figure that it names under `unless`. @type {Panel[]} */
const PANELS = [
  { title: "Localization error", unit: "m", lines: { localization_rmse_m: "raw", aligned_rmse_m: "aligned" }, tasks: WITH_PLACES },
  { title: "Estimated localization error", unit: "m", lines: { law_error_m: "against navigation", estimated_rmse_m: "by a fit" }, tasks: WITH_PLACES, unless: "localization_rmse_m" },
  { title: "Formation error", unit: "m", lines: { formation_rmse_m: "true" }, tasks: ["formation"] },
  { title: "Total bearing error", unit: "m²", lines: { bearing_error: "sum" }, tasks: ["localization"] },
  { title: "Disagreement", unit: "rms", lines: { disagreement: "all" }, tasks: ["consensus"] },
  { title: "Residual and stated uncertainty", unit: "m", lines: { residual_m: "residual", stated_std_m: "stated" }, tasks: WITH_PLACES },
  { title: "Believed distance to goals", unit: "m", lines: { goal_distance_m: "estimated" }, tasks: ["formation"] },
];
const INKS = ["accent", "truth", "running", "draft", "paused", "muted"];
const HEIGHT = 128;
/** Less is rounding, which a log scale would stretch over the whole plot. */
const SMALLEST = 1e-12;
const MOST_LABELS = 5;
/** A line is broken where nothing was recorded for this long, and for this many of its usual steps. */
const LEAST_GAP_SECONDS = 1.5;
const GAP_STEPS = 5;

/**
 * One line's times and values, with a null in each gap.
 * @param {[number, number | null][]} points
 * @returns {uPlot.AlignedData}
 */
export function withGaps(points) {
  const steps = points.slice(1).map(([seconds], i) => seconds - points[i][0]).sort((a, b) => a - b);
  const gapSeconds = Math.max(LEAST_GAP_SECONDS, GAP_STEPS * (steps[steps.length >> 1] ?? 0));
  const all = points.flatMap((point, i) => (i && point[0] - points[i - 1][0] > gapSeconds ? [/** @type {const} */ ([point[0] - gapSeconds / 2, null]), point] : [point]));
  return [all.map(([seconds]) => seconds), all.map(([, value]) => value)];
}

/**
 * A tick keeps every digit that it has, and only loses what rounding has added.
 * @param {number | null} tick
 */
export const tickLabel = (tick) => (tick == null ? "" : brief(tick, 12));

/**
 * Keeps the ticks at powers of ten, thinned to fit.
 * @param {uPlot} _
 * @param {number[]} ticks
 */
function decades(_, ticks) {
  const every = Math.ceil((Math.log10(ticks[ticks.length - 1] / ticks[0]) + 1) / MOST_LABELS);
  return ticks.map((tick) => {
    const power = Math.log10(tick);
    return Math.abs(power - Math.round(power)) < 1e-6 && Math.round(power) % every === 0 ? tick : null;
  });
}

/**
 * The first three panels that have anything to show. A second run is dashed.
 * @param {{task: string, runs: Run[], cursorSeconds?: number}} props
 */
export function Plots({ task, runs, cursorSeconds }) {
  const has = (/** @type {string} */ key) => runs.some((run) => run.scores.some(({ score }) => (score[key] ?? 0) > SMALLEST));
  const shown = PANELS.filter(({ lines, tasks, unless }) => tasks.includes(task) && Object.keys(lines).some(has) && !(unless && has(unless))).slice(0, 3);
  if (!shown.length) return html`<p class="card hint no-plots">Nothing to plot yet: no robot has located and sighted another.</p>`;
  return html`<div class="plots" data-from-seconds=${runs[0].scores[0]?.seconds}>
    ${shown.map((panel) => html`<${Plot} key=${panel.title + runs.length} panel=${panel} runs=${runs} cursorSeconds=${cursorSeconds} />`)}</div>`;
}

/**
 * A chart that follows the width of its holder. Its lines are fixed when it is made.
 * @param {{data: uPlot.AlignedData, lines: {ink: string, dashed?: boolean}[], logarithmic?: boolean, cursorSeconds?: number}} props
 */
function Chart({ data, lines, logarithmic, cursorSeconds }) {
  const holder = useRef(/** @type {HTMLDivElement | null} */ (null));
  const plot = useRef(/** @type {uPlot | null} */ (null));
  useEffect(() => {
    const element = /** @type {HTMLDivElement} */ (holder.current);
    const axis = { stroke: () => colour("muted"), grid: { stroke: () => colour("line"), width: 1 }, ticks: { show: false }, font: "11px system-ui" };
    const chart = new uPlot({
      width: element.clientWidth, height: HEIGHT, legend: { show: false }, cursor: { show: false },
      scales: { x: { time: false }, y: logarithmic ? { distr: 3, range: (_, least, most) => (least > 0 ? uPlot.rangeLog(least, most, 10, true) : [0.01, 1]) } : {} },
      axes: [
        { ...axis, size: 24, values: (_, ticks) => ticks.map((tick) => `${tickLabel(tick)} s`) },
        { ...axis, size: (_, labels) => 14 + 7 * Math.max(4, ...(labels ?? []).map((label) => label.length)),
          ...(logarithmic && { filter: decades, grid: { ...axis.grid, filter: decades } }), values: (_, ticks) => ticks.map(tickLabel) },
      ],
      series: [{}, ...lines.map(({ ink, dashed }) => ({ stroke: () => colour(ink), width: 1.5, dash: dashed ? [5, 4] : [], points: { show: false } }))],
    }, [[]], element);
    plot.current = chart;
    const resizing = new ResizeObserver(() => chart.setSize({ width: element.clientWidth, height: HEIGHT }));
    resizing.observe(element);
    return () => {
      resizing.disconnect();
      chart.destroy();
    };
  }, []);
  useEffect(() => plot.current?.setData(data), [data]);
  useEffect(() => {
    const chart = plot.current;
    if (!chart || cursorSeconds == null) return;
    const cursor = /** @type {HTMLElement} */ (chart.over.querySelector(".time-cursor") ?? chart.over.appendChild(Object.assign(document.createElement("div"), { className: "time-cursor" })));
    const [first, last] = [data[0][0], data[0][data[0].length - 1]];
    cursor.style.left = `${100 * Math.min(1, Math.max(0, (cursorSeconds - first) / (last - first || 1)))}%`;
  }, [cursorSeconds, data]);
  return html`<div ref=${holder} />`;
}

/** @param {{panel: Panel, runs: Run[], cursorSeconds?: number}} props */
function Plot({ panel, runs, cursorSeconds }) {
  const keys = Object.keys(panel.lines);
  const known = (/** @type {Run} */ run, /** @type {string} */ key) => run.scores.filter(({ score }) => score[key] != null);
  const data = useMemo(() => uPlot.join(runs.flatMap((run) => keys.map((key) =>
    withGaps(known(run, key).map(({ seconds, score }) => [seconds, Number(score[key]) > SMALLEST ? Number(score[key]) : null]))))), [runs[0].scores, runs[1]?.scores]);
  const last = Object.fromEntries(keys.map((key) => [key, known(runs[0], key).filter(({ seconds }) => seconds <= (cursorSeconds ?? Infinity)).at(-1)?.score[key]]));
  return html`<section class="card plot">
    <h2>${panel.title}, ${panel.unit}</h2>
    <p>${keys.map((key, line) => last[key] != null && html`<span style="color: var(--${INKS[line]})">${panel.lines[key]} <b>${brief(last[key])}</b></span>`)}</p>
    <${Chart} logarithmic data=${data} cursorSeconds=${cursorSeconds} lines=${runs.flatMap((_, run) => keys.map((_, line) => ({ ink: INKS[line], dashed: run > 0 })))} />
  </section>`;
}

/**
 * What controllers and rules have recorded: a plot for each name, with a line for each robot. A second trial's lines are dashed.
 * @param {{records: import("./types.js").Records, rival?: import("./types.js").Records, cursorSeconds?: number}} props
 */
export function RecordPlots({ records, rival, cursorSeconds }) {
  const plots = useMemo(() => [...new Set([...Object.keys(records), ...Object.keys(rival ?? {})])].map((name) => {
    const both = [records[name] ?? {}, rival?.[name] ?? {}];
    const ids = [...new Set(both.flatMap(Object.keys))];
    const lines = both.flatMap((robots, trial) => Object.keys(robots).map((id) => ({ ink: INKS[ids.indexOf(id) % INKS.length], dashed: trial > 0 })));
    return { name, ids, lines, data: uPlot.join(both.flatMap(Object.values).map(withGaps)) };
  }), [records, rival]);
  return plots.length > 0 && html`<div class="records">${plots.map(({ name, ids, lines, data }) => html`<section key=${name + ids + lines.length} class="card plot" data-lines=${lines.length}>
    <h2>${name}</h2>
    <p>${ids.length <= INKS.length && ids.map((id, index) => html`<span style="color: var(--${INKS[index]})">${id}</span>`)}</p>
    <${Chart} data=${data} lines=${lines} cursorSeconds=${cursorSeconds} />
  </section>`)}</div>`;
}
