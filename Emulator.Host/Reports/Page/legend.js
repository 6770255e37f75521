/** @import { Stroke } from "./canvas.js" */
/** @import { Palette } from "./palette.js" */
/** @import { Timeline } from "./timeline.js" */

import { MapCanvas } from "./canvas.js";
import { byId, html, prepareCanvas, setChildren } from "./dom.js";
import { ENERGY_GRADIENT, energyColour } from "./palette.js";
import { STATE } from "./timeline.js";

const SWATCH_SIZE = 22;

/** The x and y of the middle of a swatch. */
const CENTRE = SWATCH_SIZE / 2;

/** The map's legend. It lists only the symbols that occur in the run, and draws them with the map's own code. */
export class Legend {
    #shownKey = "";

    /** @param {Timeline} timeline */
    constructor(timeline) {
        this.timeline = timeline;
        const { backbones, faults, links } = timeline.data;
        const seenStates = timeline.states.reduce(
            (all, states) => states.reduce((bits, state) => bits | state, all),
            0,
        );
        /** @type {(canvas: MapCanvas, stroke: Stroke) => void} */
        const line = (canvas, stroke) =>
            canvas.stroke(stroke, (context) => context.rect(1, CENTRE, SWATCH_SIZE - 2, 0));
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
            ["Fault", faults.length, (canvas) => canvas.faultArea(CENTRE, CENTRE, CENTRE - 2)],
        ];
        this.entries = entries.filter(([, applies]) => applies);
    }

    /**
     * @param {Palette} palette
     * @param {{low: number, high: number}} energyRange The energies at the two ends of the colour scale.
     * @param {string} hint Says what the map leaves out at this zoom.
     */
    show(palette, { low, high }, hint) {
        const key = JSON.stringify([palette, low, high, hint]);
        if (key === this.#shownKey) return;
        this.#shownKey = key;
        const gradient = html("span", { class: "gradient", style: `background: ${ENERGY_GRADIENT}` });
        const symbols = this.entries.map(([label, , draw]) => {
            const swatch = html("canvas", { "aria-hidden": "true" });
            draw(new MapCanvas(prepareCanvas(swatch, SWATCH_SIZE, SWATCH_SIZE), palette, 5.5));
            return html("li", {}, swatch, label);
        });
        const ends = [low, high].map((energy) => html("span", {}, this.timeline.formatEnergy(energy, 4)));
        const scale = html("li", { class: "scale" }, html("b", {}, "Energy, as colour and fill"), gradient, ...ends);
        setChildren(byId("legend"), [scale, ...symbols, hint && html("li", { class: "hint" }, hint)]);
    }
}
