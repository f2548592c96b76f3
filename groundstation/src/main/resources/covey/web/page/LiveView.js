import { call, usePolled } from "./api.js";
import { useDraft } from "./draft.js";
import { Editor } from "./Editor.js";
import { LiveEvents } from "./Events.js";
import { FieldMap } from "./FieldMap.js";
import { FleetTable, Troubles } from "./FleetTable.js";
import { Gains } from "./Gains.js";
import { NoteForm, PreflightList, Tabs, TrialForm } from "./lists.js";
import { Plots, RecordPlots } from "./Plots.js";
import { Preparations } from "./Preparations.js";
import { RobotDetail } from "./RobotDetail.js";
import { Findings, Progress } from "./Verdict.js";
import { accepts, html, inputOf, useKept } from "./view.js";

const RECORDS_REFRESH_MS = 1000;

/** @param {{trial?: string}} props */
const LiveRecords = ({ trial }) => html`<${RecordPlots} records=${usePolled("records", RECORDS_REFRESH_MS, trial) ?? {}} />`;

/**
 * @param {object} props
 * @param {import("./types.js").Field} props.field
 * @param {import("./types.js").Status} props.status
 * @param {import("./types.js").Scored[]} props.scores
 * @param {(action: () => Promise<unknown>) => void} props.attempt
 */
export function LiveView({ field, status, scores, attempt }) {
  const [tab, setTab] = useKept("tab", "Preflight");
  const editing = useDraft(field, status);
  const [selected, setSelected] = useKept("selected", "");
  const robot = status.robots.find(({ id }) => id === selected);
  const drives = field.task === "formation";
  const select = (/** @type {string} */ id) => {
    setSelected(id);
    setTab("Robot");
  };
  const send = (/** @type {string} */ id, /** @type {import("./types.js").Point} */ goal) => attempt(() => call("goals", { [id]: goal }));
  const paths = [...(status.route ? [{ points: status.route, sent: true }] : []), ...editing.paths];
  return html`<${Progress} status=${status} />
    <${Troubles} robots=${status.robots} onSelect=${select} />
  <main class="live">
    <${FieldMap} field=${field} robots=${status.robots} seconds=${status.seconds} handles=${editing.handles} onDrag=${editing.drag}
      paths=${paths} spots=${status.unlisted_obstacles} selected=${selected} onSelect=${editing.drawing ? undefined : select} onSend=${drives && !editing.draft && accepts(status, "move") && !status.emergency_stop ? send : undefined}
      onPoint=${editing.drawing ? editing.addWaypoint : undefined} />
    <aside class="card">
      <${Tabs} names=${["Preflight", ...(drives ? ["Formation"] : []), "Robot", "Gains", "Log"]} chosen=${tab} choose=${setTab} />
      <div class="pane">
        ${tab === "Preflight" && html`${field.diameter_metres > 0 && html`<${Preparations} status=${status} attempt=${attempt} />`}
          <${Findings} status=${status} /><${PreflightList} items=${status.preflight} />`}
        ${tab === "Formation" && html`<${Editor} editing=${editing} status=${status} attempt=${attempt} />`}
        ${tab === "Gains" && html`<${Gains} trial=${status.trial} attempt=${attempt} />`}
        ${tab === "Robot" && html`<select id="which-robot" aria-label="Robot" value=${selected} onChange=${(/** @type {Event} */ event) => setSelected(inputOf(event).value)}>
          <option value="">no robot</option>${status.robots.map(({ id }) => html`<option key=${id} value=${id}>${id}</option>`)}</select>`}
        ${tab === "Robot" && (robot
          ? html`<${RobotDetail} key=${robot.id} robot=${robot} status=${status} drives=${drives} dimension=${field.dimension} attempt=${attempt} />`
          : html`<p class="hint">Select a robot here, on the map or in the table.</p>`)}
        ${tab === "Log" && html`${status.trial && html`<${TrialForm} trial=${status.trial} running=${!accepts(status, "new_trial")} attempt=${attempt} />`}<${NoteForm} attempt=${attempt} /><${LiveEvents} status=${status} />`}
      </div>
    </aside>
    <${Plots} task=${field.task} runs=${[{ name: "", scores }]} />
    <${FleetTable} robots=${status.robots} selected=${selected} onSelect=${select} />
    <${LiveRecords} trial=${status.trial} />
  </main>`;
}
