/** @import { Positions } from "./types.js" */

import { clamp, extent } from "./numbers.js";

const MAX_ZOOM = 2000;

/** The visible part of the plane, with its pan and zoom. North is up. */
export class Viewport {
    width = 1;
    height = 1;
    zoom = 1;
    centre = { x: 0, y: 0 };

    /** @param {Positions[]} allPositions Every position that the sensors have during the run. */
    constructor(allPositions) {
        /** @type {(axis: "x" | "y") => {low: number, high: number}} */
        const span = (axis) => extent(allPositions.flatMap((positions) => Object.values(extent(positions[axis]))));
        this.bounds = { x: span("x"), y: span("y") };

        /** The margin in pixels. A small network needs more, because its sensors are large and have labels. */
        this.margin = allPositions[0].x.length <= 80 ? 52 : 26;
        this.fit();
    }

    /** Pixels per metre. */
    get scale() {
        const { x, y } = this.bounds;
        const fitScale = Math.min(
            (this.width - 2 * this.margin) / (x.high - x.low),
            (this.height - 2 * this.margin) / (y.high - y.low),
        );
        return this.zoom * (Number.isFinite(fitScale) && fitScale > 0 ? fitScale : 1);
    }

    fit() {
        const { x, y } = this.bounds;
        this.zoom = 1;
        this.centre = { x: (x.low + x.high) / 2, y: (y.low + y.high) / 2 };
    }

    /**
     * Converts positions from metres to pixels.
     * @param {Positions} positions
     */
    project({ x, y }) {
        const { scale, centre, width, height } = this;
        return {
            x: x.map((metres) => width / 2 + (metres - centre.x) * scale),
            y: y.map((metres) => height / 2 - (metres - centre.y) * scale),
        };
    }

    /**
     * Pans by a number of pixels, keeping the centre within the network's bounds.
     * @param {number} right
     * @param {number} down
     */
    pan(right, down) {
        const { x, y } = this.bounds;
        this.centre = {
            x: clamp(this.centre.x - right / this.scale, x.low, x.high),
            y: clamp(this.centre.y + down / this.scale, y.low, y.high),
        };
    }

    /**
     * Zooms around a pixel, which stays fixed on screen.
     * @param {number} factor
     */
    zoomBy(factor, x = this.width / 2, y = this.height / 2) {
        const before = this.zoom;
        this.zoom = clamp(before * factor, 0.5, MAX_ZOOM);
        const growth = this.zoom / before - 1;
        this.pan((this.width / 2 - x) * growth, (this.height / 2 - y) * growth);
    }
}
