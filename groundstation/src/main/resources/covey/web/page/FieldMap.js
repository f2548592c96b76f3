import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { Camera } from "./camera.js";
import { cornersOf, Painter } from "./painter.js";
import { html } from "./view.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./types.js").Marker} Marker */

const GRAB_PIXELS = 20;
/** A press that moves less than this is a click. */
const CLICK_PIXELS = 6;
/** A robot must be dragged this far to be given a goal, which is well beyond any slip of the hand. */
const SEND_PIXELS = 30;
/** A finger must rest this long on a point to pick it up. Any sooner, it is a swipe. */
const HOLD_MS = 400;
const TRAIL_SECONDS = 30;
const TRAIL_POINTS = 3000;
const TRAIL_STEP_METRES = 0.03;

/** What the map keeps from one moment to the next. */
class Memory {
  /** @type {Map<string, {point: Point, seconds: number}[]>} */
  trails = new Map();
  /** @type {Set<string>} those that have completed an exchange since the last moment */
  talking = new Set();
  /** @type {Map<string, number | undefined>} */
  exchanges = new Map();
  seconds = 0;

  /**
   * @param {Marker[]} robots
   * @param {number} seconds
   */
  advance(robots, seconds) {
    if (seconds === this.seconds) return;
    if (seconds < this.seconds || seconds > this.seconds + 3) this.trails.clear();
    this.seconds = seconds;
    this.talking = new Set(robots.filter(({ id, exchanges }) => exchanges == null || exchanges !== this.exchanges.get(id)).map(({ id }) => id));
    for (const { id, estimate, exchanges } of robots) {
      this.exchanges.set(id, exchanges);
      const trail = (this.trails.get(id) ?? []).filter((step) => step.seconds > seconds - TRAIL_SECONDS);
      const last = trail.at(-1)?.point;
      this.trails.set(id, trail);
      if (estimate && (!last || Math.hypot(...last.map((part, i) => part - estimate.position[i])) > TRAIL_STEP_METRES)) {
        this.trails.set(id, [...trail.slice(-Math.min(150, Math.ceil(TRAIL_POINTS / robots.length))), { point: estimate.position, seconds }]);
      }
    }
  }

  /** Each trail in a few stretches, with how much of its ink each has left. */
  fadingTrails() {
    return [0, 1, 2, 3, 4].map((stretch) => {
      const [from, to] = [stretch + 1, stretch].map((fifths) => this.seconds - (fifths * TRAIL_SECONDS) / 5);
      const paths = [...this.trails.values()].map((trail) => trail.filter((step, i) => step.seconds <= to && (trail[i + 1] ?? step).seconds > from).map(({ point }) => point));
      return { paths, opacity: 0.4 - 0.08 * stretch };
    });
  }
}

/**
 * Drag to pan, scroll or pinch to zoom. In three dimensions dragging turns the view, and with Shift it pans.
 * @param {object} props
 * @param {import("./types.js").Field} props.field
 * @param {Marker[]} props.robots
 * @param {number} props.seconds
 * @param {import("./painter.js").Handle[]} [props.handles]
 * @param {(handle: number, move: Point) => void} [props.onDrag]
 * @param {import("./painter.js").Path[]} [props.paths]
 * @param {import("./types.js").Spot[]} [props.spots]
 * @param {string} [props.selected]
 * @param {(id: string) => void} [props.onSelect]
 * @param {(id: string, goal: Point) => void} [props.onSend] for a robot that is dragged
 * @param {(point: Point) => void} [props.onPoint] for a click on the floor
 */
export function FieldMap({ field, robots: reported, seconds, handles = [], onDrag, paths = [], spots, selected, onSelect, onSend, onPoint }) {
  // The estimate of a robot that is not located is a guess, and is never drawn.
  const unlocated = reported.filter(({ present, location }) => present && location && location !== "located");
  const robots = reported.map((robot) => (robot.location && robot.location !== "located" ? { ...robot, estimate: undefined } : robot));
  const canvas = useRef(/** @type {HTMLCanvasElement | null} */ (null));
  const solid = field.dimension > 2;
  const camera = useMemo(() => Object.assign(new Camera(), solid ? { turn: 0.5, tilt: 1 } : {}), [field]);
  const memory = useMemo(() => new Memory(), [field]);
  const hand = useRef({ pointers: new Map(), held: -1, steered: false, pressed: [0, 0], pressedMs: 0, moved: false, robot: "", goal: /** @type {Point | null} */ (null) }).current;
  memory.advance(robots, seconds);

  const paint = () => {
    const element = canvas.current;
    const pen = element?.getContext("2d");
    if (!element || !pen) return;
    Object.assign(camera, { width: element.clientWidth, height: element.clientHeight });
    const [width, height] = [camera.width, camera.height].map((size) => Math.round(size * devicePixelRatio));
    if (element.width !== width || element.height !== height) Object.assign(element, { width, height });
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    const everything = [...robots.flatMap((robot) => [robot.estimate?.position, robot.estimate?.navigation, robot.goal]), ...Object.values(field.landmarks),
      ...field.obstacles.flatMap(({ corners }) => corners)];
    // The floor must hold still under a pointer that is placing something on it.
    if (!hand.steered && !hand.pointers.size) camera.fit(field.arena && !solid ? cornersOf(field) : everything.filter((point) => !!point));
    const dragged = hand.goal ? [{ point: hand.goal, from: robots.find(({ id }) => id === hand.robot)?.estimate?.position }] : [];
    new Painter(pen, camera).paint({ field, robots, paths, spots, selected, handles: [...handles, ...dragged], trails: memory.fadingTrails(), talking: memory.talking });
  };
  // Painting fits the camera, which a press needs from the moment that the map is on the page.
  useLayoutEffect(() => {
    paint();
    addEventListener("resize", paint);
    return () => removeEventListener("resize", paint);
  });
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener("keydown", (event) => {
      if (event.key === "Escape") Object.assign(hand, { robot: "", goal: null, held: -1 });
    }, { signal, capture: true });
    // Once a finger has picked a point up, the page must not scroll under it.
    canvas.current?.addEventListener("touchmove", (event) => hand.held >= 0 && hand.moved && event.preventDefault(), { signal, passive: false });
    return () => listening.abort();
  }, []);
  const steer = (/** @type {() => void} */ change) => {
    hand.steered = true;
    change();
    paint();
  };

  const grab = (/** @type {PointerEvent} */ event) => {
    canvas.current?.setPointerCapture(event.pointerId);
    hand.pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    const nearest = (/** @type {(Point | undefined)[]} */ points) => {
      const gaps = points.map((point) => (point ? Math.hypot(camera.toScreen(point)[0] - event.offsetX, camera.toScreen(point)[1] - event.offsetY) : Infinity));
      return Math.min(...gaps) < GRAB_PIXELS ? gaps.indexOf(Math.min(...gaps)) : -1;
    };
    const primary = event.button === 0;
    hand.held = !primary ? -1 : nearest(handles.map(({ point }) => point));
    const robot = primary && hand.held < 0 && hand.pointers.size === 1 && onSelect ? robots[nearest(robots.map(({ estimate }) => estimate?.position))] : undefined;
    Object.assign(hand, { pressed: [event.clientX, event.clientY], pressedMs: event.timeStamp, moved: hand.pointers.size > 1 || !primary, robot: robot?.id ?? "", goal: null });
  };
  const move = (/** @type {PointerEvent} */ { pointerId, offsetX: x, offsetY: y, clientX, clientY, shiftKey, pointerType, timeStamp }) => {
    const last = hand.pointers.get(pointerId);
    if (!last) return;
    // This is measured in the window, since a banner can move the map under a hand that is still.
    const pixels = Math.hypot(clientX - hand.pressed[0], clientY - hand.pressed[1]);
    const rested = timeStamp - hand.pressedMs > HOLD_MS;
    const sends = !!hand.robot && !!onSend && !solid && pointerType === "mouse";
    if (pointerType === "touch" && !hand.moved && !rested && pixels > CLICK_PIXELS) hand.held = -1;
    hand.moved ||= pixels > (sends ? SEND_PIXELS : CLICK_PIXELS) || (hand.held >= 0 && rested && pointerType === "touch");
    if (!hand.moved) return;
    hand.pointers.set(pointerId, [x, y]);
    const [dx, dy] = [x - last[0], y - last[1]];
    const other = [...hand.pointers].find(([id]) => id !== pointerId)?.[1];
    if (other) {
      steer(() => camera.zoom(Math.hypot(x - other[0], y - other[1]) / (Math.hypot(last[0] - other[0], last[1] - other[1]) || 1), ...other));
    } else if (hand.held >= 0) {
      onDrag?.(hand.held, camera.toWorld(dx, dy));
    } else if (sends) {
      // A robot that is dragged back to where it was picked up stays there.
      hand.goal = pixels > SEND_PIXELS ? camera.pointAt(x, y) : null;
      paint();
    } else if (solid && !shiftKey) {
      steer(() => Object.assign(camera, { turn: camera.turn - dx / 150, tilt: Math.min(Math.PI / 2, Math.max(0, camera.tilt - dy / 150)) }));
    } else {
      steer(() => camera.pan(dx, dy));
    }
  };
  const release = (/** @type {PointerEvent} */ event) => {
    if (hand.pointers.delete(event.pointerId) && event.type === "pointerup") {
      if (hand.robot && (hand.goal || !hand.moved)) onSelect?.(hand.robot);
      if (hand.goal) onSend?.(hand.robot, hand.goal);
      else if (!hand.moved && hand.held < 0) onPoint?.(camera.pointAt(event.offsetX, event.offsetY));
    }
    hand.goal = null;
  };
  const scroll = (/** @type {WheelEvent} */ event) => {
    event.preventDefault();
    steer(() => camera.zoom(Math.exp(-event.deltaY / 500), event.offsetX, event.offsetY));
  };

  return html`<section class="map card">
    <canvas ref=${canvas} aria-label="Map of the fleet" onPointerDown=${grab} onPointerMove=${move}
      onPointerUp=${release} onPointerCancel=${release} onWheel=${scroll} />
    <div class="zoom">
      <button aria-label="Zoom in" onClick=${() => steer(() => camera.zoom(1.4))}>+</button>
      <button aria-label="Zoom out" onClick=${() => steer(() => camera.zoom(1 / 1.4))}>−</button>
      <button onClick=${() => steer(() => (hand.steered = false))}>Fit</button>
    </div>
    ${unlocated.length > 0 && html`<p id="unlocated" class="notice">Not located, so not drawn: ${unlocated.map(({ id }) => id).join(", ")}</p>`}
    ${solid && html`<p class="turn hint">Drag to turn the view. Shift-drag pans.</p>`}
    <div class="key">
      <span class="estimate">estimate</span>
      ${robots.some((robot) => robot.estimate?.navigation) && html`<span class="navigation">navigation</span>`}
      ${robots.some((robot) => robot.estimate?.covariance) && html`<span class="region">95% region</span>`}
      ${robots.some((robot) => robot.position) && html`<span class="truth">truth</span>`}
      ${paths.some((path) => path.reference) && html`<span class="reference">reference, estimated</span>`}
      ${paths.some((path) => path.sent) && html`<span class="route" id="sent-route">route</span>`}
      <span class="goal">goal</span><span class="exchange">exchange</span>
    </div>
  </section>`;
}
