import { brief, colour, isLate } from "./view.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./types.js").Marker} Marker */
/** @typedef {import("./types.js").Field} Field */
/** @typedef {{point: Point, from?: Point, centre?: boolean, refused?: boolean, label?: string}} Handle */
/** @typedef {{points: Point[], reference?: boolean, sent?: boolean, ghost?: Point}} Path a route or a track, and where a preview has got to on it */
/** @typedef {{field: Field, robots: Marker[], trails: {paths: Point[][], opacity: number}[], talking: Set<string>, handles: Handle[], paths: Path[],
 *   spots?: import("./types.js").Spot[], selected?: string}} Scene */

/** The 95% point of χ² with two degrees of freedom. */
const ELLIPSE_95 = 5.991;
const MOST_LABELLED = 40;
const COLOURS = ["text", "muted", "line", "panel", "accent", "truth", "running", "paused", "fault", "draft"];

/** @param {Field} field */
export function cornersOf({ arena }) {
  if (!arena) return [];
  const { min_x, max_x, min_y, max_y } = arena;
  return [[min_x, min_y], [max_x, min_y], [max_x, max_y], [min_x, max_y], [min_x, min_y]];
}

/** Draws one scene. */
export class Painter {
  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {import("./camera.js").Camera} camera
   */
  constructor(pen, camera) {
    this.pen = pen;
    this.camera = camera;
    /** They are written last, so that the robots' names get the room first. @type {{point: Point, clearance: number, text: string, ink: string, name: boolean}[]} */
    this.labels = [];
    this.colours = Object.fromEntries(COLOURS.map((name) => [name, colour(name)]));
  }

  /** @param {Scene} scene */
  paint({ field, robots, trails, talking, handles, paths, spots = [], selected }) {
    const { pen, camera, colours } = this;
    pen.clearRect(0, 0, camera.width, camera.height);
    pen.font = "12px system-ui, sans-serif";
    if (camera.tilt) this.floor(robots);
    else this.grid();
    this.lines(field.outline, colours.muted, 2);
    field.obstacles.forEach(({ corners, radius_metres }) => this.obstacle(corners, radius_metres));
    robots.filter(({ present }) => present).flatMap(({ health }) => health?.remembered ?? [])
      .forEach((cell) => this.disc(cell, Math.max(2, 0.04 * camera.pixelsPerMetre), colours.fault, colours.fault));
    spots.forEach(({ at, radius }) => {
      this.disc(at, radius * camera.pixelsPerMetre, colours.line, colours.fault, [4, 3]);
      this.label(at, radius * camera.pixelsPerMetre * 0.75 + 3, "not in the file", colours.fault);
    });
    trails.forEach((stretch) => this.lines(stretch.paths, colours.accent, 1.5, stretch.opacity));
    this.lines(paths.filter((path) => path.reference).map(({ points }) => points), colours.paused, 1.5, 0.7);
    this.lines(paths.filter((path) => path.sent).map(({ points }) => points), colours.text, 2, 0.45);
    this.lines(paths.filter((path) => !path.reference && !path.sent).map(({ points }) => points), colours.draft, 1, 0.35);
    const places = new Map(Object.entries(field.landmarks));
    places.forEach((point, id) => this.landmark(point, id, field.diameters_metres[id] ?? 0));
    robots.forEach(({ id, estimate }) => estimate && places.set(id, estimate.position));
    const ends = (/** @type {Marker} */ robot) => [robot.id, robot.partner].map((id) => places.get(id ?? "")).filter((point) => !!point);
    this.lines(robots.filter((robot) => talking.has(robot.id)).map(ends), colours.running, 1, 0.55);
    const radius = Math.max(robots.length > MOST_LABELLED || camera.width < 500 ? 3.5 : 6, (field.diameter_metres / 2) * camera.pixelsPerMetre);
    const radiusOf = (/** @type {string} */ id) => (id in field.diameters_metres ? (field.diameters_metres[id] / 2) * camera.pixelsPerMetre : radius);
    robots.forEach(({ id, goal }) => goal && this.disc(goal, radiusOf(id) + 4, null, colours.muted, [3, 3]));
    robots.forEach(({ id, estimate }) => id === selected && estimate && this.disc(estimate.position, radiusOf(id) + 8, null, colours.text, [], 2));
    // What is nearer to the eye is drawn over what is farther.
    const inDepth = camera.tilt ? [...robots].sort((a, b) => camera.nearness(a.estimate?.position) - camera.nearness(b.estimate?.position)) : robots;
    inDepth.forEach((robot) => this.robot(robot, radiusOf(robot.id), field.headings, robots.length <= MOST_LABELLED || radius > 12));
    this.lines(handles.map(({ from, point }) => (from ? [from, point] : [])), colours.draft, 1.5, 0.6);
    paths.forEach(({ ghost }) => ghost && this.disc(ghost, radius, colours.draft, colours.draft));
    handles.forEach(({ point, centre, refused, label }) => {
      const ink = refused ? colours.fault : colours.draft;
      this.disc(point, centre ? 7 : Math.max(9, radius), centre ? ink : null, ink, [], 2.5);
      if (label) this.label(point, 9, label, ink);
    });
    this.writeLabels();
    this.scaleBar();
  }

  /**
   * @param {Point[][]} paths
   * @param {string} ink
   * @param {number} width
   */
  lines(paths, ink, width, opacity = 1) {
    const { pen } = this;
    pen.beginPath();
    for (const path of paths) path.forEach((point, i) => pen[i ? "lineTo" : "moveTo"](...this.camera.toScreen(point)));
    Object.assign(pen, { strokeStyle: ink, lineWidth: width, globalAlpha: opacity });
    pen.stroke();
    pen.globalAlpha = 1;
  }

  /**
   * @param {Point} point
   * @param {number} radius in pixels
   * @param {string | null} fill
   * @param {string} ink
   * @param {number[]} dashes
   */
  disc(point, radius, fill, ink, dashes = [], width = 1.5) {
    const { pen } = this;
    pen.beginPath();
    pen.arc(...this.camera.toScreen(point), radius, 0, 2 * Math.PI);
    Object.assign(pen, { fillStyle: fill ?? "transparent", strokeStyle: ink, lineWidth: width });
    pen.setLineDash(dashes);
    pen.fill();
    pen.stroke();
    pen.setLineDash([]);
  }

  grid() {
    const { camera } = this;
    const step = camera.gridMetres();
    const count = Math.ceil(Math.hypot(camera.width, camera.height) / camera.pixelsPerMetre / step);
    const [x, y] = camera.centre.map((part) => Math.round(part / step) * step);
    const reach = count * step;
    const offsets = Array.from({ length: 2 * count + 1 }, (_, i) => (i - count) * step);
    const across = offsets.flatMap((by) => [[[x + by, y - reach], [x + by, y + reach]], [[x - reach, y + by], [x + reach, y + by]]]);
    this.lines(across, this.colours.line, 1, 0.6);
    this.axes([0, 0], [[step / 2, 0], [0, step / 2]]);
  }

  /**
   * In three dimensions an endless grid hides the depth, so it is a patch of the plane z = 0 under the fleet.
   * @param {Marker[]} robots
   */
  floor(robots) {
    const points = [[0, 0, 0], ...robots.flatMap(({ estimate, position }) => [estimate?.position, position]).filter((point) => !!point)];
    const step = this.camera.gridMetres();
    const [xs, ys, zs] = [0, 1, 2].map((axis) => {
      const values = points.map((point) => point[axis] / step);
      const first = Math.floor(Math.min(...values) + 0.05);
      return Array.from({ length: Math.min(200, Math.max(2, Math.ceil(Math.max(...values) - 0.05) - first + 1)) }, (_, i) => (first + i) * step);
    });
    const [x, y, z] = [xs, ys, zs].map((values) => values[values.length - 1]);
    this.lines([...xs.map((at) => [[at, ys[0]], [at, y]]), ...ys.map((at) => [[xs[0], at], [x, at]])], this.colours.muted, 1, 0.3);
    this.axes([xs[0], ys[0], 0], [[x + step / 3, ys[0], 0], [xs[0], y + step / 3, 0], [xs[0], ys[0], z + step / 3]]);
  }

  /**
   * @param {Point} corner
   * @param {Point[]} tips of x, y and perhaps z
   */
  axes(corner, tips) {
    this.lines(tips.map((tip) => [corner, tip]), this.colours.muted, 1, 0.7);
    tips.forEach((tip, axis) => this.label(tip, 3, "xyz"[axis], this.colours.muted));
  }

  /**
   * @param {Point} point
   * @param {number} clearance in pixels
   * @param {string} text
   * @param {string} ink
   */
  label(point, clearance, text, ink, name = false) {
    this.labels.push({ point, clearance, text, ink, name });
  }

  /** Each takes the first free corner of its point. Where none is free, only a robot's name is still written. */
  writeLabels() {
    /** @type {number[][]} */
    const written = [];
    for (const { point, clearance, text, ink, name } of this.labels.sort((a, b) => Number(b.name) - Number(a.name))) {
      const [x, y] = this.camera.toScreen(point);
      const { width } = this.pen.measureText(text);
      const corners = [y - clearance, y + clearance + 9].flatMap((base) => [[x + clearance, base, width], [x - clearance - width, base, width]]);
      const free = corners.find(([left, base]) => !written.some((other) => Math.abs(other[1] - base) < 12 && left < other[0] + other[2] + 4 && other[0] < left + width + 4));
      const box = free ?? (name ? corners[0] : null);
      if (!box) continue;
      written.push(box);
      this.pen.fillStyle = ink;
      this.pen.fillText(text, box[0], box[1]);
    }
  }

  /**
   * @param {Point} point
   * @param {string} id
   * @param {number} diameterMetres of its post
   */
  landmark(point, id, diameterMetres) {
    const radius = Math.max(4, (diameterMetres / 2) * this.camera.pixelsPerMetre);
    this.disc(point, radius, this.colours.muted, this.colours.muted);
    this.label(point, radius + 2, id, this.colours.muted);
  }

  /**
   * @param {Point[]} corners one, for a disc
   * @param {number} radiusMetres
   */
  obstacle(corners, radiusMetres) {
    const { pen, camera, colours } = this;
    if (corners.length === 1) return this.disc(corners[0], radiusMetres * camera.pixelsPerMetre, colours.line, colours.muted);
    this.lines([[...corners, corners[0]]], colours.muted, 3);
    pen.fillStyle = colours.line;
    pen.fill();
  }

  /**
   * @param {Marker} robot
   * @param {number} radius in pixels
   * @param {boolean} headed
   * @param {boolean} labelled
   */
  robot(robot, radius, headed, labelled) {
    const { id, state, estimate, position, last_heard_seconds } = robot;
    if (!estimate) return;
    const present = !isLate(robot);
    const age = last_heard_seconds == null ? "" : ` for ${last_heard_seconds.toFixed(0)} s`;
    const { colours, camera } = this;
    const byState = { running: colours.accent, paused: colours.paused, fault: colours.fault, emergency_stop: colours.fault };
    // One that was lost on the move still stands somewhere, and must be found even on a small screen.
    const lost = !present && (state === "running" || state === "paused");
    const ink = lost ? colours.fault : (present && Object.entries(byState).find(([name]) => name === state)?.[1]) || colours.muted;
    const [x, y = 0, z = 0] = estimate.position;
    if (estimate.covariance) this.ellipse(estimate.navigation ?? estimate.position, estimate.covariance, ink);
    if (estimate.navigation) {
      this.lines([[estimate.position, estimate.navigation]], ink, 1);
      this.disc(estimate.navigation, radius, null, ink, [], 2);
    }
    if (camera.tilt) {
      this.lines([[[x, y, 0], [x, y, z]]], colours.muted, 1, 0.5);
      this.disc([x, y, 0], 1.5, colours.muted, colours.muted);
    }
    this.disc(estimate.position, radius, present ? ink : null, ink, present ? [] : [2, 3]);
    const nose = radius / camera.pixelsPerMetre;
    const tip = [x + nose * Math.cos(estimate.heading_radians), y + nose * Math.sin(estimate.heading_radians), z];
    if (headed) this.lines([[[x, y, z], tip]], colours.panel, Math.min(2.5, radius / 3));
    if (position) {
      this.lines([[estimate.position, position]], colours.truth, 1);
      this.disc(position, Math.min(3, radius / 3), colours.truth, colours.truth, [], 0.5);
    }
    if (lost) this.disc(estimate.position, radius + 7, null, ink, [], 2.5);
    if (lost || labelled) this.label(estimate.position, radius * 0.75 + (lost ? 10 : 5), present ? id : `${id} silent${age}`, present ? colours.text : ink, true);
  }

  /**
   * The shadow of the 95% region on the screen.
   * @param {Point} point
   * @param {number[][]} covariance
   * @param {string} ink
   */
  ellipse(point, covariance, ink) {
    const { pen, camera } = this;
    const [right, up] = camera.axes();
    const between = (/** @type {Point} */ a, /** @type {Point} */ b) =>
      a.reduce((sum, ai, i) => sum + ai * b.reduce((row, bj, j) => row + bj * (covariance[i]?.[j] ?? 0), 0), 0);
    const [xx, xy, yy] = [between(right, right), between(right, up), between(up, up)];
    const spread = Math.hypot((xx - yy) / 2, xy);
    const [long, short] = [spread, -spread].map((by) => Math.sqrt(ELLIPSE_95 * Math.max(0, (xx + yy) / 2 + by)) * camera.pixelsPerMetre);
    pen.beginPath();
    pen.ellipse(...camera.toScreen(point), long, short, -Math.atan2(2 * xy, xx - yy) / 2, 0, 2 * Math.PI);
    Object.assign(pen, { fillStyle: ink, strokeStyle: ink, lineWidth: 1, globalAlpha: 0.07 });
    pen.fill();
    pen.globalAlpha = 0.4;
    pen.stroke();
    pen.globalAlpha = 1;
  }

  scaleBar() {
    const { pen, camera } = this;
    const metres = camera.gridMetres();
    pen.fillStyle = this.colours.text;
    pen.fillRect(14, camera.height - 14, metres * camera.pixelsPerMetre, 2);
    pen.fillText(`${brief(metres)} m`, 14, camera.height - 20);
  }
}
