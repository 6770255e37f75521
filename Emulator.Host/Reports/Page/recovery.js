// What a run's faults cost, as summary tiles and as text.

/** @import { Tile } from "./page.js" */
/** @import { FaultCosts, Recovery, RunResult } from "./types.js" */

import { formatExact, formatSeconds, pluralize } from "./format.js";

/** @type {(difference: number) => string} */
const signed = (difference) => (difference > 0 ? "+" : "") + formatExact(difference);

/** @type {(timeS: number) => string} */
const exactSeconds = (timeS) => `${formatExact(timeS)} s`;

/**
 * For a fault that cost nothing, a time of recovery would only describe the protocol's own misses.
 * @type {(costs: FaultCosts) => boolean}
 */
const costNothing = (costs) =>
    costs.sensors_cut_off === 0 && costs.extra_deliveries_missed === 0 && costs.extra_control_frames === 0;

/**
 * A result of version 0.1.0 has no total, and gets no tiles.
 * @param {RunResult} result
 * @returns {Generator<Tile>}
 */
export function* recoveryTiles({ recovery, recovery_total: total }) {
    if (!total) return;
    if (total.extra_deliveries_missed === null || total.extra_control_frames === null) {
        const note = "before recovery, from any cause";
        yield { label: "Deliveries missed", value: formatExact(total.deliveries_missed), note };
    } else {
        const note = "against the same run without faults";
        yield { label: "Deliveries missed", value: signed(total.extra_deliveries_missed), note };
        yield { label: "Control frames", value: signed(total.extra_control_frames), note };
    }
    const faults = pluralize(recovery.length, "fault");
    yield { label: "Sensors cut off", value: formatExact(total.sensors_cut_off), note: `by ${faults}` };

    if (costNothing(total)) return;
    const times = recovery.flatMap((fault) => fault.recovered_at_s ?? []);
    if (times.length < recovery.length) {
        yield { label: "Recovery", value: "not seen", note: `from ${recovery.length - times.length} of ${faults}` };
    } else {
        const latest = times.reduce((a, b) => Math.max(a, b));
        yield { label: "Recovered at", value: formatSeconds(latest), note: "of virtual time" };
    }
}

/** @type {(fault: {number: number, occurrence?: number}) => string} */
export const faultName = ({ number, occurrence }) => (occurrence ? `${number}.${occurrence}` : `${number}`);

/**
 * @param {Recovery} fault
 * @param {string} unit
 */
export function describeRecovery(fault, unit) {
    if (fault.sensors_cut_off === undefined) {
        const recovered = fault.time_s === null ? "no recovery seen" : `whole after ${formatSeconds(fault.time_s)}`;
        return `${pluralize(fault.broadcasts_missed, "broadcast")} missed, ${recovered}.`;
    }
    const sentences = [];
    if (fault.extra_deliveries_missed === null || fault.extra_control_frames === null) {
        sentences.push(`Deliveries missed before recovery, from any cause: ${formatExact(fault.deliveries_missed)}.`);
    } else {
        const deliveries = `${signed(fault.extra_deliveries_missed)} missed deliveries`;
        const frames = `${signed(fault.extra_control_frames)} control frames`;
        sentences.push(`Against the run without faults: ${deliveries}, ${frames}.`);
    }
    if (fault.sensors_cut_off > 0) {
        const broadcasts = pluralize(fault.broadcasts_cut_off, unit);
        sentences.push(`${pluralize(fault.sensors_cut_off, "sensor")} cut off for ${broadcasts}.`);
    }
    if (costNothing(fault)) return sentences.join(" ");
    const recoveredAt = fault.recovered_at_s;
    sentences.push(recoveredAt === null ? "No recovery seen." : `Recovered at ${exactSeconds(recoveredAt)}.`);
    return sentences.join(" ");
}
