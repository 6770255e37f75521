/** @import { Palette } from "./palette.js" */
/** @import { Positions } from "./types.js" */

/** @typedef {{colour: string, width: number, dash?: number[], alpha?: number}} Stroke */

const TAU = 2 * Math.PI;

/** Draws the symbols of the map and its legend. Each has its own shape, so colour is never the only signal. */
export class MapCanvas {
    /**
     * @param {CanvasRenderingContext2D} context
     * @param {Palette} palette
     * @param {number} radius The radius of an ordinary sensor, in pixels.
     */
    constructor(context, palette, radius) {
        this.context = context;
        this.palette = palette;
        this.radius = radius;
        const width = Math.max(0.5, Math.min(3, radius * 0.4));
        /** @satisfies {Record<string, Stroke>} */
        this.strokes = {
            link: { colour: palette.link, width: 1 },
            oneWay: { colour: palette.link, width: 1, dash: [2, 4] },
            parentLink: { colour: palette.muted, width: Math.min(1.6, width * 0.55), alpha: 0.8 },
            backboneLink: { colour: palette.foreground, width, alpha: 0.85 },
            selected: { colour: palette.accent, width: 1.5 },
            highlighted: { colour: palette.error, width: 2.5 },
            lostCopy: { colour: palette.warning, width: 2.2, dash: [0.1, 4.5] },
            collidedCopy: { colour: palette.error, width: 2.2, dash: [7, 5] },
            fault: { colour: palette.fault, width: 2, dash: [5, 4] },
        };
    }

    /**
     * Strokes the path that `addPath` builds.
     * @param {Stroke} stroke
     * @param {(context: CanvasRenderingContext2D) => void} addPath
     */
    stroke({ colour, width, dash = [], alpha = 1 }, addPath) {
        const context = this.context;
        context.beginPath();
        addPath(context);
        Object.assign(context, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
        context.setLineDash(dash);
        context.stroke();
        context.globalAlpha = 1;
    }

    /**
     * Draws a sensor as a circle, or a relay as a square, filled from below to its battery level.
     * @type {(x: number, y: number, isRelay: boolean, fraction: number, colour: string) => void}
     */
    battery = (x, y, isRelay, fraction, colour) => {
        const context = this.context;
        const r = this.radius * (isRelay ? 1.15 : 0.9);
        const outline = () => (isRelay ? context.rect(x - r, y - r, 2 * r, 2 * r) : context.arc(x, y, r, 0, TAU));
        this.#fill(this.palette.surface, outline);
        const angle = Math.acos(1 - 2 * Math.min(1, fraction));
        this.#fill(colour, () =>
            isRelay
                ? context.rect(x - r, y + r, 2 * r, -2 * r * fraction)
                : context.arc(x, y, r, TAU / 4 - angle, TAU / 4 + angle),
        );
        this.stroke({ colour: isRelay ? this.palette.foreground : colour, width: Math.min(2, 0.5 + r / 7) }, outline);
    };

    /**
     * Draws sensors as dots by writing pixels, because 100,000 canvas calls are too slow for panning. This overwrites
     * everything drawn before.
     * @param {Positions} pixels
     * @param {number[]} sensors
     * @param {(sensor: number) => number[]} rgbOf
     */
    dots(pixels, sensors, rgbOf) {
        const { width, height } = this.context.canvas;
        const image = this.context.createImageData(width, height);
        const side = Math.round(2 * this.radius * devicePixelRatio);
        for (const sensor of sensors) {
            const [red, green, blue] = rgbOf(sensor);
            const left = Math.round(pixels.x[sensor] * devicePixelRatio - side / 2);
            const top = Math.round(pixels.y[sensor] * devicePixelRatio - side / 2);
            for (let y = Math.max(0, top); y < Math.min(height, top + side); y++) {
                for (let x = Math.max(0, left); x < Math.min(width, left + side); x++) {
                    const pixel = 4 * (y * width + x);
                    image.data[pixel] = red;
                    image.data[pixel + 1] = green;
                    image.data[pixel + 2] = blue;
                    image.data[pixel + 3] = 255;
                }
            }
        }
        this.context.putImageData(image, 0, 0);
    }

    /** @type {(x: number, y: number) => void} */
    source = (x, y) => {
        const size = Math.max(8, this.radius * 1.7);
        const star = () => this.#polygon(x, y, 10, (corner) => size * (corner % 2 ? 0.45 : 1));
        this.stroke({ colour: this.palette.surface, width: 4 }, star);
        this.#fill(this.palette.foreground, star);
    };

    /** @type {(x: number, y: number) => void} */
    dead = (x, y) => {
        const r = Math.max(0.8, this.radius * 0.7);
        this.stroke({ colour: this.palette.muted, width: Math.min(2.2, r / 2) }, (context) => {
            for (const side of [-r, r]) {
                context.moveTo(x - r, y + side);
                context.lineTo(x + r, y - side);
            }
        });
    };

    /** @type {(x: number, y: number) => void} */
    crashed = (x, y) =>
        this.#fill(this.palette.fault, () => this.#polygon(x, y, 3, () => Math.max(2.5, this.radius * 1.3)));

    /** @type {(x: number, y: number) => void} */
    neverReachable = (x, y) =>
        this.stroke({ colour: this.palette.muted, width: 1, dash: [1.5, 2.5] }, (context) =>
            context.arc(x, y, this.radius * 0.9, 0, TAU),
        );

    /** @type {(x: number, y: number) => void} */
    missedBroadcast = (x, y) => {
        const r = Math.max(2, this.radius * 1.35);
        this.stroke({ colour: this.palette.foreground, width: Math.min(2, r / 4) }, (context) => {
            context.moveTo(x - r, y + r);
            context.lineTo(x + r, y - r);
        });
    };

    /** @type {(x: number, y: number) => void} */
    unreachable = (x, y) => {
        const r = Math.max(2.5, this.radius * 1.8);
        this.stroke({ colour: this.palette.foreground, width: Math.min(1.5, r / 5) }, () =>
            this.#polygon(x, y, 4, () => r),
        );
    };

    /** @type {(x: number, y: number, stroke: Stroke, gap?: number) => void} */
    ring = (x, y, stroke, gap = 4) =>
        this.stroke(stroke, (context) => context.arc(x, y, this.radius * 1.3 + gap, 0, TAU));

    /** @type {(x: number, y: number, radius: number) => void} */
    faultArea = (x, y, radius) => {
        const circle = () => this.context.arc(x, y, radius, 0, TAU);
        this.context.globalAlpha = 0.13;
        this.#fill(this.palette.fault, circle);
        this.stroke(this.strokes.fault, circle);
    };

    /**
     * Draws an arrow that stops short of the sensor it points at.
     * @type {(x: number, y: number, toX: number, toY: number) => void}
     */
    arrow = (x, y, toX, toY) => {
        const angle = Math.atan2(toY - y, toX - x);
        /** @type {(back: number, turn?: number) => [number, number]} */
        const behind = (back, turn = 0) => [toX - back * Math.cos(angle + turn), toY - back * Math.sin(angle + turn)];
        const gap = this.radius * 1.3 + 2;
        this.stroke({ colour: this.palette.accent, width: 2.2 }, (context) => {
            context.moveTo(x, y);
            context.lineTo(...behind(gap));
            context.moveTo(...behind(gap + 8, 5 / (gap + 8)));
            context.lineTo(...behind(gap));
            context.lineTo(...behind(gap + 8, -5 / (gap + 8)));
        });
    };

    /**
     * Draws text with a halo, so that it is readable over lines.
     * @type {(text: string, x: number, y: number, colour: string, align?: CanvasTextAlign) => void}
     */
    text = (text, x, y, colour, align = "center") => {
        const context = this.context;
        Object.assign(context, { textAlign: align, textBaseline: "middle", font: `12px ${this.palette.font}` });
        Object.assign(context, { strokeStyle: this.palette.surface, lineWidth: 3.5, fillStyle: colour });
        context.setLineDash([]);
        context.strokeText(text, x, y);
        context.fillText(text, x, y);
    };

    /**
     * @param {string} colour
     * @param {() => void} addPath
     */
    #fill(colour, addPath) {
        this.context.beginPath();
        addPath();
        this.context.fillStyle = colour;
        this.context.fill();
    }

    /**
     * @param {number} x
     * @param {number} y
     * @param {number} corners The number of corners. The first is at the top.
     * @param {(corner: number) => number} radiusAt
     */
    #polygon(x, y, corners, radiusAt) {
        for (let corner = 0; corner < corners; corner++) {
            const angle = (TAU * corner) / corners;
            this.context.lineTo(x + radiusAt(corner) * Math.sin(angle), y - radiusAt(corner) * Math.cos(angle));
        }
        this.context.closePath();
    }
}
