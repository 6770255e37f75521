import { clamp } from "./numbers.js";

/** The colour scale from an empty battery to a full one. Orange to blue is safe for colour-blind readers. */
const ENERGY_STOPS = [
    [208, 52, 36],
    [240, 140, 40],
    [214, 190, 70],
    [70, 175, 160],
    [52, 126, 206],
];

/** The colour scale, interpolated linearly into a look-up table. */
const ENERGY_SHADES = Array.from({ length: 33 }, (_, step) => {
    const at = (step / 32) * (ENERGY_STOPS.length - 1);
    const from = ENERGY_STOPS[Math.floor(at)];
    const to = ENERGY_STOPS[Math.ceil(at)];
    return from.map((part, i) => Math.round(part + (to[i] - part) * (at % 1)));
});

/** @type {(towardsFull: "left" | "right") => string} */
export const energyGradient = (towardsFull) =>
    `linear-gradient(to ${towardsFull}, ${ENERGY_STOPS.map((stop) => `rgb(${stop})`)})`;

/** @type {(fraction: number) => number[]} */
export const energyRgb = (fraction) => ENERGY_SHADES[Math.round(clamp(fraction, 0, 1) * (ENERGY_SHADES.length - 1))];

/** @type {(fraction: number) => string} */
export const energyColour = (fraction) => `rgb(${energyRgb(fraction)})`;

/** Reads the style sheet's colours and font, which a canvas cannot inherit. */
export function readPalette() {
    const style = getComputedStyle(document.documentElement);
    /** @type {(name: string) => string} */
    const read = (name) => style.getPropertyValue(`--${name}`);
    return {
        surface: read("surface"),
        foreground: read("foreground"),
        muted: read("muted"),
        link: read("link"),
        accent: read("accent"),
        error: read("error"),
        warning: read("warning"),
        fault: read("fault"),
        font: read("font"),
    };
}

/** @typedef {ReturnType<typeof readPalette>} Palette */
