import { html, setChildren, svg } from "./dom.js";
import { formatCompact, formatExact } from "./format.js";
import { clamp, extent, niceStep } from "./numbers.js";

/**
 * @typedef {object} Series
 * @property {string} name
 * @property {[timeS: number, value: number | undefined][]} points A missing value leaves a gap.
 * @property {(snapshot: number) => string} read Formats the value at a snapshot.
 */

/**
 * @typedef {object} ChartSpec
 * @property {string} title
 * @property {Series[]} series The first is drawn solid and the second dashed.
 * @property {boolean} [steps] Whether to draw a step line, in which each value holds until the next.
 * @property {number} [top] The top of the y axis. The default is the largest value.
 * @property {string} [unit]
 * @property {{fromS: number, toS: number}[]} [shadedSpans]
 */

/**
 * The x axis that all charts of a run share.
 * @typedef {object} TimeAxis
 * @property {number} endS
 * @property {number} intervalS
 * @property {(broadcast: number) => number} timeOf
 * @property {number} broadcasts
 * @property {{fromS: number, toS: number, label: string}[]} faults
 * @property {number[]} rebuildsS
 * @property {number[]} violationsS
 * @property {(timeS: number) => void} seek
 */

const PLOT_MARGIN = { left: 40, right: 10, top: 8, bottom: 17 };

/** A time-series chart, with a draggable cursor that follows the slider. */
export class Chart {
    #plot = svg("svg", { "aria-hidden": "true" });
    #cursor = svg("line", { class: "cursor", y1: PLOT_MARGIN.top - 4 });
    #timeS = 0;
    #width = 0;

    /**
     * @param {ChartSpec} spec
     * @param {TimeAxis} axis
     */
    constructor(spec, axis) {
        this.spec = spec;
        this.axis = axis;
        this.readouts = spec.series.map(() => html("b"));
        const legendItems = spec.series.map(({ name }, i) => {
            const swatch = svg("svg", { class: "swatch" }, svg("path", { class: `series series-${i}`, d: "M1 5H17" }));
            return html(
                "span",
                { "data-series": name },
                spec.series.length > 1 && swatch,
                `${name} `,
                this.readouts[i],
            );
        });
        const container = html("div", { class: "plot" }, this.#plot);
        this.element = html(
            "figure",
            { class: "chart" },
            html("figcaption", {}, html("h3", {}, spec.title), ...legendItems),
            container,
        );
        this.resizeObserver = new ResizeObserver(([{ contentRect }]) =>
            this.#draw(contentRect.width, contentRect.height),
        );
        this.resizeObserver.observe(container);
        container.addEventListener("pointerdown", (event) => {
            container.setPointerCapture(event.pointerId);
            this.#seek(event);
        });
        container.addEventListener("pointermove", (event) => {
            if (container.hasPointerCapture(event.pointerId)) this.#seek(event);
        });
    }

    /**
     * @param {number} snapshot
     * @param {number} timeS
     */
    show(snapshot, timeS) {
        this.#timeS = timeS;
        for (const [i, series] of this.spec.series.entries()) this.readouts[i].textContent = series.read(snapshot);
        this.#moveCursor();
    }

    #moveCursor() {
        this.#cursor.setAttribute("transform", `translate(${this.#x(this.#timeS)})`);
    }

    get #plotWidth() {
        return this.#width - PLOT_MARGIN.left - PLOT_MARGIN.right;
    }

    /** @type {(timeS: number) => number} */
    #x = (timeS) => PLOT_MARGIN.left + this.#plotWidth * clamp(timeS / (this.axis.endS || 1), 0, 1);

    /** @param {PointerEvent} event */
    #seek(event) {
        const x = event.clientX - this.#plot.getBoundingClientRect().left - PLOT_MARGIN.left;
        this.axis.seek((x / this.#plotWidth) * this.axis.endS);
    }

    /**
     * @param {number} width
     * @param {number} height
     */
    #draw(width, height) {
        if (width === 0) return;
        this.#width = width;
        const { series } = this.spec;
        const bottom = height - PLOT_MARGIN.bottom;
        const plotHeight = bottom - PLOT_MARGIN.top;

        // The y axis runs from 0 to the largest value with no padding, so it never shows an impossible value.
        const values = series.flatMap(({ points }) => points.map(([, value]) => value ?? 0));
        const top = this.spec.top ?? (extent(values).high || 1);
        /** @type {(value: number) => number} */
        const y = (value) => bottom - (plotHeight * value) / top;
        const lines = series.map(({ points }, i) =>
            svg("path", { class: `series series-${i}`, d: this.#path(points, y) }),
        );
        const axes = [...this.#yTicks(top, plotHeight, y), ...this.#xTicks(height)];
        this.#cursor.setAttribute("y2", `${bottom}`);
        setChildren(this.#plot, [...axes, ...this.#marks(bottom), ...lines, this.#cursor]);
        this.#moveCursor();
    }

    /**
     * @param {number} top
     * @param {number} plotHeight
     * @param {(value: number) => number} y
     */
    #yTicks(top, plotHeight, y) {
        const { unit = "" } = this.spec;
        return ticks(top, plotHeight / 16, Number.isInteger(top)).flatMap((value) => {
            const gridLine = svg("path", { class: "grid", d: `M${PLOT_MARGIN.left} ${y(value)}h${this.#plotWidth}` });
            const attributes = { class: "y-tick", x: PLOT_MARGIN.left - 6, y: y(value) + 4, "text-anchor": "end" };
            return [gridLine, svg("text", attributes, formatCompact(value) + unit)];
        });
    }

    /**
     * Labels the time axis with the numbers of broadcasts.
     * @param {number} height
     */
    #xTicks(height) {
        const { endS, intervalS, broadcasts } = this.axis;
        const numbers = ticks(endS / intervalS, this.#plotWidth / 44, true).filter((number) => number <= broadcasts);
        return numbers.map((number) => {
            const x = this.#x(this.axis.timeOf(number));
            const label = number < 10_000 ? formatExact(number) : formatCompact(number);
            return svg("text", { class: "x-tick", x, y: height - 3, "text-anchor": "middle" }, label);
        });
    }

    /** @param {number} bottom */
    #marks(bottom) {
        const { faults, rebuildsS, violationsS } = this.axis;
        /** @type {(span: {fromS: number, toS: number}) => string} */
        const band = ({ fromS, toS }) =>
            `M${this.#x(fromS)} ${PLOT_MARGIN.top}H${this.#x(toS)}V${bottom}H${this.#x(fromS)}z`;
        const bands = [
            svg("path", { class: "shade", d: (this.spec.shadedSpans ?? []).map(band).join("") }),
            ...faults.map((fault) => svg("path", { class: "fault-band", d: band(fault) })),
            ...faults.map(({ fromS, label }) =>
                svg("path", { class: "fault-mark", d: `M${this.#x(fromS) - 4} 0h8l-4 7z` }, svg("title", {}, label)),
            ),
        ];

        // Many rebuild marks would hide the lines, so they are then drawn below the axis.
        const rebuilds = rebuildsS.map(
            (timeS) => `M${this.#x(timeS)} ${bottom + 3}v${rebuildsS.length > 20 ? -3 : -12}`,
        );
        const violations = violationsS.map((timeS) => `M${this.#x(timeS) - 3} ${bottom - 3}l6 6m0 -6l-6 6`);
        return [
            ...bands,
            svg("path", { class: "rebuild-mark", d: rebuilds.join("") }),
            svg("path", { class: "violation-mark", d: violations.join("") }),
        ];
    }

    /**
     * @param {Series["points"]} points
     * @param {(value: number) => number} y
     */
    #path(points, y) {
        const parts = points.map(([timeS, value], i) => {
            const x = this.#x(timeS).toFixed(1);
            const isConnected = points[i - 1]?.[1] !== undefined;
            const hold = isConnected && this.spec.steps ? `H${x}` : "";
            return value === undefined ? hold : `${hold}${isConnected ? "L" : "M"}${x} ${y(value).toFixed(1)}`;
        });
        return parts.join("");
    }
}

/**
 * Returns round tick values from 0 to `top`.
 * @param {number} top
 * @param {number} maxCount
 * @param {boolean} integersOnly
 */
function ticks(top, maxCount, integersOnly) {
    const step = Math.max(integersOnly ? 1 : 0, niceStep(Math.min(top, (2.5 * top) / Math.max(1, maxCount))) || 1e-9);
    return Array.from({ length: Math.floor(top / step + 1e-9) + 1 }, (_, i) => i * step);
}
