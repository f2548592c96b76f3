import { useMemo, useState } from "preact/hooks";
import { usePolled } from "./api.js";
import { brief, html, inputOf } from "./view.js";

/** @typedef {import("./types.js").LoggedEvent} LoggedEvent */

const KINDS = ["alarm", "command", "note", "presence", "state", "verdict"];
const PAGE_LENGTH = 300;
const REFRESH_MS = 3000;

/**
 * The JSON of a formation or of goals is for the log's readers.
 * @param {LoggedEvent} event
 */
const wordsOf = ({ kind, text }) => (kind === "command" ? text.replace(/^(formation \w+) \{.*/, "$1").replace(/^goals (\{.*\})$/, (_, goals) => goalsInWords(goals)) : text);

/** @param {string} json */
const goalsInWords = (json) => Object.entries(JSON.parse(json))
  .map(([id, place]) => `send ${id} to (${place.map((/** @type {number} */ part) => brief(part)).join(", ")})`).join("; ");

/**
 * Any number of events, with a filter.
 * @param {{events: LoggedEvent[]}} props
 */
export function EventList({ events }) {
  const [words, setWords] = useState("");
  const [kind, setKind] = useState("");
  const [length, setLength] = useState(PAGE_LENGTH);
  const list = useMemo(() => {
    const found = events.filter((event) => (!kind || event.kind === kind) && `${event.robot ?? ""} ${event.text}`.toLowerCase().includes(words.toLowerCase()));
    return html`<ul class="events">
        ${found.slice(0, length).map((event) => html`<li data-kind=${event.kind}><time>${event.seconds.toFixed(1)} s</time><span><b>${event.robot}</b> ${wordsOf(event)}</span></li>`)}
      </ul>
      ${found.length > length && html`<button id="all-events" onClick=${() => setLength(Infinity)}>Show all ${found.length}</button>`}`;
  }, [events, words, kind, length]);
  return html`<div class="row">
      <input id="event-filter" type="search" placeholder="Filter" aria-label="Filter the events" onInput=${(/** @type {Event} */ event) => setWords(inputOf(event).value)} />
      <select aria-label="Kind of event" onChange=${(/** @type {Event} */ event) => setKind(inputOf(event).value)}>
        <option value="">all kinds</option>${KINDS.map((each) => html`<option>${each}</option>`)}
      </select>
    </div>${list}`;
}

/**
 * The newest first. The status has only the latest, so the rest are asked for.
 * @param {{status: import("./types.js").Status}} props
 */
export function LiveEvents({ status }) {
  /** @type {LoggedEvent[] | undefined} */
  const kept = usePolled("events", REFRESH_MS, status.trial);
  const latest = JSON.stringify(status.events);
  const events = useMemo(() => {
    const since = status.events[0]?.seconds ?? 0;
    const shown = new Set(status.events.map((event) => JSON.stringify(event)));
    return [...(kept ?? []).filter((event) => event.seconds <= since && !shown.has(JSON.stringify(event))), ...status.events].reverse();
  }, [kept, latest]);
  return html`<${EventList} events=${events} />`;
}
