import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call, useLiveStatus } from "./api.js";
import { useKeptFocus } from "./focus.js";
import { Tabs } from "./lists.js";
import { LiveView } from "./LiveView.js";
import { useScores } from "./scores.js";
import { useEscape, useStops } from "./stops.js";
import { TrialsView } from "./TrialsView.js";
import { SweepProgress } from "./Verdict.js";
import { accepts, html, mayMove } from "./view.js";

/** @typedef {import("./types.js").Status} Status */

/** Each phase in words, and why it offers no start. @type {Record<string, [string, string]>} */
const PHASES = {
  idle: ["stopped", ""],
  self_test: ["self-test", "A self-test is running."],
  locating: ["locating", ""],
  homing: ["driving home", "The robots are driving home."],
  running: ["running", "The fleet is running."],
  emergency_stop: ["emergency stop", "An emergency stop is latched."],
};

/**
 * Why the fleet cannot be started, or nothing.
 * @param {Status} status
 */
function hindrance(status) {
  if (status.sweep) return "A sweep has the fleet.";
  if (!accepts(status, "start")) return PHASES[status.phase][1];
  return status.preflight.filter((item) => item.level === "failure").map((item) => `${item.name}: ${item.detail}`).join("; ");
}

function App() {
  const { status, connected, silentSeconds } = useLiveStatus();
  const [field, setField] = useState(/** @type {import("./types.js").Field | null} */ (null));
  const [view, setView] = useState("Live");
  const [refusal, setRefusal] = useState("");
  const scores = useScores(status, connected);
  const attempt = (/** @type {() => Promise<unknown>} */ action) => void action().then(() => setRefusal(""), (error) => setRefusal(error.message));
  const command = (/** @type {string} */ route) => attempt(() => call(route, {}));
  // A refusal speaks of the state that the station was in.
  useEffect(() => setRefusal(""), [connected, view, status?.phase, status?.trial]);
  useKeptFocus();
  useEffect(() => {
    if (connected) attempt(async () => setField(await call("field")));
  }, [connected, status?.trial]);
  const stops = useStops();
  const stop = (/** @type {import("./stops.js").Stop} */ route) => {
    setRefusal("");
    void stops.send(route);
  };
  useEscape(() => stop("emergency-stop"), !connected || !status || mayMove(status));

  const present = status?.robots.filter((robot) => robot.present).length;
  const phase = connected && status ? status.phase : "absent";
  const brokerLost = connected && status?.preflight[0].level === "failure";
  return html`<div class="top">
      <header>
        <h1>Covey <span>${field?.name}</span></h1>
        <${Tabs} names=${["Live", "Trials"]} chosen=${view} choose=${setView} />
        <span id="fleet-state" class="state ${phase}">${PHASES[phase]?.[0] ?? "no connection"}</span>
        <span class="count ${present === status?.robots.length ? "" : "short"}">${connected && status && `${present} of ${status.robots.length} present`}</span>
        <span id="start-holder"><button id="start" class="primary" disabled=${!connected || !status || !!stops.unheard || !!hindrance(status)} title=${status && hindrance(status)}
          onClick=${() => command("start")}>Start</button></span>
        <button id="stop" onClick=${() => stop("stop")}>Stop</button>
        <button id="emergency-stop" onClick=${() => stop("emergency-stop")}>Emergency stop <kbd>Esc</kbd></button>
      </header>
      ${stops.unheard && html`<p class="banner loud" id="unheard" role="alert">The ${stops.unheard.replace("-", " ")} has NOT got through.
        This page keeps sending it. Press a robot's stop button now.</p>`}
      ${!connected && silentSeconds > 0 && html`<p class="banner" id="lost" role="alert">The connection to the station is lost. What you see is ${silentSeconds.toFixed(0)} s old, and a stop cannot reach the robots until it is back.</p>`}
      ${brokerLost && html`<p class="banner" role="alert">The station has lost its broker. The robots stop by themselves as their leases expire.</p>`}
      ${connected && status?.emergency_stop && html`<p class="banner" role="alert">
        An emergency stop is latched. Clear it once the field is safe; the fleet then waits for Start.
        <button id="clear" onClick=${() => command("clear")}>Clear</button></p>`}
      ${connected && status?.sweep && html`<${SweepProgress} sweep=${status.sweep} />`}
      ${connected && !!status?.alarms.length && html`<div class="alarms">${status.alarms.map((alarm) => html`<p class="banner warning" role="alert">${alarm}</p>`)}</div>`}
      ${refusal && html`<p class="banner warning" role="alert">${refusal}<button onClick=${() => setRefusal("")}>Dismiss</button></p>`}
    </div>
    <div class=${connected || view === "Trials" ? "" : "lost"} inert=${!connected && view !== "Trials"}>
      ${view === "Trials" ? html`<${TrialsView} attempt=${attempt} />`
        : field && status && html`<${LiveView} field=${field} status=${status} scores=${scores} attempt=${attempt} />`}
    </div>`;
}

render(html`<${App} />`, document.body);
