/** @import { TimeAxis } from "./chart.js" */
/** @import { Child } from "./dom.js" */
/** @import { NetworkMap } from "./map.js" */
/** @import { Timeline } from "./timeline.js" */
/** @import { Scene } from "./types.js" */

import { Chart } from "./chart.js";
import { button, byId, html, setChildren } from "./dom.js";
import { formatExact, formatPercent, formatSeconds } from "./format.js";
import { commandLine } from "./page.js";
import { DOWN_MASK, neighboursOf, STATE } from "./timeline.js";

const MAX_NEIGHBOURS_LISTED = 60;

/** The panel with the details of the selected sensor. */
export class SensorCard {
    #element = byId("sensor");
    #details = html("dl");
    /** @type {number | undefined} */
    #sensor;
    /** @type {Chart | undefined} */
    #chart;
    #listsAllNeighbours = false;
    #snapshot = 0;
    /** A click is lost if its button is replaced or moves between press and release, as during playback. */
    #isPressed = false;

    /**
     * @param {Timeline} timeline
     * @param {NetworkMap} map
     * @param {TimeAxis} axis
     * @param {string} whyCommand The command that explains the run's misses.
     */
    constructor(timeline, map, axis, whyCommand) {
        this.timeline = timeline;
        this.map = map;
        this.axis = axis;
        this.whyCommand = whyCommand;
        this.#details.addEventListener("pointerdown", () => {
            this.#isPressed = true;
        });
        for (const type of ["pointerup", "pointercancel"]) {
            addEventListener(type, () => {
                this.#isPressed = false;
            });
        }
    }

    /** @param {number} snapshot */
    show(snapshot) {
        const { selected, scene } = this.map;
        if (selected !== this.#sensor) this.#open(selected);
        if (selected === undefined) return;
        this.#chart?.show(snapshot, scene.timeS);
        this.#snapshot = snapshot;
        if (this.#isPressed) return;
        const fresh = [...this.#rows(selected, scene)].flatMap(([label, ...value]) => [
            html("dt", {}, label),
            html("dd", { "data-detail": label }, ...value),
        ]);

        // What has not changed stays, and so keeps the focus and its scroll position.
        const old = [...this.#details.children];
        for (const [i, element] of fresh.entries()) {
            if (i >= old.length) this.#details.append(element);
            else if (!old[i].isEqualNode(element)) old[i].replaceWith(element);
        }
        for (const stale of old.slice(fresh.length)) stale.remove();
    }

    /** @param {number | undefined} sensor */
    #open(sensor) {
        const { timeline, map } = this;
        if (this.#element.contains(document.activeElement)) map.canvas.focus({ preventScroll: true });
        this.#chart?.resizeObserver.disconnect();
        this.#sensor = sensor;
        this.#chart = undefined;
        this.#listsAllNeighbours = false;
        this.#element.hidden = sensor === undefined;
        if (sensor === undefined) return;

        if (sensor !== timeline.sensors.source && !(timeline.states[0][sensor] & STATE.neverReachable)) {
            /** @type {[number, number][]} */
            const points = timeline.snapshots.map((snapshot) => [snapshot.time_s, snapshot.energy[sensor]]);
            /** @type {(snapshot: number) => string} */
            const read = (snapshot) => timeline.formatEnergy(points[snapshot][1]);
            const shadedSpans = timeline.relayPeriods(sensor);
            const title = shadedSpans.length > 0 ? "Energy (shaded: relay)" : "Energy";
            this.#chart = new Chart({ title, series: [{ name: "left", points, read }], shadedSpans }, this.axis);
        }
        const close = button(
            { class: "icon-button", "aria-label": "Close", title: "Close (Esc)" },
            () => map.select(undefined),
            "✕",
        );
        const heading = html("h2", { "aria-live": "polite" }, `Sensor ${timeline.sensors.ids[sensor]}`);
        setChildren(this.#element, [
            html("header", {}, heading, close),
            this.#chart?.element,
            this.#details,
            this.#why(sensor),
        ]);
        byId("map-side").scrollTop = 0;
    }

    /** @param {number} sensor */
    #why(sensor) {
        const { missed, ids } = this.timeline.sensors;
        if (!missed?.[sensor]) return undefined;
        const id = /^\w[\w.:-]*$/.test(ids[sensor]) ? ` ${ids[sensor]}` : `='${ids[sensor].replaceAll("'", "'\\''")}'`;
        const advice = html("p", { class: "note" }, "To see why, run this in the report's folder:");
        return html("div", { id: "why" }, advice, commandLine(`${this.whyCommand} --sensor${id}`));
    }

    /**
     * @param {number} sensor
     * @param {Scene} scene
     * @returns {Generator<[label: string, ...value: Child[]]>}
     */
    *#rows(sensor, scene) {
        const { source, died_s, data_sent, control_sent, missed, delivered, is_layout, z } = this.timeline.sensors;
        yield ["Role", sensor === source ? "source" : describeRole(sensor, scene)];
        yield ["State", describeState(scene.states[sensor], this.timeline.data.collects)];
        if (scene.parents[sensor] >= 0) yield ["Parent", ...this.#chips([scene.parents[sensor]])];
        if (scene.links) {
            const { bothWays, hears, heardBy } = neighboursOf(scene.links, sensor);
            yield ["Neighbours", ...(bothWays.length > 0 ? this.#chips(bothWays) : ["none"])];
            if (hears.length > 0) yield ["Only hears", ...this.#chips(hears)];
            if (heardBy.length > 0) yield ["Only heard by", ...this.#chips(heardBy)];
        } else {
            yield ["Neighbours", "too many links to keep"];
        }
        if (!is_layout) {
            const coordinates = [scene.positions.x, scene.positions.y, ...(z ? [z] : [])].map((axis) => axis[sensor]);
            yield ["Position", `${coordinates.join(", ")} m`];
        }
        if (died_s[sensor] !== null)
            yield [died_s[sensor] < scene.timeS ? "Died at" : "Dies at", formatSeconds(died_s[sensor])];
        if (data_sent && control_sent)
            yield [
                "Sent in all",
                `${formatExact(data_sent[sensor])} data, ${formatExact(control_sent[sensor])} control`,
            ];
        if (missed && delivered && missed[sensor] + delivered[sensor] > 0) {
            const share = formatPercent(this.timeline.missedShares[sensor]);
            yield [
                "Missed",
                `${formatExact(missed[sensor])} of ${formatExact(missed[sensor] + delivered[sensor])} (${share})`,
            ];
        }
    }

    /** @param {number[]} sensors */
    #chips(sensors) {
        const { timeline, map } = this;
        const listed = this.#listsAllNeighbours ? sensors : sensors.slice(0, MAX_NEIGHBOURS_LISTED);
        const chips = listed.map((sensor) => {
            const go = () => {
                map.reveal([sensor]);
                map.select(sensor);
            };
            const kind = chipKind(sensor, map.scene);
            return button({ class: `chip ${kind}`, title: kind }, go, timeline.sensors.ids[sensor]);
        });
        const expand = () => {
            this.#listsAllNeighbours = true;
            this.show(this.#snapshot);
        };
        const hidden = sensors.length - listed.length;
        return [...chips, hidden > 0 && button({ class: "more" }, expand, `and ${formatExact(hidden)} more`)];
    }
}

/**
 * @param {number} sensor
 * @param {Scene} scene
 */
function chipKind(sensor, { states, relays }) {
    if (states[sensor] & DOWN_MASK) return "down";
    return relays.has(sensor) ? "relay" : "";
}

/**
 * @param {number} sensor
 * @param {Scene} scene
 */
function describeRole(sensor, { relays }) {
    if (relays.size === 0) return "none declared";
    return relays.has(sensor) ? "relay" : "not a relay";
}

/**
 * @param {number} state
 * @param {boolean | undefined} collects
 */
function describeState(state, collects) {
    if (state & STATE.neverReachable) return "never reachable";
    if (state & STATE.dead) return "dead";
    if (state & STATE.crashed) return "crashed";
    const problems = [
        state & STATE.cannotRelay && "too weak to relay",
        state & STATE.unreachable && "out of reach",
        state & STATE.missedBroadcast && (collects ? "its last reading is not in" : "lacks the last broadcast"),
    ];
    return ["alive", ...problems.filter(Boolean)].join(", ");
}
