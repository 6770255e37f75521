import { byId, html, setChildren, typedById } from "./dom.js";
import { clamp } from "./numbers.js";

/**
 * A sequence to step through: the snapshots of a run, or its frames.
 * @typedef {object} Track
 * @property {string} name What one step is called.
 * @property {number} last
 * @property {number} position
 * @property {number} stepMs
 * @property {() => [first: number, last: number]} span Returns the range of steps that the slider covers now.
 * @property {() => [time: string, detail: string]} show Shows the current step, and returns its description.
 */

/** The playback controls: the slider and its buttons. */
export class Player {
    #slider = typedById("slider", HTMLInputElement);
    #speed = typedById("speed", HTMLSelectElement);
    #timer = 0;

    /** @param {Track} track */
    constructor(track) {
        this.track = track;
        this.#slider.addEventListener("input", () => this.jump(this.#slider.valueAsNumber));
        this.#slider.addEventListener("keydown", (event) => {
            if (event.key !== " ") return;
            event.preventDefault();
            this.#toggle();
        });
        byId("play").addEventListener("click", () => this.#toggle());
        byId("back").addEventListener("click", () => this.jump(this.track.position - 1));
        byId("forward").addEventListener("click", () => this.jump(this.track.position + 1));
    }

    /**
     * Pauses playback and goes to a step.
     * @param {number} step
     */
    jump(step) {
        this.#pause();
        this.#go(step);
    }

    /** @param {number} step */
    #go(step) {
        this.track.position = clamp(step, 0, this.track.last);
        const [time, detail] = this.track.show();
        const [min, max] = this.track.span();
        Object.assign(this.#slider, {
            min,
            max,
            value: this.track.position,
            ariaLabel: this.track.name,
            ariaValueText: `${time}, ${detail}`,
        });
        setChildren(byId("clock"), [html("b", {}, time), " ", detail]);
    }

    #toggle() {
        if (this.#timer) return this.#pause();
        if (this.track.position === this.track.last) this.#go(0);
        byId("play").textContent = "Pause";
        this.#schedule();
    }

    #schedule() {
        // Most screens show 60 frames a second, so faster playback skips steps.
        const stepMs = this.track.stepMs / Number(this.#speed.value);
        const steps = Math.ceil(16 / stepMs);
        this.#timer = setTimeout(() => {
            this.#go(this.track.position + steps);
            if (this.track.position === this.track.last) this.#pause();
            else this.#schedule();
        }, stepMs * steps);
    }

    #pause() {
        clearTimeout(this.#timer);
        this.#timer = 0;
        byId("play").textContent = "Play";
    }
}
