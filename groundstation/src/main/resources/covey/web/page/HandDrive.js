import { useEffect, useRef, useState } from "preact/hooks";
import { call } from "./api.js";
import { html } from "./view.js";

const SPEED = 0.15;
/** Each velocity holds for half a second, so the robot stops by itself if the page does. */
const SEND_MS = 120;
/** By its key: each way's arrow, its name, and its direction on the map. @type {Record<string, [string, string, number, number]>} */
const WAYS = { ArrowLeft: ["←", "left", -1, 0], ArrowUp: ["↑", "up", 0, 1], ArrowDown: ["↓", "down", 0, -1], ArrowRight: ["→", "right", 1, 0] };

/**
 * Drives one robot for as long as a key or a button is held. It must be switched on first, so that no swipe can do that.
 * @param {{robot: string, dimension: number, running: boolean, attempt: import("./types.js").Attempt}} props
 */
export function HandDrive({ robot, dimension, running, attempt }) {
  const [wanted, setWanted] = useState(false);
  const held = useRef(/** @type {Set<string>} */ (new Set())).current;
  const on = wanted && running;
  useEffect(() => {
    if (!on) return setWanted(false);
    let moving = false;
    let sending = false;
    const send = () => {
      if (sending || !(moving || held.size)) return;
      const sum = [2, 3].map((part) => [...held].reduce((total, key) => total + Number(WAYS[key][part]), 0));
      const velocity = Array.from({ length: dimension }, (_, axis) => (SPEED * (sum[axis] ?? 0)) / (Math.hypot(...sum) || 1));
      [moving, sending] = [held.size > 0, true];
      attempt(() => call("velocities", { [robot]: velocity }, AbortSignal.timeout(4 * SEND_MS)).finally(() => (sending = false)));
    };
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener("keydown", (event) => {
      if (!(event.key in WAYS) || event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement) return;
      event.preventDefault();
      held.add(event.key);
    }, { signal });
    addEventListener("keyup", (event) => held.delete(event.key), { signal });
    // The release of a key or a finger may never reach the page.
    ["blur", "pointerup", "pointercancel", "contextmenu"].forEach((type) => addEventListener(type, () => held.clear(), { signal }));
    const timer = setInterval(send, SEND_MS);
    return () => {
      listening.abort();
      clearInterval(timer);
      held.clear();
    };
  }, [on]);
  return html`<div class="row pad">
      <button id="by-hand" aria-pressed=${on} disabled=${!running} title=${running ? "" : "Start the fleet first."} onClick=${() => setWanted(!on)}>Drive by hand</button>
      ${on && Object.entries(WAYS).map(([key, [arrow, name]]) => html`<button id="drive-${name}" aria-label="Drive ${name} on the map" onPointerDown=${() => held.add(key)}>${arrow}</button>`)}
    </div>
    ${on && html`<p class="hint">Hold an arrow, here or on the keyboard. The robot then stands until you send it back, or give it a goal or a formation.</p>`}`;
}
