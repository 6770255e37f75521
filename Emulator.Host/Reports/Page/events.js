/** @import { Child } from "./dom.js" */
/** @import { Timeline } from "./timeline.js" */
/** @import { TimelineEvent, TimelineFault, RunResult, LinkTarget } from "./types.js" */

import { byId, dropdown, html, setChildren } from "./dom.js";
import { formatExact, formatSeconds, pluralize } from "./format.js";
import { nameList } from "./name-list.js";
import { describeRecovery, faultName } from "./recovery.js";

/** @typedef {LinkTarget & {anchor: string, kind: string, detail: Child[]}} RunEvent */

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
    listByKind(all);

    const more = violations.length - MAX_VIOLATIONS_ON_TOP;
    const rest =
        more > 0 && html("p", {}, html("a", { href: "#events" }, `${pluralize(more, "more violation")} below`));
    setChildren(byId("violations"), [
        html("ol", {}, ...violations.slice(0, MAX_VIOLATIONS_ON_TOP).map(eventRow)),
        rest,
    ]).hidden = violations.length === 0;
    return new Map(all.map((event) => [event.anchor, event]));
}

/** @param {RunEvent[]} all */
function listByKind(all) {
    /** @type {[kind: string, events: RunEvent[]][]} */
    const groups = [["all", all], ...Map.groupBy(all, (event) => event.kind)];
    /** @param {number} choice */
    const show = (choice) => setChildren(byId("events"), groups[choice][1].map(eventRow));
    const menu = dropdown(
        groups.map(([kind, events]) => `${kind} (${formatExact(events.length)})`),
        show,
    );
    setChildren(byId("event-tools"), [html("label", {}, "Kind", menu)]).hidden = groups.length <= 2;
    if (all.length > 0) show(0);
    else setChildren(byId("events"), [html("li", {}, "No fault, death or backbone.")]);
}

/** @param {RunEvent} event */
function eventRow({ anchor, timeS, caption, detail }) {
    const link = html("a", { href: anchor }, caption);
    return html(
        "li",
        { class: "event" },
        html("time", {}, formatSeconds(timeS)),
        html("span", {}, link, " ", ...detail),
    );
}

/**
 * @param {HTMLElement} names
 * @param {number} count
 */
function sensorsPrefix(names, count) {
    if (count === 0) return [];
    return [count === 1 ? "Sensor " : "Sensors ", names, ". "];
}

/** @type {(timeline: Timeline, result: RunResult) => RunEvent[]} */
const violationsOf = (timeline, result) =>
    result.violations.map(({ check, time_s, sensors, message }, i) => ({
        anchor: `#violation-${i + 1}`,
        timeS: time_s,
        sensors: sensors.flatMap((id) => timeline.indexOfSensor(id) ?? []),
        caption: `Violation of ${check}`,
        kind: "violation",
        detail: [...sensorsPrefix(nameList(sensors), sensors.length), message],
        backbone: timeline.data.judged_backbones[i] ?? undefined,
    }));

/** @type {(timeline: Timeline, result: RunResult) => RunEvent[]} */
const faultsOf = (timeline, result) =>
    timeline.data.faults.map((fault) => ({
        anchor: `#fault-${faultName(fault)}`,
        timeS: fault.start_s,
        sensors: fault.sensors,
        caption: `Fault ${faultName(fault)}: ${fault.kind}`,
        kind: "fault",
        detail: [
            ...sensorsPrefix(timeline.listIds(fault.sensors, fault.hit), fault.hit),
            fault.amount && `${fault.amount} `,
            describeFault(fault, result),
        ],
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
    timeline.data.builds.map((broadcast, i) => {
        const relays = timeline.data.build_relays?.[i];
        return {
            anchor: `#build-${broadcast}`,
            timeS: timeline.timeOf(broadcast),
            sensors: relays?.sensors ?? [],
            caption: i === 0 ? "First backbone" : "New backbone",
            kind: "backbone",
            detail: [
                `From ${timeline.unit} ${broadcast}`,
                ...(relays
                    ? [`, with ${pluralize(relays.count, "relay")}: `, timeline.listIds(relays.sensors, relays.count)]
                    : []),
                ".",
            ],
        };
    });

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
        kind: "death",
        detail: [
            ...sensorsPrefix(timeline.listIds(sensors), sensors.length),
            sensors.length > 1 && `All by ${formatSeconds(timeline.snapshots[snapshot].time_s)}.`,
        ],
    }));
}

/** @type {(timeline: Timeline) => RunEvent[]} */
const eventsOf = (timeline) =>
    timeline.data.events.map((event, i) => ({
        anchor: `#event-${i + 1}`,
        timeS: event.time_s,
        sensors: event.sensors,
        caption: event.event.replace(/^./, (first) => first.toUpperCase()),
        kind: event.event,
        detail: describeEvent(timeline, event),
    }));

/**
 * @param {Timeline} timeline
 * @param {TimelineEvent} event
 * @returns {Child[]}
 */
function describeEvent({ listIds }, { named, sensors, message, blockers }) {
    if (!blockers?.count) return [...sensorsPrefix(listIds(sensors, named), named), message];
    return [
        `The source can no longer reach ${named === 1 ? "sensor" : "sensors"} `,
        listIds(sensors, named),
        ", because every way there leads through ",
        blockers.count === 1 ? "" : "one of ",
        listIds(blockers.sensors, blockers.count),
        `, whose ${blockers.count === 1 ? "battery is" : "batteries are"} too low to relay.`,
    ];
}
