/** @import { FrameTrack } from "./frames.js" */
/** @import { TracedFrame } from "./types.js" */

import { button, byId, html, setChildren, svg, typedById } from "./dom.js";
import { formatExact, formatTimestamp, pluralize } from "./format.js";
import { clamp } from "./numbers.js";

const FRAME_ROWS = 9;

/**
 * The panel beside the map in the frame-by-frame view: a menu of episodes, a lane for each kind of frame, and a table
 * of the frames around the current one.
 */
export class FrameList {
    #dropdown = typedById("episode", HTMLSelectElement);
    /** @type {TracedFrame[]} */
    #episode = [];

    /** @param {FrameTrack} track */
    constructor(track) {
        this.track = track;
        const options = [...track.episodes].map(([number, frames]) => {
            const from = number === 0 ? "the start" : formatTimestamp(number * track.intervalUs);
            return html("option", { value: number }, `From ${from}: ${pluralize(frames.length, "frame")}`);
        });
        setChildren(this.#dropdown, options).addEventListener("change", () =>
            track.goTo(this.#framesOf(Number(this.#dropdown.value))[0], undefined),
        );
    }

    /**
     * @param {TracedFrame} frame
     * @param {TracedFrame[]} episodeSteps The frames of its episode that pass the filter.
     */
    show(frame, episodeSteps) {
        const { timeline, kindFilter } = this.track;
        const number = this.track.episodeOf(frame);
        this.#dropdown.value = `${number}`;
        if (this.#episode !== this.#framesOf(number)) this.#buildLanes(this.#framesOf(number));
        byId("lanes").style.setProperty("--progress", `${(this.#episode.indexOf(frame) + 0.5) / this.#episode.length}`);
        for (const lane of byId("lanes").children) {
            lane.ariaCurrent = `${lane.getAttribute("data-kind") === frame.kind}`;
            lane.ariaPressed = `${lane.getAttribute("data-kind") === kindFilter}`;
        }

        const { receivers, lost, collided } = frame;
        setChildren(byId("frame-detail"), [
            html("b", {}, `${timeline.formatIds([frame.sender])} sends ${frame.kind}`),
            ` ${pluralize(frame.bytes, "byte")}, heard by `,
            receivers.length > 0 ? timeline.listIds(receivers) : "nobody",
            lost && html("span", { class: "warning" }, ", lost at ", timeline.listIds(lost)),
            collided && html("span", { class: "error" }, ", collided at ", timeline.listIds(collided)),
            html("code", {}, frame.content),
            html("span", { class: "hint" }, this.track.explain(frame.kind)),
        ]);
        const centred = episodeSteps.indexOf(frame) - Math.floor(FRAME_ROWS / 2);
        const top = clamp(centred, 0, episodeSteps.length - FRAME_ROWS);
        const rows = episodeSteps.slice(top, top + FRAME_ROWS).map((other) => this.#row(other, other === frame));
        setChildren(byId("frame-rows"), rows);
    }

    /** @param {number} episode */
    #framesOf(episode) {
        return /** @type {TracedFrame[]} */ (this.track.episodes.get(episode));
    }

    /**
     * Builds a lane for each kind of frame, in order of first appearance, with a tick for each frame.
     * @param {TracedFrame[]} episode
     */
    #buildLanes(episode) {
        const { track } = this;
        this.#episode = episode;
        const lanes = [...Map.groupBy(episode.keys(), (index) => episode[index].kind)].map(([kind, indexes]) => {
            const ticks = svg("path", { d: indexes.map((index) => `M${index} 0h1v1h-1z`).join("") });
            const strip = html(
                "span",
                { class: "strip" },
                svg("svg", { viewBox: `0 0 ${episode.length} 1`, preserveAspectRatio: "none" }, ticks),
            );
            const toggle = () =>
                track.kindFilter === kind
                    ? track.goTo(track.steps[track.position], undefined)
                    : track.goTo(episode[indexes[0]], kind);
            const count = html("span", { class: "number" }, formatExact(indexes.length));
            return button(
                { class: "lane", "data-kind": kind, title: track.explain(kind) },
                toggle,
                html("span", {}, kind),
                strip,
                count,
            );
        });
        setChildren(byId("lanes"), lanes);
    }

    /**
     * @param {TracedFrame} frame
     * @param {boolean} isCurrent
     */
    #row(frame, isCurrent) {
        const { timeline } = this.track;
        const cells = [
            formatTimestamp(frame.time_us),
            timeline.formatIds([frame.sender]),
            frame.kind,
            timeline.formatIds(frame.receivers),
            `${(frame.lost?.length ?? 0) + (frame.collided?.length ?? 0) || ""}`,
        ];
        const row = html("tr", { "aria-current": `${isCurrent}` }, ...cells.map((text) => html("td", {}, text)));
        row.addEventListener("click", () => this.track.goTo(frame, this.track.kindFilter));
        return row;
    }
}
