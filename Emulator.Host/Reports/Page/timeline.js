/** @import { TimelineFault, LinkRows, Sample, Scene, TimelineData } from "./types.js" */

import { formatExact, formatRounded, trafficUnit, truncatedList } from "./format.js";
import { nameList } from "./name-list.js";
import { clamp, extent } from "./numbers.js";
import { decodeBase64 } from "./page.js";

/** The flags of a sensor's state. They must match the C# enum SensorState. */
export const STATE = { dead: 1, crashed: 2, unreachable: 4, missedBroadcast: 8, cannotRelay: 16, neverReachable: 32 };
export const DOWN_MASK = STATE.dead | STATE.crashed | STATE.neverReachable;

/** Queries over a run's timeline. A snapshot, which the JSON calls a moment, is identified by its index. */
export class Timeline {
    /** @type {Map<string, number> | undefined} */
    #indexById;

    /** @param {TimelineData} data */
    constructor(data) {
        this.data = data;
        this.sensors = data.sensors;
        this.snapshots = data.moments;
        this.last = this.snapshots.length - 1;
        this.endS = this.snapshots[this.last].time_s;
        this.maxEnergy = extent(this.snapshots[0].energy).high;
        this.states = this.snapshots.map((snapshot) => decodeBase64(snapshot.states));
        const { missed = [], delivered = [] } = this.sensors;
        /** Each sensor's share of the broadcasts that were meant for it. */
        this.missedShares = missed.map((count, sensor) => count && count / (count + delivered[sensor]));
        this.unit = trafficUnit(data);
    }

    /**
     * Returns when a broadcast or an interval of readings began. Under random gaps that is known for the first of each
     * span of the delivery chart, and interpolated for the others.
     * @param {number} number
     */
    timeOf(number) {
        const { delivery, interval_s } = this.data;
        const index = delivery.findLastIndex((span) => span.first <= number);
        const [span, next] = [delivery[index], delivery[index + 1]];
        if (span?.start_s === undefined) return number * interval_s;
        const gapS = next?.start_s ? (next.start_s - span.start_s) / (next.first - span.first) : interval_s;
        return span.start_s + (number - span.first) * gapS;
    }

    /** @param {string} id */
    indexOfSensor(id) {
        this.#indexById ??= new Map(this.sensors.ids.map((sensorId, index) => [sensorId, index]));
        return this.#indexById.get(id);
    }

    /** @type {(sensors: number[], total?: number) => string} */
    formatIds = (sensors, total = sensors.length) =>
        truncatedList(
            sensors.slice(0, 8).map((sensor) => this.sensors.ids[sensor]),
            total,
        );

    /** @type {(sensors: number[], total?: number) => HTMLElement} */
    listIds = (sensors, total) =>
        nameList(
            sensors.map((sensor) => this.sensors.ids[sensor]),
            total,
        );

    /** @type {(energy: number, digits?: number) => string} */
    formatEnergy = (energy, digits) =>
        `${digits ? formatRounded(energy, digits) : formatExact(energy)}${this.data.is_in_joules ? " J" : ""}`;

    /**
     * Returns the first snapshot that shows what happened at a time. A snapshot shows the state just before its own
     * time.
     * @param {number} timeS
     */
    snapshotAfter(timeS) {
        const snapshot = this.snapshots.findIndex((candidate) => candidate.time_s > timeS);
        return snapshot < 0 ? this.last : snapshot;
    }

    /** @param {number} timeS */
    snapshotNearest(timeS) {
        const after = this.snapshotAfter(timeS);
        const before = Math.max(0, after - 1);
        return timeS - this.snapshots[before].time_s < this.snapshots[after].time_s - timeS ? before : after;
    }

    /**
     * Returns the sample taken with a snapshot. There always is one.
     * @param {number} snapshot
     */
    sampleAt(snapshot) {
        return /** @type {Sample} */ (
            this.data.samples.find((sample) => sample.time_s === this.snapshots[snapshot].time_s)
        );
    }

    /**
     * @param {number} snapshot
     * @param {number} [backbone] The index of a backbone to show in place of the snapshot's own.
     * @returns {Scene}
     */
    scene(snapshot, backbone = this.snapshots[snapshot].backbone) {
        const { time_s, places, energy, links } = this.snapshots[snapshot];
        const tree = backbone === undefined ? undefined : this.data.backbones[backbone];
        return {
            timeS: time_s,
            positions: places ?? this.sensors.start,
            energy,
            states: this.states[snapshot],
            relays: new Set(tree?.relays),
            parents: tree?.parents ?? [],
            links: links === undefined ? undefined : this.data.links[links],
            faults: this.data.faults.filter((fault) => this.#isVisibleIn(snapshot, fault)),
        };
    }

    /**
     * Returns the periods in which a sensor is a relay, as far as the snapshots show.
     * @param {number} sensor
     */
    relayPeriods(sensor) {
        const { backbones } = this.data;
        const shown = [...new Set(this.snapshots.flatMap(({ backbone }) => backbone ?? []))].map(
            (index) => backbones[index],
        );
        const lastS = this.sensors.died_s[sensor] ?? this.endS;
        return shown.flatMap(({ relays, since_s }, i) =>
            relays.includes(sensor)
                ? { fromS: since_s, toS: clamp(shown[i + 1]?.since_s ?? lastS, since_s, lastS) }
                : [],
        );
    }

    /** @param {number} timeS */
    faultsAt(timeS) {
        return this.data.faults.filter(({ start_s, end_s = Infinity }) => start_s <= timeS && timeS < end_s);
    }

    /**
     * An instantaneous fault, such as a drain, is visible in the snapshot that follows it.
     * @param {number} snapshot
     * @param {TimelineFault} fault
     */
    #isVisibleIn(snapshot, { start_s, end_s = Infinity }) {
        const timeS = this.snapshots[snapshot].time_s;
        return (
            start_s < timeS && (end_s >= timeS || (end_s === start_s && start_s >= this.snapshots[snapshot - 1].time_s))
        );
    }
}

/**
 * @param {LinkRows} links
 * @param {number} sensor
 */
export function neighboursOf({ both_ways, one_way }, sensor) {
    /** @type {(rows: number[][]) => number[]} */
    const rowsContaining = (rows) =>
        rows.map((row, other) => (row.includes(sensor) ? other : -1)).filter((other) => other >= 0);
    return {
        bothWays: [...rowsContaining(both_ways), ...both_ways[sensor]],
        heardBy: one_way[sensor],
        hears: rowsContaining(one_way),
    };
}
