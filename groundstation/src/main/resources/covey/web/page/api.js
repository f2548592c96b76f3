import { useEffect, useState } from "preact/hooks";

const SILENT_MS = 1500;
const RETRY_MS = 500;

/**
 * Calls the station. A refusal is thrown as an Error with the station's own words.
 * @param {string} route
 * @param {object} [body] makes it a POST
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function call(route, body, signal) {
  const sending = body && { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body) };
  const response = await fetch(`/api/${route}`, { ...sending, signal }).catch(() => {
    throw new Error("The station did not answer.");
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error.replace(/^the request, line 1: /, ""));
  return answer;
}

/** The latest status, and whether it is still arriving. */
export function useLiveStatus() {
  const [status, setStatus] = useState(/** @type {import("./types.js").Status | null} */ (null));
  const [connected, setConnected] = useState(true);
  useEffect(() => {
    /** @type {WebSocket} */
    let socket;
    let heardMs = 0;
    const open = () => {
      heardMs = performance.now();
      socket = new WebSocket(`${location.protocol.replace("http", "ws")}//${location.host}/api/live`);
      socket.onmessage = (message) => {
        heardMs = performance.now();
        setStatus(JSON.parse(message.data));
        setConnected(true);
      };
    };
    open();
    // A link that has died can stay open for minutes, so silence is what counts.
    const watchdog = setInterval(() => {
      if (performance.now() - heardMs < SILENT_MS && socket.readyState !== WebSocket.CLOSED) return;
      setConnected(false);
      socket.close();
      open();
    }, RETRY_MS);
    return () => {
      clearInterval(watchdog);
      socket.close();
    };
  }, []);
  return { status, connected };
}
