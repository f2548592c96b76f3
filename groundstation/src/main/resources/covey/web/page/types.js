// The station's JSON, as docs/api.md gives it.

/** @typedef {number[]} Point */
/** @typedef {{position: Point, heading_radians: number, covariance?: number[][], navigation?: Point}} Estimate */
/** @typedef {Record<string, number | undefined>} Score */
/** @typedef {{seconds: number, score: Score}} Scored */
/** @typedef {{seconds: number, kind: string, robot?: string, text: string}} LoggedEvent */
/** @typedef {{name: string, level: "pass" | "warning" | "failure", detail: string, pending?: boolean}} PreflightItem */
/** @typedef {{points: Point[], speed: number, seconds?: number[]}} Route */
/** @typedef {{estimated_rmse_m: number, notes: string[], caveat: string, estimated_range_m: number[],
 *   history: number[][], tracks: Record<string, number[][]>}} EstimatedError */

/**
 * @typedef {{sees?: string[], links: [string, number, number][], biases?: Record<string, number>, frames_per_second?: number, blinking?: boolean,
 *   sensor_fault?: string, sensor_warning?: string, outliers: number, suspects: string[], scan_fit?: number, remembered?: Point[]}} Health
 */

/** @typedef {{done: number, runs: number, combination: string, seconds_left: number}} Sweep */
/** @typedef {{at: Point, radius: number, by: string}} Spot where a robot ran into something that is not in the fleet file */
/** @typedef {Record<string, Record<string, number[][]>>} Records by name and robot, pairs of a time and a value */
/** @typedef {(action: () => Promise<unknown>) => void} Attempt runs a command, and shows the station's words if it is refused */
/** @typedef {{routes: Record<string, Route>, spare: Route[], objections: string[]}} Plan */

/**
 * @typedef {object} Field
 * @property {string} name
 * @property {string} task
 * @property {number} dimension
 * @property {boolean} headings
 * @property {number} diameter_metres
 * @property {{min_x: number, max_x: number, min_y: number, max_y: number}} [arena]
 * @property {Point[][]} outline
 * @property {Record<string, Point>} landmarks
 * @property {{corners: Point[], radius_metres: number}[]} obstacles
 * @property {Record<string, number>} diameters_metres
 */

/**
 * What the map needs of a robot.
 * @typedef {object} Marker
 * @property {Health} [health]
 * @property {string} id
 * @property {boolean} present
 * @property {string} [state]
 * @property {Estimate} [estimate]
 * @property {Point} [position]
 * @property {Point} [goal]
 * @property {string} [partner]
 * @property {number} [exchanges]
 * @property {number} [last_heard_seconds]
 * @property {"locating" | "located" | "unlocated"} [location]
 */

/**
 * @typedef {Marker & {reason?: string, location_note?: string, blocked_by?: string, held?: boolean, steered?: boolean, has_goal: boolean, battery_volts?: number,
 *   round_trip_seconds?: number, loss?: number, exchanges_per_second: number, firmware?: string, devices?: string}} Robot
 */

/**
 * @typedef {object} Status
 * @property {number} seconds
 * @property {string} phase
 * @property {string[]} commands those that the phase accepts
 * @property {boolean} running
 * @property {boolean} [paused_by_script]
 * @property {boolean} emergency_stop
 * @property {string} formation
 * @property {Score} score
 * @property {Robot[]} robots
 * @property {string[]} alarms
 * @property {LoggedEvent[]} events
 * @property {PreflightItem[]} preflight
 * @property {string} [verdict]
 * @property {string} [verdict_detail]
 * @property {string} [trial]
 * @property {Spot[]} [unlisted_obstacles]
 * @property {string[]} [suspects]
 * @property {boolean} [frame_checked]
 * @property {Point[]} [route]
 * @property {number} [self_test_share]
 * @property {{arrived: boolean, detail: string}} [home]
 * @property {Sweep} [sweep]
 */

/**
 * @typedef {object} Summary
 * @property {Field} field
 * @property {number} seconds
 * @property {number} [rmse_m]
 * @property {number} [aligned_rmse_m]
 * @property {Score} last
 * @property {boolean} has_inputs
 * @property {boolean} simulated
 * @property {{start_seconds: number, end_seconds?: number, verdict?: string, rmse_m?: number, last: Score, parameters?: Record<string, number>}[]} runs
 * @property {number} running_seconds
 * @property {string} [incomplete]
 * @property {Records} records
 * @property {string} [verdict] with its sentence
 * @property {Scored[]} scores
 * @property {LoggedEvent[]} events
 */

/** @typedef {Summary & {name: string, estimated?: EstimatedError}} Trial */

export {};
