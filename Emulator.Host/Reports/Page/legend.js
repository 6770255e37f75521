/** @import { Stroke } from "./canvas.js" */
/** @import { Palette } from "./palette.js" */
/** @import { Timeline } from "./timeline.js" */
/** @import { ColourScale } from "./types.js" */

import { MapCanvas } from "./canvas.js";
import { byId, html, prepareCanvas, setChildren } from "./dom.js";
import { energyColour } from "./palette.js";
import { STATE } from "./timeline.js";

const SWATCH_SIZE = 22;

/** The x and y of the middle of a swatch. */
const CENTRE = SWATCH_SIZE / 2;

/** The map's legend. It lists only the symbols that occur in the run, and draws them with the map's own code. */
export class Legend {
    #shownKey = "";

    /** @param {Timeline} timeline */
    constructor(timeline) {
        const { backbones, faults, links, trace } = timeline.data;
        const seenStates = timeline.states.reduce(
            (all, states) => states.reduce((bits, state) => bits | state, all),
            0,
        );
        /** @type {(canvas: MapCanvas, stroke: Stroke) => void} */
        const line = (canvas, stroke) =>
            canvas.stroke(stroke, (context) => {
                context.moveTo(1, CENTRE);
                context.lineTo(SWATCH_SIZE - 1, CENTRE);
            });
        /** @type {(canvas: MapCanvas, isRelay?: boolean) => MapCanvas} */
        const sensor = (canvas, isRelay = false) => {
            canvas.battery(CENTRE, CENTRE, isRelay, 0.7, energyColour(0.7));
            return canvas;
        };

        /** @type {[label: string, applies: unknown, draw: (canvas: MapCanvas) => unknown][]} */
        const entries = [
            ["Source", true, (canvas) => canvas.source(CENTRE, CENTRE)],
            ["Sensor", true, (canvas) => sensor(canvas)],
            ["Relay", backbones.length, (canvas) => sensor(canvas, true)],
            ["Backbone", backbones.length, (canvas) => line(canvas, canvas.strokes.backboneLink)],
            [
                "To parent",
                backbones.some((tree) => tree.parents.some((parent) => parent >= 0)),
                (canvas) => line(canvas, canvas.strokes.parentLink),
            ],
            ["Link", links.length, (canvas) => line(canvas, { ...canvas.strokes.link, alpha: 0.3 })],
            [
                "One-way link",
                links.some((rows) => rows.one_way.some((row) => row.length)),
                (canvas) => line(canvas, canvas.strokes.oneWay),
            ],
            ["Dead", seenStates & STATE.dead, (canvas) => canvas.dead(CENTRE, CENTRE)],
            ["Crashed", seenStates & STATE.crashed, (canvas) => canvas.crashed(CENTRE, CENTRE)],
            [
                timeline.data.collects ? "Last reading not in" : "Lacks last broadcast",
                seenStates & STATE.missedBroadcast,
                (canvas) => sensor(canvas).missedBroadcast(CENTRE, CENTRE),
            ],
            ["Out of reach", seenStates & STATE.unreachable, (canvas) => sensor(canvas).unreachable(CENTRE, CENTRE)],
            ["Never reachable", seenStates & STATE.neverReachable, (canvas) => canvas.neverReachable(CENTRE, CENTRE)],
            ["Lost copy", trace?.frames.some((frame) => frame.lost), (canvas) => line(canvas, canvas.strokes.lostCopy)],
            [
                "Collided copy",
                trace?.frames.some((frame) => frame.collided),
                (canvas) => line(canvas, canvas.strokes.collidedCopy),
            ],
            ["Fault", faults.length, (canvas) => canvas.faultArea(CENTRE, CENTRE, CENTRE - 2)],
        ];
        this.entries = entries.filter(([, applies]) => applies);
    }

    /**
     * @param {Palette} palette
     * @param {ColourScale} colours
     * @param {string} hint Says what the map leaves out at this zoom.
     */
    show(palette, { title, ends, gradient }, hint) {
        const key = JSON.stringify([palette, title, ends, hint]);
        if (key === this.#shownKey) return;
        this.#shownKey = key;
        const bar = html("span", { class: "gradient", style: `background: ${gradient}` });
        const symbols = this.entries.map(([label, , draw]) => {
            const swatch = html("canvas", { "aria-hidden": "true" });
            draw(new MapCanvas(prepareCanvas(swatch, SWATCH_SIZE, SWATCH_SIZE), palette, 5.5));
            return html("li", {}, swatch, label);
        });
        const labels = ends.map((text) => html("span", {}, text));
        const scale = html("li", { class: "scale" }, html("b", {}, title), bar, ...labels);
        setChildren(byId("legend"), [scale, ...symbols, hint && html("li", { class: "hint" }, hint)]);
    }
}
