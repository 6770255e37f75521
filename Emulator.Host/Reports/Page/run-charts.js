/** @import { ChartSpec, Series, TimeAxis } from "./chart.js" */
/** @import { Timeline } from "./timeline.js" */
/** @import { DeliverySpan, RunResult, Sample } from "./types.js" */

import { Chart } from "./chart.js";
import { byId, html, setChildren } from "./dom.js";
import { formatExact, formatPercent } from "./format.js";
import { clamp } from "./numbers.js";
import { faultName } from "./recovery.js";

/** @param {Timeline["data"]} data */
function describeAxis({ collects, delivery, interval_s }) {
    const interval = `${formatExact(interval_s)} s`;
    if (collects) return `Intervals of readings, ${interval} each`;
    return `Broadcasts, one every ${interval}${delivery[0]?.start_s === undefined ? "" : " on average"}`;
}

/**
 * @param {Timeline} timeline
 * @param {RunResult} result
 * @param {(timeS: number) => void} seek
 * @returns {TimeAxis}
 */
export function timeAxis(timeline, result, seek) {
    const { data, endS } = timeline;
    return {
        endS,
        intervalS: data.interval_s,
        timeOf: (number) => timeline.timeOf(number),
        broadcasts: result.broadcasts.sent,
        faults: data.faults.map((fault) => ({
            fromS: fault.start_s,
            toS: fault.end_s ?? fault.start_s,
            label: `Fault ${faultName(fault)}: ${fault.kind}`,
        })),
        rebuildsS: data.builds.slice(1).map((broadcast) => timeline.timeOf(broadcast)),
        violationsS: result.violations.map((violation) => violation.time_s),
        seek,
    };
}

/**
 * @param {Timeline} timeline
 * @param {TimeAxis} axis
 */
export function showCharts(timeline, axis) {
    const charts = [...chartSpecs(timeline)].map((spec) => new Chart(spec, axis));
    /** @type {[label: string, sign: string, count: number][]} */
    const marks = [
        ["fault", "▼", axis.faults.length],
        ["rebuild", "|", axis.rebuildsS.length],
        ["violation", "✕", axis.violationsS.length],
    ];
    const key = marks.map(
        ([label, sign, count]) =>
            count > 0 && html("span", {}, html("b", { class: `${label}-icon` }, sign), ` ${label}`),
    );
    const footer = html("p", { class: "chart-legend" }, html("span", {}, describeAxis(timeline.data)), ...key);
    setChildren(byId("charts"), [...charts.map((chart) => chart.element), footer]);
    return charts;
}

/**
 * @param {Timeline} timeline
 * @returns {Generator<ChartSpec>}
 */
function* chartSpecs(timeline) {
    const { samples, backbones } = timeline.data;
    /** @type {(name: string, field: keyof Sample, text?: (value: number) => string) => Series} */
    const sampled = (name, field, text = formatExact) => ({
        name,
        points: samples.map((sample) => [sample.time_s, sample[field]]),
        read: (snapshot) => {
            const value = timeline.sampleAt(snapshot)[field];
            return value === undefined ? "none" : text(value);
        },
    });
    /** @type {(energy: number) => string} */
    const energy = (value) => timeline.formatEnergy(value, 4);

    const hasCrashes = samples.some((sample) => sample.up !== sample.alive);
    yield {
        title: "Sensors",
        series: [sampled("alive", "alive"), ...(hasCrashes ? [sampled("not crashed", "up")] : [])],
        steps: true,
    };
    yield deliverySpec(timeline);
    if (backbones.length > 0)
        yield { title: "Backbone", series: [stepAtSettleTime(timeline, sampled("relays", "relays"))], steps: true };
    yield {
        title: "Energy",
        series: [sampled("mean", "mean_energy", energy), sampled("lowest living", "lowest_energy", energy)],
    };
    yield { title: "Frames sent", series: [sampled("data", "data_sent"), sampled("control", "control_sent")] };
}

/**
 * Moves each change of the backbone's size back from the snapshot that recorded it to the time when it settled.
 * @param {Timeline} timeline
 * @param {Series} series
 * @returns {Series}
 */
function stepAtSettleTime(timeline, series) {
    /** @type {Series["points"]} */
    const points = [];
    for (const [timeS, size] of series.points) {
        const next = timeline.snapshots.find((snapshot) => snapshot.time_s >= timeS)?.backbone;
        const settledS = next === undefined ? timeS : timeline.data.backbones[next].since_s;
        const sinceS = clamp(settledS, points.at(-1)?.[0] ?? 0, timeS);
        points.push([sinceS, size || undefined], [timeS, size || undefined]);
    }
    return { ...series, points };
}

/**
 * @param {Timeline} timeline
 * @returns {ChartSpec}
 */
function deliverySpec(timeline) {
    const { delivery } = timeline.data;
    /** @type {(name: string, fractionOf: (span: DeliverySpan) => number | undefined) => Series} */
    const spanned = (name, fractionOf) => ({
        name,
        points: delivery.flatMap((span) => {
            const fraction = fractionOf(span);
            /** @type {Series["points"]} */
            const ends = [span.first, span.last + 1].map((number) => [
                timeline.timeOf(number),
                fraction === undefined ? fraction : 100 * fraction,
            ]);
            return ends;
        }),
        read: (snapshot) => {
            const { broadcasts } = timeline.sampleAt(snapshot);
            const span = delivery.find(({ first, last }) => first <= broadcasts && broadcasts <= last);
            const fraction = span && fractionOf(span);
            return fraction === undefined ? "none" : formatPercent(fraction);
        },
    });
    const series = [spanned("reached", (span) => (span.wanted > 0 ? span.reached / span.wanted : undefined))];
    if (delivery.some((span) => span.last > span.first)) series.push(spanned("worst", (span) => span.worst));

    // Incomplete broadcasts are shaded, because one sensor missed in 100,000 does not visibly move the line.
    const shadedSpans = delivery
        .filter((span) => span.reached < span.wanted)
        .map((span) => ({ fromS: timeline.timeOf(span.first), toS: timeline.timeOf(span.last + 1) }));
    return {
        title: shadedSpans.length > 0 ? "Delivery (shaded: incomplete)" : "Delivery",
        series,
        shadedSpans,
        top: 100,
        unit: "%",
    };
}
