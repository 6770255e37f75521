/** @import { MapCanvas } from "./canvas.js" */
/** @import { Positions } from "./types.js" */

export const LINE_HEIGHT = 14;

/** Places texts on the map so that none overlaps another, and no id can be taken for another sensor's. */
export class LabelPlacer {
    /** @type {{x: number, y: number, halfWidth: number}[]} */
    #taken = [];

    /**
     * @param {MapCanvas} canvas
     * @param {Positions} pixels
     * @param {number[]} symbols The sensors that an id must keep clear of.
     */
    constructor(canvas, pixels, symbols) {
        this.canvas = canvas;
        this.pixels = pixels;
        this.symbols = symbols;
    }

    /**
     * Writes an id above, beside or below its sensor, wherever that sensor is the nearest to it. If there is no such
     * place, it is left out.
     * @param {string} id
     * @param {number} sensor
     * @param {number} gap The distance from the sensor's centre to the middle of a text above it.
     */
    id(id, sensor, gap) {
        const { pixels } = this;
        const halfWidth = halfWidthOf(id);
        const side = gap - LINE_HEIGHT / 2 + halfWidth + 1;
        const places = [
            [0, -gap],
            [side, 0],
            [-side, 0],
            [0, gap],
        ];
        for (const [right, down] of places) {
            const x = pixels.x[sensor] + right;
            const y = pixels.y[sensor] + down;
            /** @type {(other: number) => number} */
            const distance = (other) =>
                Math.hypot(
                    Math.max(0, Math.abs(pixels.x[other] - x) - halfWidth),
                    Math.max(0, Math.abs(pixels.y[other] - y) - LINE_HEIGHT / 2),
                );
            const own = distance(sensor);
            /** @type {(other: number) => boolean} */
            const isElsewhere = (other) => pixels.x[other] !== pixels.x[sensor] || pixels.y[other] !== pixels.y[sensor];
            const isAmbiguous = this.symbols.some((other) => distance(other) < own + 2 && isElsewhere(other));
            if (!isAmbiguous && this.text(id, x, y, this.canvas.palette.foreground)) return;
        }
    }

    /**
     * Writes a text unless it would overlap an earlier one, and returns whether it did.
     * @type {(text: string, x: number, y: number, colour: string) => boolean}
     */
    text = (text, x, y, colour) => {
        const halfWidth = halfWidthOf(text);
        const overlaps = this.#taken.some(
            (box) => Math.abs(box.y - y) < LINE_HEIGHT - 1 && Math.abs(box.x - x) < box.halfWidth + halfWidth,
        );
        if (overlaps) return false;
        this.#taken.push({ x, y, halfWidth });
        this.canvas.text(text, x, y, colour);
        return true;
    };
}

/** @type {(text: string) => number} */
const halfWidthOf = (text) => text.length * 3.6 + 1;
