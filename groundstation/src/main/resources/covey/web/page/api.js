import { useEffect, useState } from "preact/hooks";

/** Statuses come ten times a second. After the first of these the page shows their age, and after the second it dials again. */
const OLD_MS = 600;
const SILENT_MS = 1500;
const WATCH_MS = 200;

/** The station's clock, as it was last heard. Commands echo it, so that the station can tell one that is late. */
let clockMs = 0;

/**
 * Calls the station. A refusal is thrown as an Error with the station's own words.
 * @param {string} route
 * @param {object} [body] makes it a POST
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function call(route, body, signal) {
  const sending = body && { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body), headers: { "Covey-Clock": `${clockMs}` } };
  const response = await fetch(`/api/${route}`, { ...sending, signal }).catch(() => {
    throw new Error("The station did not answer.");
  });
  clockMs = Number(response.headers.get("Covey-Clock")) || clockMs;
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error.replace(/^the request, line 1: /, ""));
  return answer;
}

/** @param {string} name of a log */
export const trialRoute = (name) => `trials/${encodeURIComponent(name)}`;

/**
 * Asks a route now, and again after each pause, for as long as it is wanted. While it does not answer, the last answer stands.
 * @param {string} route
 * @param {number} pauseMs
 * @param {unknown} [cause] asks afresh when this changes
 * @returns {any}
 */
export function usePolled(route, pauseMs, cause) {
  const [answer, setAnswer] = useState(undefined);
  useEffect(() => {
    let wanted = true;
    const ask = async () => {
      await call(route).then((next) => wanted && setAnswer(next), () => {});
      setTimeout(() => wanted && ask(), pauseMs);
    };
    ask();
    return () => (wanted = false);
  }, [route, cause]);
  return answer;
}

/** The latest status, whether it is still arriving and, if not, how old it is. */
export function useLiveStatus() {
  const [status, setStatus] = useState(/** @type {import("./types.js").Status | null} */ (null));
  const [silentSeconds, setSilentSeconds] = useState(0);
  useEffect(() => {
    /** @type {WebSocket | undefined} */
    let socket;
    let heardMs = performance.now();
    let openedMs = 0;
    let asking = false;
    const hear = (/** @type {import("./types.js").Status} */ next) => {
      heardMs = performance.now();
      setStatus(next);
      setSilentSeconds(0);
    };
    // A browser holds back a socket for ever longer after each one that failed, so none is opened until the station has answered.
    const dial = async () => {
      asking = true;
      const next = await call("status", undefined, AbortSignal.timeout(SILENT_MS)).catch(() => null);
      asking = false;
      if (!next) return;
      hear(next);
      if (socket && socket.readyState !== WebSocket.CLOSED && performance.now() - openedMs < SILENT_MS) return;
      socket?.close();
      openedMs = performance.now();
      socket = new WebSocket(`${location.protocol.replace("http", "ws")}//${location.host}/api/live`);
      socket.onmessage = (message) => {
        const live = JSON.parse(message.data);
        clockMs = live.clock_ms;
        hear(live);
      };
    };
    dial();
    // A link that has died can stay open for minutes, so silence is what counts.
    const watchdog = setInterval(() => {
      const silentMs = performance.now() - heardMs;
      if (silentMs > OLD_MS) setSilentSeconds(silentMs / 1000);
      if (!asking && (socket?.readyState !== WebSocket.OPEN || silentMs > SILENT_MS)) dial();
    }, WATCH_MS);
    return () => {
      clearInterval(watchdog);
      socket?.close();
    };
  }, []);
  return { status, connected: !!status && !silentSeconds, silentSeconds };
}
