/** @import { Baseline } from "./baselines.js" */
/** @import { Cell, Statistic, Statistics, Sweep } from "./types.js" */

import { baselinesOf, pairedDifference } from "./baselines.js";
import { button, byId, dropdown, html, setChildren } from "./dom.js";
import { formatExact, formatRounded, pluralize } from "./format.js";
import { clamp } from "./numbers.js";

const MAX_ROWS = 500;

/**
 * The summary table, with a row for each cell and a column for each metric. It can be filtered, sorted and compared
 * with the baseline.
 */
export class SweepTable {
    #isPaired = false;
    /** @type {Baseline | undefined} The reader's choice, in place of the study's own baseline. */
    #baseline;
    /** @type {Map<number, string>} The value to filter by, for each varied key's index. */
    #filters = new Map();
    /** @type {string[]} */
    #extraMetrics = [];
    /** @type {{metric: string, direction: number} | undefined} */
    #order;

    /**
     * @param {Sweep} sweep
     * @param {Statistics} statistics
     * @param {(index: number) => void} repeat
     */
    constructor(sweep, { summary, paired, runs }, repeat) {
        this.sweep = sweep;
        this.repeat = repeat;
        this.runs = runs;
        /** @type {(rows: Statistic[]) => Map<string, Statistic>} */
        const indexed = (rows) => new Map(rows.map((row) => [`${row.cell} ${row.figure}`, row]));
        this.summary = indexed(summary);
        this.paired = indexed(paired);
        const others = Object.keys(sweep.labels).filter((metric) => !sweep.headline.includes(metric));
        setChildren(byId("table-tools"), [
            ...this.#comparisonFields(paired.length > 0),
            ...sweep.keys.map((key, index) => {
                const values = [...new Set(sweep.cells.map((cell) => cell.captions[index]))];
                return (
                    values.length > 1 &&
                    this.#field(key, ["all", ...values], (choice) =>
                        choice > 0 ? this.#filters.set(index, values[choice - 1]) : this.#filters.delete(index),
                    )
                );
            }),
            this.#field("Also", ["no other metric", ...others], (choice) => {
                this.#extraMetrics = others.slice(choice - 1, choice);
            }),
        ]);
    }

    show() {
        const { keys, cells, headline } = this.sweep;
        const metrics = [...headline, ...this.#extraMetrics];
        const visible = this.#sorted(
            cells.filter((cell) => [...this.#filters].every(([index, value]) => cell.captions[index] === value)),
        );
        const head = html(
            "tr",
            {},
            ...["Cell", ...keys].map((key) => html("th", {}, key)),
            ...metrics.map((metric) => this.#heading(metric)),
            html("th", {}, "Runs"),
        );
        const rows = visible.slice(0, MAX_ROWS).map((cell) => this.#row(cell, metrics));
        setChildren(byId("summary"), [html("table", {}, html("thead", {}, head), html("tbody", {}, ...rows))]);
        const what = this.#isPaired ? "Mean differences from the baseline, seed by seed," : "Means";
        const thinned =
            visible.length > MAX_ROWS
                ? ` Thinned: these are the first ${MAX_ROWS} of ${formatExact(visible.length)} cells.`
                : "";
        const marks = this.#isPaired ? " A star marks a difference whose interval excludes 0." : "";
        const file = this.#isPaired ? "paired" : "summary";
        const source = this.#isPaired && this.#baseline ? "runs.csv has the values." : `${file}.csv has every digit.`;
        byId("summary-note").textContent = `${what} with 95% intervals.${marks}${thinned} ${source}`;
    }

    /** @param {boolean} hasOwnBaseline */
    #comparisonFields(hasOwnBaseline) {
        const baselines = [...(hasOwnBaseline ? [undefined] : []), ...(this.runs ? baselinesOf(this.sweep) : [])];
        if (baselines.length === 0) return [];
        this.#baseline = baselines[0];
        const show = this.#field("Show", ["means", "differences from the baseline"], (choice) => {
            this.#isPaired = choice === 1;
        });
        const labels = baselines.map((baseline) => baseline?.label ?? "the study's");
        const pick = this.#field("Baseline", labels, (choice) => {
            this.#baseline = baselines[choice];
            this.#isPaired = true;
            /** @type {HTMLSelectElement} */ (show.control).selectedIndex = 1;
        });
        return [show, baselines.length > 1 && pick];
    }

    /**
     * @param {string} label
     * @param {string[]} choices
     * @param {(choice: number) => unknown} onChange
     */
    #field(label, choices, onChange) {
        const select = dropdown(choices, (choice) => {
            onChange(choice);
            this.show();
        });
        select.name = label;
        return html("label", {}, label, select);
    }

    /**
     * @param {Cell} cell
     * @param {string} metric
     */
    #statistic(cell, metric) {
        if (!this.#isPaired || !this.#baseline || !this.runs)
            return (this.#isPaired ? this.paired : this.summary).get(`${cell.cell} ${metric}`);
        const other = this.#baseline.of(cell);
        return other && other !== cell ? pairedDifference(this.runs, metric, cell, other) : undefined;
    }

    /**
     * Sorts by the selected metric. Cells with no value come last.
     * @param {Cell[]} cells
     */
    #sorted(cells) {
        if (!this.#order) return cells;
        const { metric, direction } = this.#order;
        /** @type {(cell: Cell) => number} */
        const rank = (cell) => direction * (this.#statistic(cell, metric)?.mean ?? direction * Number.MAX_VALUE);
        return cells.toSorted((a, b) => rank(a) - rank(b));
    }

    /** @param {string} metric */
    #heading(metric) {
        const direction = this.#order?.metric === metric ? this.#order.direction : 0;
        const sort = () => {
            // Each click moves on from unsorted to descending, to ascending, and back to unsorted.
            if (direction === 0) this.#order = { metric, direction: -1 };
            else if (direction < 0) this.#order = { metric, direction: 1 };
            else this.#order = undefined;
            this.show();
            [...byId("summary").querySelectorAll("button")].find((other) => other.name === metric)?.focus();
        };
        const label = button(
            { name: metric, title: `Sort by ${metric}` },
            sort,
            this.sweep.labels[metric] ?? metric,
            [" ▼", "", " ▲"][direction + 1],
        );
        return html("th", { class: "number", "aria-sort": ["descending", "none", "ascending"][direction + 1] }, label);
    }

    /**
     * @param {Cell} cell
     * @param {string[]} metrics
     */
    #row(cell, metrics) {
        const { planned, finished, violated, crashed } = cell.runs;
        const problems = [
            violated > 0 && `${formatExact(violated)} violated`,
            crashed > 0 && `${formatExact(crashed)} crashed`,
        ];
        const repeat = button(
            { class: "chip", title: "The command that repeats its runs" },
            () => this.repeat(cell.cell - 1),
            `${cell.cell}`,
        );
        const isBaseline = this.#baseline ? this.#baseline.of(cell) === cell : cell.baseline === null;
        const missing = this.#isPaired && isBaseline ? "baseline" : "–";
        return html(
            "tr",
            { "data-cell": cell.cell },
            html("th", { scope: "row" }, repeat),
            ...cell.captions.map((caption) => html("td", {}, caption)),
            ...metrics.map((metric) =>
                estimateCell(metric, this.#statistic(cell, metric), missing, this.#isPaired, finished),
            ),
            html(
                "td",
                {},
                finished < planned ? `${formatExact(finished)} of ${formatExact(planned)}` : formatExact(finished),
                ...problems.map((text) => text && html("small", { class: "error" }, text)),
            ),
        );
    }
}

/**
 * Builds a table cell with a mean, rounded to the precision of its confidence interval.
 * @param {string} metric
 * @param {Statistic | undefined} statistic
 * @param {string} missing
 * @param {boolean} isSigned
 * @param {number} runs
 */
function estimateCell(metric, statistic, missing, isSigned, runs) {
    const cell = html("td", { class: "number", "data-metric": metric });
    const censored =
        !!statistic?.censored && html("small", { class: "warning" }, `${formatExact(statistic.censored)} censored`);
    if (statistic?.mean === undefined || statistic.mean === null) return setChildren(cell, [censored || missing]);
    const { mean, ci_high, count, sd, min, max } = statistic;
    const margin = (ci_high ?? mean) - mean;
    const decimals = clamp(1 - Math.floor(Math.log10(margin)), 0, 12);
    /** @type {(value: number) => string} */
    const text = (value) =>
        margin > 0
            ? value.toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals })
            : formatRounded(value, 7);
    cell.title = `${count} values from ${min} to ${max}, sd ${sd === null ? "none" : formatRounded(sd)}`;
    const excludesZero = isSigned && ci_high !== null && Math.abs(mean) > margin;
    cell.classList.toggle("significant", excludesZero);
    const fewer = isSigned && count < runs && html("small", { class: "warning" }, `only ${pluralize(count, "pair")}`);
    return setChildren(cell, [
        `${isSigned && mean > 0 ? "+" : ""}${text(mean)}`,
        margin > 0 && html("span", { class: "note" }, ` ± ${text(margin)}`),
        censored || fewer,
    ]);
}
