import { useState } from "preact/hooks";
import { call } from "./api.js";
import { accepts, html, inputOf, mayMove } from "./view.js";

const SHAPES = ["line", "column", "wedge", "circle", "grid", "polygon"];

/**
 * @param {string} name
 * @param {string} text
 */
function download(name, text) {
  Object.assign(document.createElement("a"), { href: `data:text/plain,${encodeURIComponent(text)}`, download: name }).click();
}

/**
 * As the fleet file's `formation` has it, which `covey formation FILE` takes too.
 * @param {import("./draft.js").Draft} draft
 */
function saveRoute(draft) {
  const rounded = (/** @type {string} */ _, /** @type {unknown} */ value) => (typeof value === "number" ? +value.toFixed(4) : value);
  const keys = Object.entries({ version: 1, ...draft }).filter(([, value]) => value != null);
  download("formation.yaml", keys.map(([key, value]) => `${key}: ${JSON.stringify(value, rounded).replaceAll(",", ", ")}\n`).join(""));
}

/** @param {import("./types.js").Point[]} places */
function save(places) {
  const rows = [["x", "y", "z"].slice(0, places[0].length), ...places.map((place) => place.slice(0, 3).map((part) => +part.toFixed(6)))];
  download("formation.csv", rows.map((row) => `${row.join(",")}\n`).join(""));
}

/**
 * @param {object} props
 * @param {ReturnType<typeof import("./draft.js").useDraft>} props.editing
 * @param {import("./types.js").Status} props.status
 * @param {(action: () => Promise<unknown>) => void} props.attempt
 */
export function Editor({ editing, status, attempt }) {
  const { draft, plan, change, preview } = editing;
  const [chosen, setChosen] = useState(0);
  const point = editing.handles[chosen]?.point;
  const count = editing.places.length;
  const addWaypoint = () => {
    editing.addWaypoint((draft?.waypoints?.at(-1) ?? draft?.at ?? []).map((part, axis) => part + (axis ? 0 : 0.5)));
    setChosen(editing.handles.length);
  };
  const placed = status.robots.filter((robot) => robot.goal);
  /** @type {(label: string, value: number | undefined, step: number, set: (value: number) => void) => unknown} */
  const number = (label, value, step, set) =>
    // The page is redrawn ten times a second, which must not undo what is being typed.
    value != null && html`<label>${label}<input type="number" step=${step}
      ref=${(/** @type {HTMLInputElement | null} */ input) => input && input !== document.activeElement && (input.value = `${+value.toFixed(3)}`)}
      onInput=${(/** @type {Event} */ event) => Number.isFinite(inputOf(event).valueAsNumber) && set(inputOf(event).valueAsNumber)} /></label>`;
  // With no draft, it saves the formation that was sent.
  const saveEither = async () => {
    const formation = draft ?? (await call("formation"));
    if (formation.waypoints?.length) saveRoute(formation);
    else save(draft ? editing.places : placed.map((robot) => robot.goal ?? []));
  };
  const load = (/** @type {Event} */ event) => attempt(async () => {
    const file = inputOf(event).files?.[0];
    if (!file) return;
    const isFormation = /(^|[{,])\s*"?(shape|waypoints)"?\s*:/im.test(await file.text());
    const read = await call(`${isFormation ? "formation/read" : "places"}?name=${encodeURIComponent(file.name)}`, file).finally(() => (inputOf(event).value = ""));
    (isFormation ? editing.open : editing.take)(read);
  });
  return html`<div class="editor">
    <p id="taken">Now: <b>${status.formation}</b>, taken by ${placed.filter((robot) => robot.present && robot.has_goal).length} of ${placed.length} robots.</p>
    <div class="shapes">
      ${SHAPES.map((shape) => html`<button id="shape-${shape}" aria-pressed=${draft?.shape === shape} onClick=${() => editing.pick(shape)}>${shape}</button>`)}
    </div>
    <div class="row">
      <label class="button">Import<input type="file" accept=".csv,.txt,.tsv,.yaml,.yml,.json" onChange=${load} /></label>
      <button id="edit-current" disabled=${!placed.length} onClick=${() => attempt(async () => editing.edit(await call("formation"), placed.map((robot) => robot.goal ?? [])))}>Edit current</button>
      <button disabled=${!editing.places.length && !placed.length} id="save" onClick=${() => attempt(saveEither)}>Save</button>
    </div>
    ${mayMove(status) && html`<p class="hint">While the fleet runs, leaving Import without a file is an emergency stop, like Esc.</p>`}
    ${!draft ? html`<p class="hint">Pick a shape or import places. Nothing moves until you send it.</p>` : html`
      <div class="fields">
        ${draft.at.slice(0, 3).map((part, axis) => number(`${"xyz"[axis]}, m`, part, 0.1, (value) => change({ at: draft.at.map((old, i) => (i === axis ? value : old)) })))}
        ${number("turn, °", draft.turn_deg, 15, (turn_deg) => change({ turn_deg }))}
        ${number("scale", draft.scale, 0.1, (scale) => change({ scale }))}
        ${number("spacing, m", draft.spacing, 0.05, (spacing) => change({ spacing }))}
        ${number("radius, m", draft.radius, 0.05, (radius) => change({ radius }))}
        ${number("sides", draft.sides, 1, (sides) => change({ sides }))}
      </div>
      <div class="fields" id="point">
        <label>move<select id="which-point" value=${chosen} onChange=${(/** @type {Event} */ event) => setChosen(+inputOf(event).value)}>
          ${editing.handles.map((_, index) => html`<option value=${index}>${index < count ? `place ${index + 1}` : index > count ? `waypoint ${index - count}` : "centre"}</option>`)}
        </select></label>
        ${point?.slice(0, 3).map((part, axis) => number(`to ${"xyz"[axis]}, m`, part, 0.1, (value) => editing.drag(chosen, point.map((_, i) => (i === axis ? value - part : 0)))))}
      </div>
      ${editing.follows && html`<p class="hint" id="follows">The new shape keeps the rest of the route, unless you move it or draw another.</p>`}
    ${editing.drawing && html`<p class="hint">Click on the map where the centre is to go, in order.</p>`}
      ${!!draft.waypoints?.length && html`<div class="fields">
        ${number("speed, m/s", draft.speed, 0.02, (speed) => change({ speed }))}
        <button id="facing" aria-pressed=${!!draft.facing} title="The shape turns with its route." onClick=${() => change({ facing: draft.facing ? undefined : "travel" })}>Face travel</button>
        <output id="journey">${preview.playing ? `${preview.shownSeconds.toFixed(0)} of ` : ""}${preview.seconds.toFixed(0)} s</output>
      </div>`}
      <div class="sending">
      ${plan?.objections.map((objection) => html`<p class="objection" role="alert">${objection}</p>`)}
      <div class="row">
        <button id="draw-route" aria-pressed=${editing.drawing} onClick=${() => editing.setDrawing(!editing.drawing)}>Draw route</button>
        <button id="add-waypoint" title="Add a waypoint, to type in its place." onClick=${addWaypoint}>Add</button>
        <button id="undo-waypoint" disabled=${!draft.waypoints?.length} onClick=${() => change({ waypoints: draft.waypoints?.slice(0, -1) })}>Undo</button>
        <button id="preview" disabled=${!preview.seconds} onClick=${preview.play}>Preview</button>
      </div>
      <div class="row">
        <button id="send" class="primary" disabled=${!editing.sendable || !accepts(status, "move")}
          onClick=${() => attempt(() => call("formation", editing.sent ?? {}).then(editing.discard))}>Send formation</button>
        <button id="discard" onClick=${editing.discard}>Discard</button>
      </div>
      </div>
      <p class="hint">You can also drag each point on the map. With a finger, press and hold it first. The lines show who goes where.</p>`}
  </div>`;
}
