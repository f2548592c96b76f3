import { useLayoutEffect } from "preact/hooks";

/** The element that last had the focus, and then each that holds it. @type {HTMLElement[]} */
let focused = [];

addEventListener("focusin", (event) => {
  focused = event.composedPath().filter((each) => each instanceof HTMLElement);
});
addEventListener("pointerdown", () => (focused = []), true);

/** A control that is disabled, moved or removed loses the focus. This gives it back, or leaves it on whatever held that control. */
export function useKeptFocus() {
  useLayoutEffect(() => {
    const active = document.activeElement;
    if (active && active !== document.body && !active.matches(":disabled")) return;
    const nearest = focused.find((element) => element.isConnected && !element.matches(":disabled"));
    if (!nearest || nearest === document.body) return;
    if (nearest.tabIndex < 0) nearest.tabIndex = -1;
    nearest.focus({ preventScroll: true });
  });
}
