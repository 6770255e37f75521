/** @import { Timeline } from "./timeline.js" */
/** @import { Positions, Scene, SensorColumns } from "./types.js" */

import { MapCanvas } from "./canvas.js";
import { energyScale, missedScale } from "./colour-scales.js";
import { byId, prepareCanvas, typedById } from "./dom.js";
import { Legend } from "./legend.js";
import { MAX_RADIUS, MapRenderer, MIN_DETAILED_RADIUS } from "./map-renderer.js";
import { clamp, extent } from "./numbers.js";
import { readPalette } from "./palette.js";
import { Viewport } from "./viewport.js";

/** Networks up to this size are never reduced to dots, however crowded they are. */
const MAX_ALWAYS_DETAILED = 1500;

/** The interactive map. It holds the scene and the selection, and schedules repainting. */
export class NetworkMap {
    canvas = typedById("map", HTMLCanvasElement);
    /** @type {number | undefined} */
    selected;
    /** @type {number[]} */
    highlighted = [];
    #options = Object.fromEntries(
        ["show-links", "show-tree", "show-ids", "stretch"].map((id) => [id, typedById(id, HTMLInputElement)]),
    );
    #colourBy = typedById("colour-by", HTMLSelectElement);
    #isRedrawPending = false;

    /**
     * @param {Timeline} timeline
     * @param {() => void} onSelect
     */
    constructor(timeline, onSelect) {
        this.timeline = timeline;
        this.onSelect = onSelect;
        this.scene = timeline.scene(0);
        this.viewport = new Viewport([
            timeline.sensors.start,
            ...timeline.snapshots.flatMap((snapshot) => snapshot.places ?? []),
        ]);
        this.sensorRadiusM = sensorRadiusInMetres(timeline.sensors);
        this.legend = new Legend(timeline);
        for (const option of Object.values(this.#options)) option.addEventListener("change", () => this.redraw());
        byId("colour-by-field").hidden = !timeline.sensors.missed;
        if (timeline.data.collects) this.#colourBy.options[1].text = "missed readings";
        this.#colourBy.addEventListener("change", () => {
            this.#options.stretch.disabled = this.#colourBy.value !== "energy";
            this.redraw();
        });
        matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.redraw());
        new ResizeObserver(() => {
            if (this.#measure()) this.paint();
        }).observe(this.canvas);
        this.#measure();
    }

    get #radius() {
        const min = this.timeline.sensors.ids.length <= MAX_ALWAYS_DETAILED ? 3 : 0.8;
        return clamp(this.sensorRadiusM * this.viewport.scale, min, MAX_RADIUS);
    }

    /** @type {(scene: Scene, highlighted?: number[]) => void} */
    show = (scene, highlighted = []) => {
        this.scene = scene;
        this.highlighted = highlighted;
        this.redraw();
    };

    /** @param {number | undefined} sensor */
    select(sensor) {
        this.selected = sensor;
        this.onSelect();
        this.redraw();
    }

    /** @param {1 | -1} direction */
    selectNext(direction) {
        const { ids, source } = this.timeline.sensors;
        const sensor = this.selected === undefined ? source : (this.selected + direction + ids.length) % ids.length;
        this.reveal([sensor]);
        this.select(sensor);
    }

    /**
     * Selects the sensor at a pixel. Repeated clicks cycle through sensors that share a position, as on two floors.
     * @param {number} x
     * @param {number} y
     */
    selectAt(x, y) {
        const hits = this.#sensorsAt(x, y);
        this.select(hits[(hits.indexOf(this.selected ?? -1) + 1) % hits.length]);
    }

    /**
     * @param {number} x
     * @param {number} y
     */
    hover(x, y) {
        const hits = this.#sensorsAt(x, y);
        this.canvas.title = this.timeline.formatIds(hits);
        this.canvas.classList.toggle("over-sensor", hits.length > 0);
    }

    /**
     * Pans and zooms to the sensors, but only if they are off screen or too small to see.
     * @param {number[]} sensors
     */
    reveal(sensors) {
        const { width, height } = this.viewport;
        const pixels = this.viewport.project(this.#positionsOf(sensors));
        const areInSight = pixels.x.every(
            (x, i) => x === clamp(x, 0, width) && pixels.y[i] === clamp(pixels.y[i], 0, height),
        );
        if (sensors.length > 0 && !(areInSight && this.#radius >= MIN_DETAILED_RADIUS)) this.#centreOn(sensors);
    }

    /** @param {number[]} sensors */
    #centreOn(sensors) {
        const viewport = this.viewport;
        const positions = this.#positionsOf(sensors);
        const x = extent(positions.x);
        const y = extent(positions.y);
        const readableScale = this.#radius >= MIN_DETAILED_RADIUS ? viewport.scale : 7 / this.sensorRadiusM;
        const fitScale = 0.8 * Math.min(viewport.width / (x.high - x.low), viewport.height / (y.high - y.low));
        viewport.zoomBy(Math.min(readableScale, fitScale) / viewport.scale);
        viewport.centre = { x: (x.low + x.high) / 2, y: (y.low + y.high) / 2 };
        this.redraw();
    }

    /** Schedules a repaint. Several calls before the next animation frame cause only one. */
    redraw() {
        if (!this.#isRedrawPending) requestAnimationFrame(() => this.#isRedrawPending && this.paint());
        this.#isRedrawPending = true;
    }

    paint() {
        this.#isRedrawPending = false;
        this.#measure();
        const { viewport, scene } = this;
        const mapCanvas = new MapCanvas(
            prepareCanvas(this.canvas, viewport.width, viewport.height),
            readPalette(),
            this.#radius,
        );
        const renderer = new MapRenderer(mapCanvas, viewport, this.timeline, scene);
        const selected = this.selected === undefined ? [] : [this.selected];
        const colours =
            this.#colourBy.value === "missed"
                ? missedScale(this.timeline)
                : energyScale(this.timeline, scene, this.#options.stretch.checked);
        const lacksLinks = this.#options["show-links"].checked && !renderer.links();

        // Dots would hide the backbone, so they are drawn first.
        if (!renderer.isDetailed) renderer.sensors(colours);
        if (this.#options["show-tree"].checked) renderer.tree();
        renderer.faults();
        for (const sensor of selected) renderer.neighbourhood(sensor);
        renderer.frame();
        if (renderer.isDetailed) renderer.sensors(colours);
        renderer.stateMarkers();
        renderer.rings(this.highlighted, mapCanvas.strokes.highlighted, 6);
        renderer.rings(selected, { ...mapCanvas.strokes.selected, width: 2.5 }, 3);
        renderer.labels([...selected, ...this.highlighted], this.#options["show-ids"].checked);
        renderer.scaleBar();

        let hint = "";
        if (!renderer.isDetailed) hint = "Zoom in for shapes and links";
        else if (lacksLinks && scene.links) hint = "Zoom in for links";
        this.legend.show(mapCanvas.palette, colours, hint);
        this.canvas.classList.toggle("zoomed", viewport.zoom > 1);
    }

    /** Copies the canvas's size to the viewport, and returns whether it changed. */
    #measure() {
        const { viewport, canvas } = this;
        const hasChanged = viewport.width !== canvas.clientWidth || viewport.height !== canvas.clientHeight;
        viewport.width = canvas.clientWidth;
        viewport.height = canvas.clientHeight;
        return hasChanged;
    }

    /** @type {(sensors: number[]) => Positions} */
    #positionsOf = (sensors) => ({
        x: sensors.map((sensor) => this.scene.positions.x[sensor]),
        y: sensors.map((sensor) => this.scene.positions.y[sensor]),
    });

    /**
     * Returns the nearest sensor within touch distance of a pixel, and any others at the same position.
     * @param {number} x
     * @param {number} y
     */
    #sensorsAt(x, y) {
        const pixels = this.viewport.project(this.scene.positions);
        const distances = pixels.x.map((sensorX, sensor) => (sensorX - x) ** 2 + (pixels.y[sensor] - y) ** 2);
        const min = extent(distances).low;
        return min > (this.#radius + 8) ** 2 ? [] : [...distances.keys()].filter((sensor) => distances[sensor] === min);
    }
}

/**
 * Picks a radius at which most sensors do not overlap, and the links between them stay visible.
 * @param {SensorColumns} sensors
 */
function sensorRadiusInMetres({ start, is_layout }) {
    const x = extent(start.x);
    const y = extent(start.y);
    const evenSpacing = Math.sqrt(((x.high - x.low) * (y.high - y.low)) / start.x.length);
    const spacing = medianSpacing(start);
    return clamp(0.19 * evenSpacing, 0.22 * spacing, (is_layout ? 0.28 : 0.4) * spacing);
}

/**
 * Returns the median nearest-neighbour distance, over a sample of the sensors.
 * @param {Positions} positions
 */
function medianSpacing({ x, y }) {
    const nearest = [];
    for (let sensor = 0; sensor < x.length; sensor += Math.ceil(x.length / 100)) {
        let min = Infinity;
        // A distance of 0 is the sensor itself, or one at the same position, and does not count.
        for (let other = 0; other < x.length; other++)
            min = Math.min(min, (x[other] - x[sensor]) ** 2 + (y[other] - y[sensor]) ** 2 || Infinity);
        nearest.push(Math.sqrt(min));
    }
    return nearest.sort((a, b) => a - b)[Math.floor(nearest.length / 2)];
}
