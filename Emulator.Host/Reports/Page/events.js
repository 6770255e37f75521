/** @import { Timeline } from "./timeline.js" */
/** @import { TimelineFault, RunResult, LinkTarget } from "./types.js" */

import { byId, html, setChildren } from "./dom.js";
import { formatSeconds, pluralize, truncatedList } from "./format.js";
import { describeRecovery, faultName } from "./recovery.js";

/** @typedef {LinkTarget & {anchor: string, detail: string}} RunEvent */

const MAX_VIOLATIONS_ON_TOP = 3;

/**
 * Lists the run's events as links, and returns each link's target by its anchor.
 * @param {Timeline} timeline
 * @param {RunResult} result
 * @returns {Map<string, LinkTarget>}
 */
export function showEvents(timeline, result) {
    const violations = violationsOf(timeline, result);
    const all = [
        ...faultsOf(timeline, result),
        ...buildsOf(timeline),
        ...deathsOf(timeline),
        ...eventsOf(timeline),
        ...violations,
    ].sort((a, b) => a.timeS - b.timeS);
    setChildren(byId("events"), all.length > 0 ? all.map(eventRow) : [html("li", {}, "No fault, death or backbone.")]);

    const more = violations.length - MAX_VIOLATIONS_ON_TOP;
    const rest =
        more > 0 && html("p", {}, html("a", { href: "#events" }, `${pluralize(more, "more violation")} below`));
    setChildren(byId("violations"), [
        html("ol", {}, ...violations.slice(0, MAX_VIOLATIONS_ON_TOP).map(eventRow)),
        rest,
    ]).hidden = violations.length === 0;
    return new Map(all.map((event) => [event.anchor, event]));
}

/** @param {RunEvent} event */
function eventRow({ anchor, timeS, caption, detail }) {
    const link = html("a", { href: anchor }, caption);
    return html("li", { class: "event" }, html("time", {}, formatSeconds(timeS)), html("span", {}, link, " ", detail));
}

/**
 * @param {string} names
 * @param {number} count
 */
function sensorsPrefix(names, count) {
    if (count === 0) return "";
    return `${count === 1 ? "Sensor" : "Sensors"} ${names}. `;
}

/** @type {(timeline: Timeline, result: RunResult) => RunEvent[]} */
const violationsOf = (timeline, result) =>
    result.violations.map(({ check, time_s, sensors, message }, i) => ({
        anchor: `#violation-${i + 1}`,
        timeS: time_s,
        sensors: sensors.flatMap((id) => timeline.indexOfSensor(id) ?? []),
        caption: `Violation of ${check}`,
        detail: sensorsPrefix(truncatedList(sensors), sensors.length) + message,
        backbone: timeline.data.judged_backbones[i] ?? undefined,
    }));

/** @type {(timeline: Timeline, result: RunResult) => RunEvent[]} */
const faultsOf = (timeline, result) =>
    timeline.data.faults.map((fault) => ({
        anchor: `#fault-${faultName(fault)}`,
        timeS: fault.start_s,
        sensors: fault.sensors,
        caption: `Fault ${faultName(fault)}: ${fault.kind}`,
        detail: sensorsPrefix(timeline.formatIds(fault.sensors, fault.hit), fault.hit) + describeFault(fault, result),
    }));

/**
 * @param {TimelineFault} fault
 * @param {RunResult} result
 */
function describeFault({ number, occurrence, start_s, end_s = start_s }, result) {
    const until = end_s > start_s ? `Until ${formatSeconds(end_s)}. ` : "";
    const recovery = result.recovery.find((each) => each.fault === number && each.occurrence === occurrence);
    return recovery ? until + describeRecovery(recovery, result.readings ? "interval" : "broadcast") : until;
}

/** @type {(timeline: Timeline) => RunEvent[]} */
const buildsOf = (timeline) =>
    timeline.data.builds.map((broadcast, i) => ({
        anchor: `#build-${broadcast}`,
        timeS: timeline.timeOf(broadcast),
        sensors: [],
        caption: i === 0 ? "First backbone" : "New backbone",
        detail: `From ${timeline.unit} ${broadcast}.`,
    }));

/**
 * Groups the deaths between two snapshots into one event.
 * @param {Timeline} timeline
 * @returns {RunEvent[]}
 */
function deathsOf(timeline) {
    const times = timeline.sensors.died_s.map((timeS) => timeS ?? Infinity);
    const dead = [...times.keys()].filter((sensor) => times[sensor] < Infinity).sort((a, b) => times[a] - times[b]);
    return [...Map.groupBy(dead, (sensor) => timeline.snapshotAfter(times[sensor]))].map(([snapshot, sensors], i) => ({
        anchor: `#deaths-${i + 1}`,
        timeS: times[sensors[0]],
        sensors,
        caption: pluralize(sensors.length, "death"),
        detail:
            sensorsPrefix(timeline.formatIds(sensors), sensors.length) +
            (sensors.length > 1 ? `All by ${formatSeconds(timeline.snapshots[snapshot].time_s)}.` : ""),
    }));
}

/** @type {(timeline: Timeline) => RunEvent[]} */
const eventsOf = (timeline) =>
    timeline.data.events.map(({ time_s, event, named, sensors, message = "" }, i) => ({
        anchor: `#event-${i + 1}`,
        timeS: time_s,
        sensors,
        caption: event.replace(/^./, (first) => first.toUpperCase()),
        detail: sensorsPrefix(timeline.formatIds(sensors, named), named) + message,
    }));
