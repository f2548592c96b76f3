import { call } from "./api.js";
import { html } from "./view.js";

const MARKS = { pass: "✓", warning: "!", failure: "✕" };

/** @param {{items: import("./types.js").PreflightItem[]}} props */
export const PreflightList = ({ items }) => html`<ul class="preflight">
  ${items.map(({ name, level, detail }) => html`<li class=${level}><i aria-label=${level}>${MARKS[level]}</i><b>${name}</b><span>${detail}</span></li>`)}
</ul>`;

/** @param {{events: import("./types.js").LoggedEvent[]}} props */
export const EventList = ({ events }) => html`<ul class="events">
  ${events.map(({ seconds, kind, robot, text }) => html`<li data-kind=${kind}><time>${seconds.toFixed(1)} s</time><span><b>${robot}</b> ${text.replace(/^(formation \w+) \{.*/, "$1")}</span></li>`)}
</ul>`;

/** @param {{attempt: (action: () => Promise<unknown>) => void}} props */
export function NoteForm({ attempt }) {
  const submit = (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    const form = /** @type {HTMLFormElement} */ (event.target);
    attempt(() => call("note", { text: new FormData(form).get("text") }).then(() => form.reset()));
  };
  return html`<form class="row" onSubmit=${submit}><input name="text" required placeholder="A note for the trial log" aria-label="Note" /><button>Add</button></form>`;
}

/** @param {{names: string[], chosen: string, choose: (name: string) => void}} props */
export const Tabs = ({ names, chosen, choose }) => html`<nav role="tablist">
  ${names.map((name) => html`<button role="tab" id="tab-${name.toLowerCase()}" aria-selected=${name === chosen} onClick=${() => choose(name)}>${name}</button>`)}
</nav>`;
