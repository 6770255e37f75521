/** @import { NetworkMap } from "./map.js" */

import { byId } from "./dom.js";

const ZOOM_STEP = 1.6;
const PAN_STEP = 60;

/** A press that moves fewer pixels than this is a click. */
const CLICK_TOLERANCE = 5;

/**
 * Adds pan, zoom and selection by mouse, touch, keyboard and buttons.
 * @param {NetworkMap} map
 */
export function attachGestures(map) {
    const { canvas, viewport } = map;

    /** @type {Record<string, () => void>} */
    const keys = {
        ArrowLeft: () => viewport.pan(PAN_STEP, 0),
        ArrowRight: () => viewport.pan(-PAN_STEP, 0),
        ArrowUp: () => viewport.pan(0, PAN_STEP),
        ArrowDown: () => viewport.pan(0, -PAN_STEP),
        "+": () => viewport.zoomBy(ZOOM_STEP),
        "=": () => viewport.zoomBy(ZOOM_STEP),
        "-": () => viewport.zoomBy(1 / ZOOM_STEP),
        0: () => viewport.fit(),
        n: () => map.selectNext(1),
        p: () => map.selectNext(-1),
    };
    /** @param {() => void} action */
    const perform = (action) => {
        action();
        map.redraw();
    };
    canvas.addEventListener("keydown", (event) => {
        const action = keys[event.key] ?? keys[event.key.toLowerCase()];
        if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
        event.preventDefault();
        perform(action);
    });
    for (const [id, key] of Object.entries({ "zoom-in": "+", "zoom-out": "-", "zoom-fit": "0" }))
        byId(id).addEventListener("click", () => perform(keys[key]));

    canvas.addEventListener("wheel", (event) => {
        // Until the map has the focus, the wheel scrolls the page.
        if (document.activeElement !== canvas && !event.ctrlKey) return;
        event.preventDefault();
        const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
        perform(() => viewport.zoomBy(Math.exp(-pixels / 300), event.offsetX, event.offsetY));
    });
    canvas.addEventListener("dblclick", (event) => perform(() => viewport.zoomBy(2, event.offsetX, event.offsetY)));
    attachPointerGestures(map);
}

/**
 * Handles drag and click with one pointer, and pinch with two.
 * @param {NetworkMap} map
 */
function attachPointerGestures(map) {
    const { canvas, viewport } = map;
    /** @type {Map<number, {x: number, y: number}>} */
    const pressed = new Map();
    let travelled = 0;

    canvas.addEventListener("pointerdown", (event) => {
        if (event.button !== 0) return;
        canvas.setPointerCapture(event.pointerId);
        travelled = pressed.size > 0 ? CLICK_TOLERANCE : 0;
        pressed.set(event.pointerId, { x: event.offsetX, y: event.offsetY });
    });
    canvas.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
        const from = pressed.get(pointerId);
        if (!from) return map.hover(x, y);
        const other = [...pressed.values()].find((pointer) => pointer !== from);
        pressed.set(pointerId, { x, y });
        travelled += Math.hypot(x - from.x, y - from.y);
        if (other) {
            const pinchScale =
                Math.hypot(x - other.x, y - other.y) / Math.max(1, Math.hypot(from.x - other.x, from.y - other.y));
            viewport.zoomBy(pinchScale, other.x, other.y);
        } else {
            viewport.pan(x - from.x, y - from.y);
        }
        map.redraw();
    });
    canvas.addEventListener("pointerup", (event) => {
        if (pressed.delete(event.pointerId) && travelled < CLICK_TOLERANCE) map.selectAt(event.offsetX, event.offsetY);
    });
    canvas.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
}
