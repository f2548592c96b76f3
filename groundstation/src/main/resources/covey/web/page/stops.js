import { useEffect, useRef, useState } from "preact/hooks";
import { call } from "./api.js";

/** @typedef {"stop" | "emergency-stop"} Stop */

/** The station answers within half a second. */
const LATE_MS = 1000;
const GIVE_UP_MS = 2000;
const RETRY_MS = 200;

/** Sends a stop until the station has taken it. `unheard` is the one that has not got through so far. */
export function useStops() {
  const wanted = useRef(/** @type {{route: Stop} | null} */ (null));
  const [unheard, setUnheard] = useState(/** @type {Stop | null} */ (null));
  const send = async (/** @type {Stop} */ route) => {
    // An emergency stop that is on its way is never traded for an ordinary one.
    const own = { route: wanted.current?.route === "emergency-stop" ? wanted.current.route : route };
    wanted.current = own;
    const warn = () => wanted.current === own && setUnheard(own.route);
    setTimeout(warn, LATE_MS);
    while (wanted.current === own) {
      const taken = await call(own.route, {}, AbortSignal.timeout(GIVE_UP_MS)).then(() => true, () => false);
      if (!taken) {
        warn();
        await new Promise((resume) => setTimeout(resume, RETRY_MS));
      } else if (wanted.current === own) {
        wanted.current = null;
        setUnheard(null);
      }
    }
  };
  return { unheard, send };
}

/**
 * Calls back at Esc, also where one of the browser's own windows has taken the key.
 * @param {() => void} stop
 * @param {boolean} mayMove whether the fleet is moving, or could begin to by itself
 */
export function useEscape(stop, mayMove) {
  const latest = useRef({ stop, mayMove });
  latest.current = { stop, mayMove };
  useEffect(() => {
    let down = false;
    // While text is being composed, only the code names the key.
    const isEscape = (/** @type {KeyboardEvent} */ event) => event.key === "Escape" || event.code === "Escape";
    addEventListener("keydown", (event) => {
      if (!isEscape(event)) return;
      if (!event.repeat || !down) latest.current.stop();
      down = true;
    }, true);
    // A menu or a list of suggestions keeps the press for itself, and leaves the page the release.
    addEventListener("keyup", (event) => {
      if (!isEscape(event)) return;
      if (!down) latest.current.stop();
      down = false;
    }, true);
    addEventListener("blur", () => (down = false));
    // A file dialog tells only that it was dismissed, so its Cancel button must count as Esc.
    addEventListener("cancel", () => latest.current.mayMove && latest.current.stop(), true);
  }, []);
}
