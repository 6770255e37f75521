// The table of frames by kind, and the distribution of latency.

/** @import { Distribution, KindTotals, RunResult, TimelineData } from "./types.js" */

import { byId, html, setChildren, svg } from "./dom.js";
import { formatDuration, formatExact, formatRounded } from "./format.js";
import { explainKind } from "./frame-kinds.js";
import { extent, niceStep } from "./numbers.js";

const CDF_MARGIN = { left: 40, right: 24, top: 8, bottom: 20 };

/**
 * A result of version 0.1.0 has neither.
 * @param {RunResult} result
 * @param {TimelineData} timeline
 */
export function showTraffic(result, { latency_cdf: cdf = [], is_in_joules }) {
    const kinds = Object.entries(result.frames.by_kind ?? {}).sort(([, a], [, b]) => b.sent - a.sent);
    byId("traffic").hidden = kinds.length === 0;
    byId("kinds-energy").textContent = is_in_joules ? "Energy (J)" : "Energy";
    setChildren(
        byId("kinds"),
        kinds.map(([kind, totals]) => kindRow(kind, explainKind(kind, result), totals, kinds[0][1].sent)),
    );

    const { latency_s: latency, hops } = result.readings ?? result.broadcasts;
    byId("latency").hidden = cdf.length === 0;
    if (cdf.length === 0 || !latency || !hops) return;
    setChildren(byId("percentiles"), [
        percentileRow("Latency", latency, formatDuration),
        percentileRow("Hops", hops, (count) => formatRounded(count, 3)),
    ]);
    const plot = byId("latency-plot");
    new ResizeObserver(() => setChildren(plot, [drawCdf(cdf, plot.clientWidth, plot.clientHeight)])).observe(plot);
}

/** @type {(kind: string, meaning: string, totals: KindTotals, maxSent: number) => HTMLElement} */
const kindRow = (kind, meaning, { sent, bytes, heard, energy }, maxSent) =>
    html(
        "tr",
        { "data-sent-kind": kind },
        html("th", { scope: "row" }, kind, html("small", {}, meaning)),
        html("td", { class: "number bar", style: `--fraction: ${sent / maxSent}` }, formatExact(sent)),
        ...[formatExact(bytes), formatExact(heard), formatRounded(energy)].map((text) =>
            html("td", { class: "number" }, text),
        ),
    );

/** @type {(label: string, values: Distribution, format: (value: number) => string) => HTMLElement} */
const percentileRow = (label, { mean, p50, p95, p99, max }, format) =>
    html(
        "tr",
        {},
        html("th", { scope: "row" }, label),
        ...[mean, p50, p95, p99, max].map((value) => html("td", { class: "number" }, format(value))),
    );

/**
 * Draws the cumulative distribution. A broadcast that waited for an election can be a thousand times slower than the
 * rest, and the axis is then logarithmic.
 * @param {[latencyS: number, share: number][]} cdf
 * @param {number} width
 * @param {number} height
 */
function drawCdf(cdf, width, height) {
    const { left, right, top, bottom } = CDF_MARGIN;
    const { low, high } = extent(cdf.map(([latencyS]) => latencyS));
    const median = cdf.find(([, share]) => share >= 0.5)?.[0] ?? high;
    const isLog = low > 0 && high > 10 * median;
    const scale = isLog ? Math.log10 : Number;
    const first = isLog ? Math.floor(Math.log10(low)) : 0;
    const span = scale(high) - first || 1;
    const rough = span / Math.max(2, Math.floor(width / 90));
    const step = isLog ? Math.ceil(rough) : niceStep(rough);
    const ticks = Array.from({ length: Math.floor(span / step) + 1 }, (_, i) => first + i * step);
    /** @type {(scaled: number) => number} */
    const x = (scaled) => left + ((scaled - first) / span) * (width - left - right);
    /** @type {(share: number) => number} */
    const y = (share) => top + (1 - share) * (height - top - bottom);
    const steps = cdf.map(([latencyS, share]) => `H${x(scale(latencyS))}V${y(share)}`).join("");
    return svg(
        "svg",
        { "aria-hidden": "true" },
        ...[0, 0.25, 0.5, 0.75, 1].flatMap((share) => [
            svg("path", { class: "grid", d: `M${left} ${y(share)}H${width - right}` }),
            svg("text", { x: left - 5, y: y(share) + 3, "text-anchor": "end" }, `${100 * share}%`),
        ]),
        ...ticks.flatMap((tick) => [
            svg("path", { class: "grid", d: `M${x(tick)} ${top}V${y(0)}` }),
            svg(
                "text",
                { x: x(tick), y: height - 5, "text-anchor": "middle" },
                formatDuration(isLog ? 10 ** tick : tick),
            ),
        ]),
        svg("path", { class: "series", d: `M${left} ${y(0)}${steps}` }),
    );
}
