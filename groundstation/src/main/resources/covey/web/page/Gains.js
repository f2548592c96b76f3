import { useEffect, useState } from "preact/hooks";
import { call, usePolled } from "./api.js";
import { brief, html } from "./view.js";

const REFRESH_MS = 500;

/** @typedef {{name: string, meaning: string, unit: string, safe_below?: number}} Guide */

/**
 * The gains and parameters that are in force, each of which can be changed while the fleet runs.
 * @param {{trial?: string, attempt: import("./types.js").Attempt}} props
 */
export function Gains({ trial, attempt }) {
  /** @type {Record<string, number> | undefined} */
  const values = usePolled("parameters", REFRESH_MS);
  const [guides, setGuides] = useState(/** @type {Record<string, Guide>} */ ({}));
  useEffect(() => void call("parameters/guide").then(setGuides, () => {}), [trial]);
  const set = (/** @type {string} */ key) => (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    const form = /** @type {HTMLFormElement} */ (event.target);
    attempt(() => call("parameters", { [key]: new FormData(form).get("value") }).then(() => form.reset()));
  };
  return html`${Object.entries(values ?? {}).map(([key, value]) => html`<form key=${key} class="gain" data-key=${key} onSubmit=${set(key)}>
      <div class="row">
        <span>${guides[key]?.name ?? key} <b>${brief(value, 6)}</b> <small>${guides[key]?.unit}</small></span>
        <input name="value" required inputmode="decimal" placeholder="new value" aria-label="New ${key}" /><button>Set</button>
      </div>
      <p class="hint">${guides[key]?.meaning}${guides[key]?.safe_below != null && ` It is safe between 0 and ${brief(guides[key].safe_below)}.`}</p>
    </form>`)}
    <p class="hint">${values && !Object.keys(values).length ? "This fleet has no gain to set."
      : "A change is logged, and holds until the station is restarted. One that would diverge is refused."}</p>`;
}
