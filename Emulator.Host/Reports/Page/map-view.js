/** @import { Track } from "./player.js" */
/** @import { Timeline } from "./timeline.js" */
/** @import { RunResult, Scene, LinkTarget } from "./types.js" */

import { byId, html, setChildren, typedById } from "./dom.js";
import { formatExact, formatSeconds, truncatedList } from "./format.js";
import { explainKind } from "./frame-kinds.js";
import { FrameTrack } from "./frames.js";
import { attachGestures } from "./gestures.js";
import { NetworkMap } from "./map.js";
import { clamp } from "./numbers.js";
import { Player } from "./player.js";
import { showCharts, timeAxis } from "./run-charts.js";
import { SensorCard } from "./sensor-card.js";

const PLAYBACK_MS = 25_000;

/** Keeps the slider, the map, the charts and the sensor card on the same snapshot. */
export class MapView {
    #snapshot = 0;
    /** @type {LinkTarget | undefined} The last link followed. It applies while its snapshot is shown. */
    #target;

    /**
     * @param {Timeline} timeline
     * @param {RunResult} result
     * @param {string} whyCommand
     */
    constructor(timeline, result, whyCommand) {
        this.timeline = timeline;
        this.result = result;
        const axis = timeAxis(timeline, result, (timeS) => this.#play(this.timeTrack, timeline.snapshotNearest(timeS)));
        this.charts = showCharts(timeline, axis);
        /** @type {NetworkMap} */
        this.map = new NetworkMap(timeline, () => this.card.show(this.#snapshot));
        this.card = new SensorCard(timeline, this.map, axis, whyCommand);
        /** @type {Track} */
        this.timeTrack = {
            name: "Moment",
            last: timeline.last,
            position: 0,
            stepMs: clamp(PLAYBACK_MS / timeline.snapshots.length, 25, 600),
            span: () => [0, timeline.last],
            show: () => this.#showSnapshot(),
        };
        this.player = new Player(this.timeTrack);
        attachGestures(this.map);
        this.#setUpFrameStepping();
        this.#setUpSearch();
        byId("map-view").addEventListener("keydown", (event) => {
            if (event.key === "Escape") this.map.select(undefined);
        });
        const firstWithBackbone = timeline.snapshots.findIndex((snapshot) => snapshot.backbone !== undefined);
        this.player.jump(Math.max(0, firstWithBackbone));
    }

    /** @param {LinkTarget} target */
    goTo(target) {
        this.#target = target;
        this.#play(this.timeTrack, this.timeline.snapshotAfter(target.timeS));
        this.map.reveal(target.sensors);
    }

    /**
     * @param {Track} track
     * @param {number} step
     */
    #play(track, step = track.position) {
        const isTime = track === this.timeTrack;
        byId("charts").hidden = !isTime;
        byId("frames").hidden = isTime;
        byId("mode-time").ariaPressed = `${isTime}`;
        byId("mode-frames").ariaPressed = `${!isTime}`;
        this.player.track = track;
        this.player.jump(step);
    }

    /** @returns {[string, string]} */
    #showSnapshot() {
        const { timeline } = this;
        const snapshot = this.timeTrack.position;
        const target =
            this.#target && timeline.snapshotAfter(this.#target.timeS) === snapshot ? this.#target : undefined;
        const scene = timeline.scene(snapshot, target?.backbone);
        this.#showScene(scene, snapshot, target);
        for (const chart of this.charts) chart.show(snapshot, scene.timeS);
        const { broadcasts } = timeline.sampleAt(snapshot);
        const progress =
            broadcasts === 0
                ? `before the first ${timeline.unit}`
                : `after ${timeline.unit} ${formatExact(broadcasts)} of ${formatExact(this.result.broadcasts.sent)}`;
        return [formatSeconds(scene.timeS), progress];
    }

    /**
     * @param {Scene} scene
     * @param {number} snapshot
     * @param {LinkTarget} [target]
     */
    #showScene(scene, snapshot, target) {
        this.#snapshot = snapshot;
        this.map.show(scene, target?.sensors);
        this.card.show(snapshot);
        const ringed = target?.sensors.length ? [". Ringed: ", this.timeline.listIds(target.sensors)] : [];
        const faults = scene.faults.map(({ number, kind }) => `Fault ${number}: ${kind}`);
        setChildren(byId("caption"), [
            target &&
                html(
                    "span",
                    { class: "link-target" },
                    `${target.caption} at ${formatSeconds(target.timeS)}`,
                    ...ringed,
                ),
            faults.length > 0 && html("span", {}, truncatedList(faults, faults.length, 4)),
        ]);
    }

    #setUpFrameStepping() {
        const { trace } = this.timeline.data;
        if (!trace?.frames.length) return;
        const frames = new FrameTrack(
            this.timeline,
            trace,
            (kind) => explainKind(kind, this.result),
            (scene, snapshot) => this.#showScene(scene, snapshot),
            (step) => this.player.jump(step),
        );
        byId("modes").hidden = false;
        byId("mode-time").addEventListener("click", () => this.#play(this.timeTrack));
        byId("mode-frames").addEventListener("click", () => this.#play(frames));
    }

    #setUpSearch() {
        const field = typedById("find-id", HTMLInputElement);
        field.addEventListener("input", () => field.setCustomValidity(""));
        byId("find").addEventListener("submit", (event) => {
            event.preventDefault();
            const sensor = this.timeline.indexOfSensor(field.value) ?? this.timeline.indexOfSensor(field.value.trim());
            if (sensor === undefined) {
                field.setCustomValidity("No sensor on the map has this id.");
                field.reportValidity();
                return;
            }
            this.map.reveal([sensor]);
            this.map.select(sensor);
        });
    }
}
