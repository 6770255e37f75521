/** @import { Track } from "./player.js" */
/** @import { Timeline } from "./timeline.js" */
/** @import { FrameTrace, TracedFrame, Scene } from "./types.js" */

import { formatExact, formatTimestamp } from "./format.js";
import { FrameList } from "./frame-list.js";
import { STATE } from "./timeline.js";

/**
 * Steps through a trace frame by frame. It works for any protocol, because kinds come from the trace.
 * @implements {Track}
 */
export class FrameTrack {
    name = "Frame";
    position = 0;
    stepMs = 450;
    /** @type {string | undefined} The only kind of frame to step through, or undefined for all. */
    kindFilter;

    /**
     * @param {Timeline} timeline
     * @param {FrameTrace} trace
     * @param {(kind: string) => string} explain
     * @param {(scene: Scene, snapshot: number) => void} showScene
     * @param {(step: number) => void} jump
     */
    constructor(timeline, trace, explain, showScene, jump) {
        this.timeline = timeline;
        this.trace = trace;
        this.explain = explain;
        this.showScene = showScene;
        this.jump = jump;
        this.steps = trace.frames;
        this.intervalUs = Math.round(timeline.data.interval_s * 1e6);
        /** The frames grouped by episode, which is the time from one broadcast's injection to the next. */
        this.episodes = Map.groupBy(trace.frames, (frame) => this.episodeOf(frame));
        /** @type {FrameList} */
        this.list = new FrameList(this);
    }

    get last() {
        return this.steps.length - 1;
    }

    /** @param {TracedFrame} frame */
    episodeOf(frame) {
        return Math.floor(frame.time_us / this.intervalUs);
    }

    /**
     * @param {TracedFrame} frame
     * @param {string | undefined} kindFilter
     */
    goTo(frame, kindFilter) {
        this.kindFilter = kindFilter;
        this.steps = this.trace.frames.filter(({ kind }) => kind === (kindFilter ?? kind));
        this.jump(this.steps.indexOf(frame));
    }

    /** @returns {[number, number]} */
    span() {
        const episode = this.episodeOf(this.steps[this.position]);
        /** @type {(frame: TracedFrame) => boolean} */
        const belongs = (frame) => this.episodeOf(frame) === episode;
        return [this.steps.findIndex(belongs), this.steps.findLastIndex(belongs)];
    }

    /** @returns {[string, string]} */
    show() {
        const frame = this.steps[this.position];
        const [first, last] = this.span();
        const episodeSteps = this.steps.slice(first, last + 1);
        const note =
            this.kindFilter === undefined
                ? (/** @type {TracedFrame} */ { kind }) => kind
                : describeDifferences(episodeSteps);
        const notes = new Map(this.steps.slice(first, this.position + 1).map((sent) => [sent.sender, note(sent)]));
        const snapshot = Math.max(0, this.timeline.snapshotAfter(frame.time_us / 1e6) - 1);
        this.showScene({ ...this.#scene(frame, snapshot), notes }, snapshot);
        this.list.show(frame, episodeSteps);
        const progress = `${formatExact(this.position - first + 1)} of ${formatExact(episodeSteps.length)}`;
        return [formatTimestamp(frame.time_us), `${this.kindFilter ?? "frame"} ${progress}`];
    }

    /**
     * Builds the scene from the roles declared before the frame arrived, and the energy and links of the previous
     * snapshot.
     * @param {TracedFrame} frame
     * @param {number} snapshot
     * @returns {Scene}
     */
    #scene(frame, snapshot) {
        const timeS = frame.time_us / 1e6;
        const before = this.timeline.scene(snapshot);
        const relays = new Set();
        const parents = before.energy.map(() => -1);
        for (const { time_us, sensor, is_relay, parent } of this.trace.roles) {
            if (time_us >= frame.time_us) break;
            if (sensor === undefined) {
                relays.clear();
                parents.fill(-1);
                continue;
            }
            parents[sensor] = parent;
            if (is_relay) relays.add(sensor);
            else relays.delete(sensor);
        }
        const { died_s } = this.timeline.sensors;
        const states = before.states.map((state, sensor) =>
            (died_s[sensor] ?? Infinity) < timeS ? STATE.dead : state & ~STATE.missedBroadcast,
        );
        return { ...before, timeS, states, relays, parents, frame, faults: this.timeline.faultsAt(timeS) };
    }
}

/**
 * Returns a function that labels a frame with the fields in which these frames differ, one to a line. If there are
 * none, the label is the frame's kind.
 * @param {TracedFrame[]} frames
 * @returns {(frame: TracedFrame) => string}
 */
function describeDifferences(frames) {
    const common = frames[0].content
        .split(", ")
        .filter((field) => frames.every(({ content }) => content.split(", ").includes(field)));
    return ({ content, kind }) =>
        content
            .split(", ")
            .filter((field) => !common.includes(field))
            .join("\n") || kind;
}
