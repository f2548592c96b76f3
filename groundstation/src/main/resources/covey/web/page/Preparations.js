import { useState } from "preact/hooks";
import { call } from "./api.js";
import { accepts, html } from "./view.js";

/** @param {HTMLElement | null} question */
const reveal = (question) => question?.scrollIntoView({ block: "nearest" });

/**
 * The self-test, locating and the way home. The question before On marks is part of the page, so that the stop buttons stay in reach.
 * @param {{status: import("./types.js").Status, attempt: (action: () => Promise<unknown>) => void}} props
 */
export function Preparations({ status, attempt }) {
  const [asking, setAsking] = useState(false);
  const confirm = () => {
    setAsking(false);
    attempt(() => call("locate", { marks: true }));
  };
  return html`<div class="row actions">
      <button id="self-test" title="Each wheel turns a little, and each robot spins on its spot to measure how it stops." disabled=${!accepts(status, "self_test")}
        onClick=${() => attempt(() => call("self-test", {}))}>Self-test</button>
      <button id="locate" title="The robots turn on the spot, and find where they are." disabled=${!accepts(status, "locate")}
        onClick=${() => attempt(() => call("locate", {}))}>Locate</button>
      <button id="locate-marks" title="The robots have been put back on their marks." disabled=${!accepts(status, "locate")}
        aria-pressed=${asking} onClick=${() => setAsking(true)}>On marks</button>
      <button id="home" title="Each robot drives to its start, and turns to its heading." disabled=${!accepts(status, "home")}
        onClick=${() => attempt(() => call("home", {}))}>Home</button>
      ${!!status.unlisted_obstacles?.length && html`<button id="clear-obstacles" title="The robots forget what they have run into."
        onClick=${() => attempt(() => call("clear-obstacles", {}))}>Clear obstacles</button>`}
    </div>
    ${status.self_test_share != null && html`<p class="row"><progress id="self-test-progress" value=${status.self_test_share} /> Each robot turns its wheels.</p>`}
    ${asking && html`<div id="marks-question" class="question" role="alertdialog" aria-label="On marks" ref=${reveal}>
      <p>${status.running && html`<b>The fleet is running. </b>`}Is every robot back on its mark, and facing the marked way? If not, use Locate.</p>
      <div class="row">
        <button id="marks-no" onClick=${() => setAsking(false)}>No</button>
        <button id="marks-yes" disabled=${!accepts(status, "locate")} onClick=${confirm}>Yes, all are on their marks</button>
      </div>
    </div>`}`;
}
