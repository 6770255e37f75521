/** @import { MapCanvas, Stroke } from "./canvas.js" */
/** @import { Timeline } from "./timeline.js" */
/** @import { ColourScale, Positions, Scene } from "./types.js" */
/** @import { Viewport } from "./viewport.js" */

import { formatExact } from "./format.js";
import { LabelPlacer, LINE_HEIGHT } from "./labels.js";
import { clamp, niceStep } from "./numbers.js";
import { energyColour, energyRgb } from "./palette.js";
import { DOWN_MASK, neighboursOf, STATE } from "./timeline.js";

/** Below this radius in pixels, sensors are drawn as dots and only the backbone's links are drawn. */
export const MIN_DETAILED_RADIUS = 2.2;
export const MAX_RADIUS = 11;

const MAX_LINKS_DRAWN = 25_000;
const MIN_LABELLED_RADIUS = 6.5;
const MAX_CROWDED_LABELS = 80;

/** A sensor up to this many pixels beyond the edge is still drawn, because part of its symbol may show. */
const CULL_MARGIN = 20;

/** Renders one scene of the map. Each public method draws one layer. */
export class MapRenderer {
    /**
     * @param {MapCanvas} canvas
     * @param {Viewport} viewport
     * @param {Timeline} timeline
     * @param {Scene} scene
     */
    constructor(canvas, viewport, timeline, scene) {
        this.canvas = canvas;
        this.viewport = viewport;
        this.timeline = timeline;
        this.scene = scene;
        /** @type {Positions} The sensors' positions in pixels. */
        this.pixels = viewport.project(scene.positions);
        this.visible = [...this.pixels.x.keys()].filter((sensor) => this.#outcode(sensor) === 0);
        this.isDetailed = canvas.radius >= MIN_DETAILED_RADIUS;
    }

    /** Draws the links unless there are too many, and returns whether it did. */
    links() {
        const { links } = this.scene;
        if (!links || !this.isDetailed) return false;
        const count = this.visible.reduce(
            (sum, sensor) => sum + links.both_ways[sensor].length + links.one_way[sensor].length,
            0,
        );
        if (count > MAX_LINKS_DRAWN) return false;

        // More links are drawn fainter, so that they do not hide the tree.
        const alpha = clamp(8 / Math.sqrt(count), 0.13, 0.55);
        this.#lines({ ...this.canvas.strokes.link, alpha }, (sensor) => links.both_ways[sensor]);
        this.#lines({ ...this.canvas.strokes.oneWay, alpha }, (sensor) => links.one_way[sensor]);
        return true;
    }

    tree() {
        const { parents, relays, links } = this.scene;
        /** @type {(ofRelays: boolean) => (sensor: number) => number[]} */
        const toParents = (ofRelays) => (sensor) =>
            parents[sensor] >= 0 && relays.has(sensor) === ofRelays ? [parents[sensor]] : [];
        if (this.isDetailed) this.#lines(this.canvas.strokes.parentLink, toParents(false));
        this.#lines(this.canvas.strokes.backboneLink, toParents(true));

        // If the protocol declares no parents, draw the mesh of links between relays.
        if (links && parents.every((parent) => parent < 0))
            this.#lines(this.canvas.strokes.backboneLink, (sensor) =>
                relays.has(sensor) ? links.both_ways[sensor].filter((other) => relays.has(other)) : [],
            );
    }

    faults() {
        const { canvas, viewport } = this;
        for (const { jam, split, cut = [], sensors, kind } of this.scene.faults) {
            const { x, y } = viewport.project({ x: [jam?.x ?? split?.x ?? 0], y: [jam?.y ?? split?.y ?? 0] });
            if (jam) canvas.faultArea(x[0], y[0], jam.radius * viewport.scale);
            canvas.stroke(canvas.strokes.fault, (context) => {
                if (split?.x !== undefined) context.rect(x[0], -9, 0, viewport.height + 18);
                if (split?.y !== undefined) context.rect(-9, y[0], viewport.width + 18, 0);
                for (const [from, to] of cut) this.#segment(from, to);
            });
            if (!jam && kind !== "crash") this.rings(sensors, canvas.strokes.fault);
        }
    }

    /** @param {ColourScale} scale */
    sensors({ shade, fill }) {
        const { canvas, pixels } = this;
        const { states, relays } = this.scene;
        const up = this.visible.filter(
            (sensor) => sensor !== this.timeline.sensors.source && !(states[sensor] & DOWN_MASK),
        );
        const relaysLast = [
            ...up.filter((sensor) => !relays.has(sensor)),
            ...up.filter((sensor) => relays.has(sensor)),
        ];
        if (!this.isDetailed) return canvas.dots(pixels, relaysLast, (sensor) => energyRgb(shade(sensor)));
        for (const sensor of relaysLast)
            canvas.battery(
                pixels.x[sensor],
                pixels.y[sensor],
                relays.has(sensor),
                fill(sensor),
                energyColour(shade(sensor)),
            );
    }

    stateMarkers() {
        const { canvas, pixels } = this;
        const { source } = this.timeline.sensors;
        canvas.source(pixels.x[source], pixels.y[source]);
        for (const sensor of this.visible) {
            const state = this.scene.states[sensor];
            const x = pixels.x[sensor];
            const y = pixels.y[sensor];
            if (state & STATE.dead) canvas.dead(x, y);
            else if (state & STATE.crashed) canvas.crashed(x, y);
            else if (state & STATE.neverReachable) canvas.neverReachable(x, y);
            else if (state & STATE.unreachable) canvas.unreachable(x, y);
            else if (state & STATE.missedBroadcast && sensor !== source) canvas.missedBroadcast(x, y);
        }
    }

    frame() {
        const { canvas, pixels } = this;
        if (!this.scene.frame) return;
        const { sender, receivers, lost = [], collided = [] } = this.scene.frame;
        for (const [stroke, missers] of /** @type {const} */ ([
            [canvas.strokes.lostCopy, lost],
            [canvas.strokes.collidedCopy, collided],
        ])) {
            canvas.stroke(stroke, () => {
                for (const misser of missers) this.#segment(sender, misser);
            });
            this.rings(missers, stroke, 2);
        }
        for (const receiver of receivers)
            canvas.arrow(pixels.x[sender], pixels.y[sender], pixels.x[receiver], pixels.y[receiver]);
        this.rings([sender], { colour: canvas.palette.accent, width: 3 });
    }

    /** @param {number} sensor */
    neighbourhood(sensor) {
        const { canvas, pixels } = this;
        const { range } = this.timeline.sensors;
        if (range) {
            const stroke = { ...canvas.strokes.selected, dash: [2, 5] };
            canvas.stroke(stroke, (context) =>
                context.arc(pixels.x[sensor], pixels.y[sensor], range * this.viewport.scale, 0, 2 * Math.PI),
            );
        }
        const others = this.scene.links ? Object.values(neighboursOf(this.scene.links, sensor)).flat() : [];
        canvas.stroke(canvas.strokes.selected, () => {
            for (const other of others) this.#segment(sensor, other);
        });
    }

    /**
     * @param {number[]} sensors
     * @param {Stroke} stroke
     * @param {number} [gap]
     */
    rings(sensors, stroke, gap) {
        for (const sensor of sensors) this.canvas.ring(this.pixels.x[sensor], this.pixels.y[sensor], stroke, gap);
    }

    /**
     * Labels sensors with their ids where there is room. In the frame-by-frame view, each also shows what it last sent.
     * @param {number[]} priority The sensors to label at any zoom.
     * @param {boolean} labelAll
     */
    labels(priority, labelAll) {
        const { canvas, pixels, scene } = this;
        const hasRoom =
            canvas.radius >= MIN_LABELLED_RADIUS &&
            (canvas.radius >= MAX_RADIUS || this.visible.length <= MAX_CROWDED_LABELS);
        const gap = canvas.radius * 1.3 + 9;
        const uncovered = hasRoom ? this.#notUnderRelays() : this.visible;
        const placer = new LabelPlacer(canvas, pixels, this.isDetailed ? uncovered : []);
        const sender = scene.frame ? [scene.frame.sender] : [];
        /** @type {(sensor: number) => boolean} */
        const isLarge = (sensor) =>
            priority.includes(sensor) || sender.includes(sensor) || sensor === this.timeline.sensors.source;
        for (const sensor of new Set([...priority.slice(0, 20), ...(hasRoom && labelAll ? uncovered : [])])) {
            const id = shortenId(this.timeline.sensors.ids[sensor]);
            placer.id(id, sensor, gap + (isLarge(sensor) ? 6 : 0));
        }
        for (const sensor of new Set([...sender, ...(hasRoom ? this.visible : [])])) {
            const colour = sender.includes(sensor) ? canvas.palette.accent : canvas.palette.muted;
            for (const [line, text] of scene.notes?.get(sensor)?.split("\n").entries() ?? [])
                placer.text(text, pixels.x[sensor], pixels.y[sensor] + gap + 4 + line * LINE_HEIGHT, colour);
        }
    }

    scaleBar() {
        const { canvas, viewport } = this;
        const y = viewport.height - 13;
        if (this.timeline.sensors.is_layout)
            return canvas.text("A layout of the links, not real positions", 12, y, canvas.palette.muted, "left");
        const metres = niceStep(110 / viewport.scale);
        const length = metres * viewport.scale;
        canvas.stroke({ colour: canvas.palette.muted, width: 1.5 }, (context) => {
            context.moveTo(12, y - 3);
            context.lineTo(12, y + 2);
            context.lineTo(12 + length, y + 2);
            context.lineTo(12 + length, y - 3);
        });
        canvas.text(`${formatExact(metres)} m`, 19 + length, y, canvas.palette.muted, "left");
    }

    /** Relays are drawn last, so the id of a sensor beneath one would seem to be the relay's. */
    #notUnderRelays() {
        const { x, y } = this.pixels;
        const relays = this.visible.filter((sensor) => this.scene.relays.has(sensor));
        /** @type {(sensor: number, relay: number) => boolean} */
        const isUnder = (sensor, relay) =>
            Math.max(Math.abs(x[sensor] - x[relay]), Math.abs(y[sensor] - y[relay])) < this.canvas.radius * 1.15;
        return this.visible.filter(
            (sensor) => this.scene.relays.has(sensor) || !relays.some((relay) => isUnder(sensor, relay)),
        );
    }

    /**
     * Returns the Cohen-Sutherland outcode: a bit for each edge of the map that the sensor lies beyond.
     * @param {number} sensor
     */
    #outcode(sensor) {
        const x = this.pixels.x[sensor];
        const y = this.pixels.y[sensor];
        let outcode = 0;
        if (x < -CULL_MARGIN) outcode |= 1;
        if (x > this.viewport.width + CULL_MARGIN) outcode |= 2;
        if (y < -CULL_MARGIN) outcode |= 4;
        if (y > this.viewport.height + CULL_MARGIN) outcode |= 8;
        return outcode;
    }

    /**
     * Draws lines from each sensor to others, except those that are off screen or end at a dead or crashed sensor.
     * @param {Stroke} stroke
     * @param {(sensor: number) => number[]} others
     */
    #lines(stroke, others) {
        const { states } = this.scene;
        for (let sensor = 0; sensor < states.length; sensor++) {
            if (states[sensor] & (STATE.dead | STATE.crashed)) continue;
            const outcode = this.#outcode(sensor);
            const ends = others(sensor).filter(
                (other) => !(states[other] & (STATE.dead | STATE.crashed) || outcode & this.#outcode(other)),
            );

            // Many short paths draw far faster than one long path that crosses itself.
            if (ends.length > 0) {
                this.canvas.stroke(stroke, () => {
                    for (const other of ends) this.#segment(sensor, other);
                });
            }
        }
    }

    /**
     * @param {number} from
     * @param {number} to
     */
    #segment(from, to) {
        this.canvas.context.moveTo(this.pixels.x[from], this.pixels.y[from]);
        this.canvas.context.lineTo(this.pixels.x[to], this.pixels.y[to]);
    }
}

/**
 * Cuts the middle out of a long id. It keeps more of the end, where addresses differ.
 * @param {string} id
 */
function shortenId(id) {
    return id.replace(/^(.{4}).{3,}(.{7})$/u, "$1…$2");
}
