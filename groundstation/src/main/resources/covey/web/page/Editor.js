import { call } from "./api.js";
import { html, inputOf } from "./view.js";

const SHAPES = ["line", "column", "wedge", "circle", "grid", "polygon"];

/** @param {import("./types.js").Point[]} places */
function save(places) {
  const rows = [["x", "y", "z"].slice(0, places[0].length), ...places.map((place) => place.slice(0, 3).map((part) => +part.toFixed(6)))];
  const text = rows.map((row) => `${row.join(",")}\n`).join("");
  Object.assign(document.createElement("a"), { href: `data:text/csv,${encodeURIComponent(text)}`, download: "formation.csv" }).click();
}

/**
 * @param {object} props
 * @param {ReturnType<typeof import("./draft.js").useDraft>} props.editing
 * @param {import("./types.js").Status} props.status
 * @param {(action: () => Promise<unknown>) => void} props.attempt
 */
export function Editor({ editing, status, attempt }) {
  const { draft, plan, change } = editing;
  const placed = status.robots.filter((robot) => robot.goal);
  /** @type {(label: string, value: number | undefined, step: number, set: (value: number) => void) => unknown} */
  const number = (label, value, step, set) =>
    // The page is redrawn ten times a second, which must not undo what is being typed.
    value != null && html`<label>${label}<input type="number" step=${step}
      ref=${(/** @type {HTMLInputElement | null} */ input) => input && input !== document.activeElement && (input.value = `${+value.toFixed(3)}`)}
      onInput=${(/** @type {Event} */ event) => Number.isFinite(inputOf(event).valueAsNumber) && set(inputOf(event).valueAsNumber)} /></label>`;
  const load = (/** @type {Event} */ event) => attempt(async () => {
    const file = inputOf(event).files?.[0];
    if (file) editing.take(await call(`places?name=${encodeURIComponent(file.name)}`, file).finally(() => (inputOf(event).value = "")));
  });
  return html`<div class="editor">
    <p id="taken">Now: <b>${status.formation}</b>, taken by ${placed.filter((robot) => robot.has_goal).length} of ${placed.length} robots.</p>
    <div class="shapes">
      ${SHAPES.map((shape) => html`<button id="shape-${shape}" aria-pressed=${draft?.shape === shape} onClick=${() => editing.pick(shape)}>${shape}</button>`)}
    </div>
    <div class="row">
      <label class="button">Import<input type="file" accept=".csv,.txt,.tsv,.yaml,.yml,.json" onChange=${load} /></label>
      <button disabled=${!placed.length} onClick=${() => editing.take(placed.map((robot) => robot.goal ?? []))}>Edit current</button>
      <button disabled=${!editing.places.length} onClick=${() => save(editing.places)}>Save</button>
    </div>
    ${!draft ? html`<p class="hint">Pick a shape or import places. Nothing moves until you send it.</p>` : html`
      <div class="fields">
        ${draft.at.slice(0, 3).map((part, axis) => number(`${"xyz"[axis]}, m`, part, 0.1, (value) => change({ at: draft.at.map((old, i) => (i === axis ? value : old)) })))}
        ${number("turn, °", draft.turn_deg, 15, (turn_deg) => change({ turn_deg }))}
        ${number("scale", draft.scale, 0.1, (scale) => change({ scale }))}
        ${number("spacing, m", draft.spacing, 0.05, (spacing) => change({ spacing }))}
        ${number("sides", draft.sides, 1, (sides) => change({ sides }))}
      </div>
      ${plan?.objections.map((objection) => html`<p class="objection" role="alert">${objection}</p>`)}
      <div class="row">
        <button id="send" class="primary" disabled=${!editing.sendable}
          onClick=${() => attempt(() => call("formation", draft).then(editing.discard))}>Send formation</button>
        <button onClick=${editing.discard}>Discard</button>
      </div>
      <p class="hint">Drag a place or the centre on the map. The lines show who goes where.</p>`}
  </div>`;
}
