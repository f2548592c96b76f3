import { call } from "./api.js";
import { html } from "./view.js";

const MARKS = { pass: "✓", warning: "!", failure: "✕", unknown: "?" };

/** @param {{items: import("./types.js").PreflightItem[]}} props */
export const PreflightList = ({ items }) => html`<ul class="preflight">
  ${items.map(({ name, level, detail, pending }) => ({ name, detail, level: pending ? /** @type {const} */ ("unknown") : level }))
    .map(({ name, level, detail }) => html`<li class=${level}><i aria-label=${level}>${MARKS[level]}</i><b>${name}</b><span>${detail}</span></li>`)}
</ul>`;

/**
 * Sends a form's fields to the station, and empties it once they are taken.
 * @param {string} route
 * @param {(action: () => Promise<unknown>) => void} attempt
 */
const posting = (route, attempt) => (/** @type {SubmitEvent} */ event) => {
  event.preventDefault();
  const form = /** @type {HTMLFormElement} */ (event.target);
  /** @type {Record<string, unknown>} */
  const fields = {};
  new FormData(form).forEach((value, name) => (fields[name] = value));
  attempt(() => call(route, fields).then(() => form.reset()));
};

/** @param {{attempt: (action: () => Promise<unknown>) => void}} props */
export function NoteForm({ attempt }) {
  return html`<form class="row" onSubmit=${posting("note", attempt)}><input name="text" required placeholder="A note for the trial log" aria-label="Note" /><button>Add</button></form>`;
}

/** @param {{trial: string, running: boolean, attempt: (action: () => Promise<unknown>) => void}} props */
export function TrialForm({ trial, running, attempt }) {
  return html`<p class="trial">Logging to <b id="trial">${trial}</b></p>
    <form class="row" onSubmit=${posting("trials", attempt)}><input name="name" required placeholder="A name for the next trial" aria-label="Trial name" />
      <button id="new-trial" disabled=${running} title=${running ? "Stop the fleet first." : ""}>New trial</button></form>`;
}

/** @param {{names: string[], chosen: string, choose: (name: string) => void}} props */
export const Tabs = ({ names, chosen, choose }) => html`<nav role="tablist">
  ${names.map((name) => html`<button role="tab" id="tab-${name.toLowerCase()}" aria-selected=${name === chosen} onClick=${() => choose(name)}>${name}</button>`)}
</nav>`;
