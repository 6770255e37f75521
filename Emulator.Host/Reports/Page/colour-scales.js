/** @import { Timeline } from "./timeline.js" */
/** @import { ColourScale, Scene } from "./types.js" */

import { formatPercent } from "./format.js";
import { extent } from "./numbers.js";
import { energyGradient } from "./palette.js";
import { DOWN_MASK } from "./timeline.js";

/**
 * @param {Timeline} timeline
 * @param {Scene} scene
 * @param {boolean} isStretched Whether to spread the colours over this moment's living batteries.
 * @returns {ColourScale}
 */
export function energyScale(timeline, { energy, states }, isStretched) {
    const living = isStretched
        ? energy.filter((_, sensor) => sensor !== timeline.sensors.source && !(states[sensor] & DOWN_MASK))
        : [];
    const { low, high } = living.length > 0 ? extent(living) : { low: 0, high: timeline.maxEnergy };
    return {
        title: "Energy, as colour and fill",
        ends: [low, high].map((level) => timeline.formatEnergy(level, 4)),
        gradient: energyGradient("right"),
        shade: (sensor) => (high > low ? (energy[sensor] - low) / (high - low) : 1),
        fill: (sensor) => energy[sensor] / timeline.maxEnergy,
    };
}

/**
 * The scale ends at the worst sensor's share, because a few percent would not show on a scale up to 100%.
 * @param {Timeline} timeline
 * @returns {ColourScale}
 */
export function missedScale({ missedShares, data }) {
    const worst = extent(missedShares).high || 1;
    return {
        title: `${data.collects ? "Readings" : "Broadcasts"} missed in the whole run`,
        ends: [0, worst].map(formatPercent),
        gradient: energyGradient("left"),
        shade: (sensor) => 1 - missedShares[sensor] / worst,
        fill: (sensor) => (missedShares[sensor] > 0 ? 1 : 0),
    };
}
