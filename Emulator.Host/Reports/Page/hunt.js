// The entry point of the page for a hunt that has no run to show.

/** @import { HuntResult } from "./types.js" */

import { formatSeconds, truncatedList } from "./format.js";
import { huntSummary, REPEAT_MINIMAL } from "./hunt-summary.js";
import { openPage, showRepeat, showSummary } from "./page.js";

await openPage((/** @type {{hunt: HuntResult, scenario: string}} */ { hunt, scenario }) => {
    const summary = huntSummary(hunt);
    if (hunt.minimal) {
        const { time_s, sensors, message } = hunt.minimal.violation;
        showSummary({
            ...summary,
            detail: `At ${formatSeconds(time_s)}, sensors ${truncatedList(sensors)}: ${message} ${summary.detail}`,
        });
        showRepeat("In this report's folder:", REPEAT_MINIMAL, scenario);
    } else {
        showSummary(summary);
        showRepeat("In this report's folder:", `wsnemu hunt scenario.yaml --runs ${Math.max(1, hunt.runs)}`, scenario);
    }
});
