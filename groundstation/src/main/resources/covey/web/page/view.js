import htm from "htm";
import { h } from "preact";
import { useState } from "preact/hooks";

/** Templates put every value in as text, so no name or note can become markup. */
export const html = htm.bind(h);

/** @param {string} name of a colour in style.css */
export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/**
 * @param {number | undefined} value
 * @param {number} decimals
 * @param {string} unit
 */
export const fixed = (value, decimals, unit) => (value == null ? "–" : `${value.toFixed(decimals)}${unit}`);

/**
 * To so many significant digits, with an exponent only where zeros would pile up.
 * @param {number | undefined | null} value
 */
export function brief(value, digits = 3) {
  if (value == null) return "–";
  const rounded = +value.toPrecision(digits);
  return value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e6) ? rounded.toExponential().replace("e+", "e") : `${rounded}`;
}

/** @type {Map<string, any>} */
const kept = new Map();

/**
 * State that outlasts its component, so that a visit to another view loses no work.
 * @template T
 * @param {string} name
 * @param {T} first
 */
export function useKept(name, first) {
  const state = useState(/** @type {T} */ (kept.has(name) ? kept.get(name) : first));
  kept.set(name, state[0]);
  return state;
}

/**
 * Whether the station's phase accepts a command.
 * @param {import("./types.js").Status} status
 * @param {string} command
 */
export const accepts = (status, command) => status.commands.includes(command);

/** @param {Event} event */
export const inputOf = (event) => /** @type {HTMLInputElement} */ (event.target);

/** @param {import("./types.js").Status} status */
export const mayMove = (status) => status.running || !!status.paused_by_script || !!status.sweep;

/** Robots report five or ten times a second. */
const LATE_SECONDS = 0.5;

/**
 * Whether what is known of a robot is too old to pass for live.
 * @param {import("./types.js").Marker} robot
 */
export const isLate = (robot) => !robot.present || (robot.last_heard_seconds ?? 0) > LATE_SECONDS;
