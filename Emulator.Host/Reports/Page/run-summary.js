/** @import { Summary, Tile } from "./page.js" */
/** @import { RunResult, TimelineData } from "./types.js" */

import { html } from "./dom.js";
import {
    formatDuration,
    formatExact,
    formatPercent,
    formatRounded,
    formatWholePercent,
    pluralize,
    trafficUnit,
} from "./format.js";
import { recoveryTiles } from "./recovery.js";

/** @type {Record<string, string>} */
const ENDINGS = {
    partition: "Ended by partition",
    "first-death": "Ended at the first death",
    coverage: "Ended when coverage was lost",
    broadcasts: "Ended as planned",
    "max-time": "Ended at its time limit",
    violation: "Stopped by a violation",
    interrupted: "Interrupted",
};

/**
 * @param {RunResult} result
 * @param {TimelineData} timeline
 * @returns {Summary}
 */
export function runSummary(result, timeline) {
    const { topology, judged } = result;
    const about = [pluralize(topology.links, "link"), `seed ${result.seed}`, `digest ${result.digest}`];
    const unit = trafficUnit(timeline);
    const sent = pluralize(result.broadcasts.sent, unit);
    const duration = formatDuration(result.virtual_time_s);
    const ending = `${ENDINGS[result.ended]} after ${sent} and ${duration} of virtual time.`;
    const checked = `${pluralize(judged.backbones, "backbone")} and ${pluralize(judged.broadcasts, unit)}`;
    return {
        about: [`wsnemu ${result.tool_version}`, ...about],
        title: `${result.protocol} on ${pluralize(topology.nodes, "sensor")}`,
        ...verdictOf(result),
        detail: `${ending} The checks judged ${checked}.`,
        tiles: [...recoveryTiles(result), ...lifetimeTiles(result, timeline), ...costTiles(result, timeline)],
        warnings: result.warnings,
    };
}

/**
 * @param {RunResult} result
 * @returns {Pick<Summary, "status" | "verdict">}
 */
function verdictOf({ violations, ended, inconclusive_checks: inconclusive = [] }) {
    const checks = [...new Set(violations.map((violation) => violation.check))];
    if (checks.length > 0)
        return { status: "error", verdict: `The ${checks.join(" and ")} check${checks.length > 1 ? "s" : ""} failed` };
    if (ended === "interrupted") return { status: "warning", verdict: "Not finished" };
    if (inconclusive.length > 0) {
        const names = `${inconclusive.join(" and ")} check${inconclusive.length > 1 ? "s" : ""}`;
        return { status: "warning", verdict: `No check failed, but the ${names} judged too little` };
    }
    return { status: "success", verdict: "No check failed" };
}

/**
 * @param {RunResult} result
 * @param {TimelineData} timeline
 * @returns {Generator<Tile>}
 */
function* lifetimeTiles({ broadcasts: { sent, complete }, lifetime, topology }, { bound, coverage, collects }) {
    const sensors = topology.unreachable > 0 ? "reachable" : "initial";
    const share = coverage === 1 ? "all" : formatPercent(coverage);
    yield {
        label: "Complete",
        value: formatExact(complete),
        note: `of ${formatExact(sent)} ${collects ? "intervals lost no reading" : "reached every living sensor"}`,
        fraction: sent > 0 ? complete / sent : 0,
    };
    yield {
        label: "Served",
        value: formatExact(lifetime.served),
        note: collects ? `heard from ${share} of the initial origins` : `reached ${share} of the ${sensors} sensors`,
    };
    if (bound !== undefined) {
        // The bound counts broadcasts that reach every sensor. `served` is comparable only at full coverage, and only
        // if the run lasted until a death or a partition.
        const isComparable = coverage === 1 && bound > 0 && (lifetime.first_death ?? lifetime.partition) !== null;
        const fraction = isComparable ? lifetime.served / bound : undefined;
        const note =
            fraction === undefined
                ? "the most that any protocol can serve to all"
                : `for any protocol; this served ${formatWholePercent(fraction)}`;
        yield { label: "Bound", value: formatExact(Number(bound.toFixed(2))), note, fraction };
    }
    const counted = collects ? "intervals had begun" : "broadcasts had been sent";
    yield milestoneTile("First death", lifetime.first_death, counted);
    yield milestoneTile("Partition", lifetime.partition, counted);
}

/** @type {(label: string, broadcasts: number | null, note: string) => Tile} */
const milestoneTile = (label, broadcasts, note) =>
    broadcasts === null
        ? { label, value: "none", note: "before the run ended" }
        : { label, value: formatExact(broadcasts), note };

/**
 * @param {RunResult} result
 * @param {TimelineData} timeline
 * @returns {Generator<Tile>}
 */
function* costTiles({ broadcasts, readings, backbone, energy }, { is_in_joules }) {
    if (readings && readings.delivery_ratio !== null) {
        const latency = readings.latency_s.mean === null ? "" : `, in ${formatDuration(readings.latency_s.mean)}`;
        const note = `of ${pluralize(readings.sent, "reading")}${latency && `${latency} on average`}`;
        yield { label: "Delivery", value: formatPercent(readings.delivery_ratio), note };
    }
    if (broadcasts.delivery_ratio !== null) {
        const latency = broadcasts.mean_latency_s;
        const note = latency === null ? "nobody was reached" : `in ${formatDuration(latency)} on average`;
        yield { label: "Delivery", value: formatPercent(broadcasts.delivery_ratio), note };
    }
    if (backbone?.mean_size) {
        const note =
            backbone.builds === 1
                ? "relays, built once"
                : `relays on average over ${formatExact(backbone.builds)} builds`;
        yield { label: "Backbone", value: formatRounded(backbone.mean_size, 3), note };
    }
    if (energy.initial > 0) {
        const note = `${formatRounded(energy.spent)} of ${formatRounded(energy.initial)}${is_in_joules ? " J" : ""}`;
        yield { label: "Energy spent", value: formatWholePercent(energy.spent / energy.initial), note };
    }
}

/**
 * Builds a table row for each metric of a result, under its dotted name.
 * @param {object} metrics
 * @returns {HTMLElement[]}
 */
export function metricRows(metrics, prefix = "") {
    return Object.entries(metrics).flatMap(([name, value]) => {
        if (Array.isArray(value)) return [];
        if (value !== null && typeof value === "object") return metricRows(value, `${prefix}${name}.`);
        const text = typeof value === "number" && name !== "seed" ? formatExact(value) : String(value ?? "none");
        const label = html("th", { scope: "row" }, html("code", {}, prefix + name));
        return html("tr", {}, label, html("td", { class: "number" }, text));
    });
}
