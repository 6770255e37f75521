/** @import { Summary, Tile } from "./page.js" */
/** @import { HuntCase, HuntResult } from "./types.js" */

import { formatExact, pluralize, trafficUnit, truncatedList } from "./format.js";

export const REPEAT_MINIMAL = "wsnemu run minimal.yaml --trace";
export const WHY_MINIMAL = "wsnemu run minimal.yaml --out again; wsnemu why again";

const MAX_SETTINGS_IN_TITLE = 2;

/** @type {(label: string, run: HuntCase, unit: string) => Tile} */
const caseTile = (label, run, unit) => ({
    label,
    value: pluralize(run.sensors, "sensor"),
    note: `${pluralize(run.faults, "fault")} and ${pluralize(run.broadcasts, unit)}, seed ${run.seed}`,
});

/**
 * @param {HuntResult} hunt
 * @returns {Summary}
 */
export function huntSummary({
    tool_version,
    runs,
    interrupted,
    judged,
    failure,
    minimal,
    protocol,
    settings,
    collects,
}) {
    const changes = Object.entries(settings ?? {}).map(([key, value]) => `${key}=${value}`);
    const changed = changes.length > 0 ? ` with ${truncatedList(changes, changes.length, MAX_SETTINGS_IN_TITLE)}` : "";
    const subject = protocol ? `${protocol}${changed}` : "the protocol";
    const defaults = changes.length > 0 ? ` Changed from the defaults: ${changes.join(", ")}.` : "";
    const unit = trafficUnit({ collects });
    const common = {
        about: [`wsnemu ${tool_version}`, "hunt"],
        tiles: [
            { label: "Runs", value: formatExact(runs), note: "each with its own random faults" },
            { label: "Backbones judged", value: formatExact(judged.backbones), note: "over all runs" },
            {
                label: collects ? "Intervals judged" : "Broadcasts judged",
                value: formatExact(judged.broadcasts),
                note: "over all runs",
            },
        ],
        warnings: interrupted ? ["The hunt was interrupted."] : [],
    };
    if (failure && minimal) {
        return {
            ...common,
            title: `A failure on ${pluralize(minimal.sensors, "sensor")}: ${subject}`,
            status: "error",
            verdict: `Run ${formatExact(runs)} broke the ${minimal.violation.check} check`,
            detail: `This is the smallest run found that still breaks it.${defaults}`,
            tiles: [caseTile("Found", failure, unit), caseTile("Shrunk to", minimal, unit), ...common.tiles],
        };
    }
    const isConclusive = judged.broadcasts > 0 && !interrupted;
    return {
        ...common,
        title: `A hunt of ${pluralize(runs, "run")}: ${subject}`,
        status: isConclusive ? "success" : "warning",
        verdict: "No check failed",
        detail:
            (judged.broadcasts > 0 ? "" : `No ${unit} was judged, so none that missed sensors counted as a failure.`) +
            defaults,
    };
}
