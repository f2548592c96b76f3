import { useEffect, useRef, useState } from "preact/hooks";
import { call, trialRoute } from "./api.js";
import { FieldMap } from "./FieldMap.js";
import { html, inputOf } from "./view.js";

/** @typedef {import("./types.js").Marker} Marker */

const TICK_MS = 100;

/** @param {{trial: import("./types.js").Trial, onTime: (seconds: number) => void, attempt: import("./types.js").Attempt}} props */
export function Playback({ trial, onTime, attempt }) {
  const startSeconds = trial.scores[0]?.seconds ?? 0;
  const [seconds, setSeconds] = useState(startSeconds);
  const [playing, setPlaying] = useState(false);
  const [speed, setSpeed] = useState(1);
  const [frame, setFrame] = useState({ seconds: -1, robots: /** @type {Marker[]} */ ([]) });
  const fetching = useRef(false);
  useEffect(() => {
    const timer = setInterval(() => playing && setSeconds((now) => Math.min(trial.seconds, now + (speed * TICK_MS) / 1000)), TICK_MS);
    return () => clearInterval(timer);
  }, [playing, speed]);
  // One request at a time: when it lands, this runs again and asks for wherever the scrubber is by then.
  useEffect(() => {
    if (seconds >= trial.seconds) setPlaying(false);
    if (fetching.current || frame.seconds === seconds) return;
    fetching.current = true;
    attempt(async () => {
      const samples = await call(`${trialRoute(trial.name)}/frame?seconds=${seconds}`).finally(() => (fetching.current = false));
      const robots = samples.map((/** @type {object} */ sample) => ({ ...sample, present: true }));
      setFrame({ seconds, robots });
    });
  }, [seconds, frame]);
  useEffect(() => onTime(seconds), [seconds]);
  const toggle = () => {
    if (seconds >= trial.seconds) setSeconds(startSeconds);
    setPlaying(!playing);
  };
  const paths = Object.values(trial.estimated?.tracks ?? {}).map((track) => ({ reference: true, points: track.filter(([time]) => time <= frame.seconds).map((row) => row.slice(1)) }));
  return html`<div class="playback">
    <${FieldMap} field=${trial.field} robots=${frame.robots} seconds=${frame.seconds} paths=${paths} />
    <div class="row card">
      <button id="play" class="primary" onClick=${toggle}>${playing ? "Pause" : "Play"}</button>
      <input id="scrubber" type="range" aria-label="Time" min=${startSeconds} max=${trial.seconds} step="any" value=${seconds}
        onInput=${(/** @type {Event} */ event) => setSeconds(inputOf(event).valueAsNumber)} />
      <output id="frame">${Math.max(0, frame.seconds).toFixed(1)} s, ${frame.robots.length} robots</output>
      <button aria-label="Speed" onClick=${() => setSpeed(speed >= 16 ? 1 : 4 * speed)}>${speed}×</button>
    </div>
  </div>`;
}
