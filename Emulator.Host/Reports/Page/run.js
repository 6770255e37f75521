// The entry point of the page for a run, or for a hunt's minimal failure.

/** @import { HuntResult, LinkTarget, RunResult, TimelineData } from "./types.js" */

import { byId, html, setChildren } from "./dom.js";
import { showEvents } from "./events.js";
import { formatExact } from "./format.js";
import { huntSummary, REPEAT_MINIMAL, WHY_MINIMAL } from "./hunt-summary.js";
import { MapView } from "./map-view.js";
import { openPage, showRepeat, showSummary, unzipData } from "./page.js";
import { metricRows, runSummary } from "./run-summary.js";
import { Timeline } from "./timeline.js";
import { showTraffic } from "./traffic.js";

await openPage(showRun);

/** @param {{result: RunResult, scenario: string, hunt?: HuntResult}} data */
async function showRun({ result, scenario, hunt }) {
    const timeline = new Timeline(await unzipData());
    showSummary(hunt ? huntSummary(hunt) : runSummary(result, timeline.data));
    showRepeat("In this report's folder:", hunt ? REPEAT_MINIMAL : "wsnemu replay .", scenario);
    setChildren(byId("metrics"), metricRows(result));
    showDownsampling(timeline.data);
    showTraffic(result, timeline.data);
    const targets = showEvents(timeline, result);
    const headerHeight = byId("map-view").offsetTop - byId("report").offsetTop;
    byId("map-view").style.setProperty("--header-height", `${headerHeight}px`);
    const view = new MapView(timeline, result, hunt ? WHY_MINIMAL : "wsnemu why .");
    followLinks(view, targets);
    view.map.paint();
}

/**
 * Says what was left out of the timeline to keep the page small.
 * @param {TimelineData} data
 */
function showDownsampling({ moments, samples, horizons, thinning }) {
    const kept =
        `The map keeps ${formatExact(moments.length)} of the run's ${formatExact(horizons)} moments, ` +
        `and the charts ${formatExact(samples.length)}.`;
    const notes = moments.length < horizons ? [kept, ...thinning] : thinning;
    setChildren(byId("downsampling"), [html("b", {}, "Thinned: "), notes.join(" ")]).hidden = notes.length === 0;
}

/**
 * Makes event links move the view. It starts at the URL's fragment, or else at the first violation.
 * @param {MapView} view
 * @param {Map<string, LinkTarget>} targets
 */
function followLinks(view, targets) {
    const initial = targets.get(location.hash) ?? targets.get("#violation-1");
    if (initial) view.goTo(initial);

    /** @param {string} anchor */
    const follow = (anchor) => {
        const target = targets.get(anchor);
        if (!target) return;
        view.goTo(target);
        byId("slider").focus({ preventScroll: true });

        // The map is at the top of the view, which on a phone is taller than the screen.
        byId("map-view").scrollIntoView({ block: byId("map-view").offsetHeight > innerHeight ? "start" : "nearest" });
    };
    addEventListener("hashchange", () => follow(location.hash));

    // A second click on the same link fires no hashchange event.
    addEventListener("click", ({ target }) => {
        if (target instanceof HTMLAnchorElement && target.hash === location.hash) follow(target.hash);
    });
}
