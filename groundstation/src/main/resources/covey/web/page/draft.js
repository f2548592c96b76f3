import { useEffect, useState } from "preact/hooks";
import { call } from "./api.js";
import { usePreview } from "./preview.js";
import { useKept } from "./view.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./types.js").Plan} Plan */
/** @typedef {{shape?: string, places?: Point[], spacing?: number, radius?: number, sides?: number, at: Point, turn_deg: number, scale: number,
 *   waypoints?: Point[], speed?: number, facing?: string}} Draft */

const PREVIEW_DELAY_MS = 40;
const PREVIEW_PATIENCE_MS = 30_000;

/** Previews go one at a time. A browser has six connections to the station, and a stop needs one of them. */
let previews = Promise.resolve();

/**
 * A formation that is being edited, and what the station makes of it.
 * @param {import("./types.js").Field} field
 * @param {import("./types.js").Status} status
 */
export function useDraft(field, { robots, route }) {
  const [draft, setDraft] = useKept("draft", /** @type {Draft | null} */ (null));
  const [judged, setJudged] = useState(/** @type {{draft: Draft, plan: Plan} | null} */ (null));
  // The station lets a shape that has no centre take over the centre and route of a fleet that is on its way.
  const [pickedAt, setPickedAt] = useKept("pickedAt", /** @type {Point | null} */ (null));
  const follows = !!draft?.shape && !!route && draft.at === pickedAt && !draft.waypoints?.length;
  const sent = draft && (follows ? { ...draft, at: undefined, waypoints: undefined } : draft);
  const [drawing, setDrawing] = useState(false);
  const present = robots.filter((robot) => robot.present).length;
  useEffect(() => {
    let wanted = true;
    const judge = async () => {
      if (!wanted) return;
      if (!draft) return setJudged(null);
      const plan = await call("formation/preview", sent ?? draft, AbortSignal.timeout(PREVIEW_PATIENCE_MS))
        .catch((error) => ({ routes: {}, spare: [], objections: [error.message] }));
      if (wanted) setJudged({ draft, plan });
    };
    const timer = setTimeout(() => (previews = previews.then(judge)), PREVIEW_DELAY_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [draft, present, follows]);

  const plan = draft && judged?.plan;
  const assigned = plan ? [...Object.entries(plan.routes), ...plan.spare.map((route) => /** @type {const} */ (["", route]))] : [];
  // The user's own places follow the pointer at once; a shape's are as the station last worked them out.
  const places = draft?.places && !draft.radius ? draft.places.map((place) => placed(draft, place)) : assigned.map(([, route]) => route.points[0]);
  const holder = (/** @type {Point} */ place) => assigned.find(([, route]) => route.points[0].every((part, i) => Math.abs(part - place[i]) < 1e-6))?.[0];
  const preview = usePreview(assigned.map(([, route]) => route));
  const waypoints = draft?.waypoints ?? [];
  const refused = !!plan?.objections.length;
  const handles = !draft ? [] : [
    ...places.map((point) => ({ point, refused, from: robots.find(({ id }) => id === holder(point))?.estimate?.position })),
    { point: follows && places.length ? centroid(places) : draft.at, centre: true, refused },
    ...waypoints.map((point, index) => ({ point, centre: true, refused, label: `${index + 1}` })),
  ];

  const { arena, dimension } = field;
  const middle = arena ? [(arena.min_x + arena.max_x) / 2, (arena.min_y + arena.max_y) / 2] : [];
  const begun = draft ?? { at: Array.from({ length: dimension }, (_, i) => middle[i] ?? 0), turn_deg: 0, scale: 1 };
  const own = (/** @type {Point[]} */ points) => ({ places: points.map((point) => turned(moved(point, begun.at, -1), -travelRadians(begun))), at: begun.at,
    turn_deg: 0, scale: 1, waypoints: draft?.waypoints, speed: draft?.speed, facing: draft?.facing });
  const open = (/** @type {Draft} */ saved) => setDraft({ ...saved, spacing: saved.shape ? saved.spacing : undefined });
  return {
    draft, sent, follows, plan, places, handles, preview, setDrawing,
    drawing: drawing && !!draft,
    paths: draft ? [{ points: [draft.at, ...waypoints] }, ...preview.paths] : [],
    addWaypoint: (/** @type {Point} */ point) => setDraft((current) => current && { ...current, speed: current.speed ?? 0.1, waypoints: [...(current.waypoints ?? []), current.at.map((part, i) => point[i] ?? part)] }),
    sendable: !!draft && judged?.draft === draft && !refused,
    discard: () => {
      setDraft(null);
      setDrawing(false);
    },
    change: (/** @type {Partial<Draft>} */ changes) => setDraft({ ...begun, ...changes }),
    pick: (/** @type {string} */ shape) => {
      if (!draft) setPickedAt(begun.at);
      setDraft({ ...begun, places: undefined, sides: shape === "polygon" ? 3 : undefined, spacing: begun.spacing ?? 0.5, radius: undefined, shape });
    },
    open,
    /** A shape or a route is edited as it was sent. Mere places turn about their own middle. */
    edit: (/** @type {Draft} */ current, /** @type {Point[]} */ goals) => (current.shape || current.waypoints ? open(current)
      : setDraft({ places: goals.map((goal) => moved(goal, centroid(goals), -1)), at: centroid(goals), turn_deg: 0, scale: 1 })),
    take: (/** @type {Point[]} */ points) => setDraft(own(points.map((point) => begun.at.map((_, i) => point[i] ?? 0)))),
    drag: (/** @type {number} */ handle, /** @type {Point} */ by) => setDraft((current) => {
      if (!current || handle === places.length) return current && { ...current, at: moved(follows && current === draft ? handles[handle].point : current.at, by, 1) };
      if (handle > places.length) return { ...current, waypoints: current.waypoints?.map((point, i) => (i === handle - places.length - 1 ? moved(point, by, 1) : point)) };
      const now = current.places && !current.radius ? current.places.map((place) => placed(current, place)) : places;
      return own(now.map((point, i) => (i === handle ? moved(point, by, 1) : point)));
    }),
  };
}

/**
 * @param {Point} point
 * @param {Point} by
 * @param {number} sign
 */
const moved = (point, by, sign) => point.map((part, i) => part + sign * (by[i] ?? 0));

/** @param {Point[]} points */
const centroid = (points) => points[0].map((_, axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);

/**
 * @param {Point} point
 * @param {number} radians
 */
function turned(point, radians) {
  const [x, y, ...rest] = point;
  return point.length < 2 ? point : [Math.cos(radians) * x - Math.sin(radians) * y, Math.sin(radians) * x + Math.cos(radians) * y, ...rest];
}

/**
 * How far a shape that faces its travel is turned towards its first leg.
 * @param {Draft} draft
 */
function travelRadians({ at, waypoints, facing }) {
  const first = facing && waypoints?.find((point) => point.some((part, axis) => part !== at[axis]));
  return first ? Math.atan2(first[1] - at[1], first[0] - at[0]) : 0;
}

/**
 * Scaled, turned, then moved, as the station does it.
 * @param {Draft} draft
 * @param {Point} place
 */
const placed = (draft, place) => moved(draft.at, turned(place, (draft.turn_deg * Math.PI) / 180 + travelRadians(draft)), draft.scale);
