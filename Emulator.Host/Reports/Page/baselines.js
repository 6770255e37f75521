// Paired differences from a baseline that the reader picks.

/** @import { Cell, RunValues, Statistic, Sweep } from "./types.js" */

import { extent } from "./numbers.js";

/** @typedef {{label: string, of: (cell: Cell) => Cell | undefined}} Baseline */

const MAX_SINGLE_CELLS = 200;

/**
 * Lists the possible baselines: each value of a varied key, which pairs cells that are otherwise the same, and where
 * several keys vary, each single cell.
 * @param {Sweep} sweep
 * @returns {Baseline[]}
 */
export function baselinesOf({ keys, cells }) {
    const byValues = new Map(cells.map((cell) => [JSON.stringify(keys.map((key) => cell.values[key])), cell]));
    const byKey = keys.map((key, index) =>
        [...new Map(cells.map((cell) => [cell.values[key], cell.captions[index]]))].map(([value, caption]) => ({
            label: `${key}: ${caption}`,
            of: (/** @type {Cell} */ cell) =>
                byValues.get(JSON.stringify(keys.map((other) => (other === key ? value : cell.values[other])))),
        })),
    );
    const varied = byKey.filter((choices) => choices.length > 1);
    const single = varied.length > 1 && cells.length <= MAX_SINGLE_CELLS ? cells : [];
    return [
        ...varied.flat(),
        ...single.map((cell) => ({ label: `cell ${[cell.cell, ...cell.captions].join(" · ")}`, of: () => cell })),
    ];
}

/**
 * Estimates the difference between two cells seed by seed, as paired.csv does.
 * @param {RunValues} runs
 * @param {string} metric
 * @param {Cell} cell
 * @param {Cell} baseline
 * @returns {Statistic | undefined}
 */
export function pairedDifference({ values, t_quantiles }, metric, cell, baseline) {
    if (!Object.hasOwn(values, metric)) return undefined;
    const theirs = values[metric][baseline.cell - 1];
    const differences = values[metric][cell.cell - 1].flatMap((value, seed) =>
        value === null || theirs[seed] === null ? [] : value - theirs[seed],
    );
    const count = differences.length;
    if (count === 0) return undefined;

    // The first is subtracted before averaging, so that equal differences have a spread of exactly 0.
    const mean = differences[0] + differences.reduce((sum, value) => sum + (value - differences[0]), 0) / count;
    const squares = differences.reduce((sum, value) => sum + (value - mean) ** 2, 0);
    const sd = count > 1 ? Math.sqrt(squares / (count - 1)) : null;
    const { low, high } = extent(differences);
    const [min, max] = [low, high].map(dropNoise);
    const ci_high = sd === null ? null : dropNoise(mean + (t_quantiles[count - 2] * sd) / Math.sqrt(count));
    return { cell: cell.cell, figure: metric, count, mean: dropNoise(mean), sd, ci_high, min, max, censored: 0 };
}

/** @type {(value: number) => number} */
const dropNoise = (value) => Number(value.toPrecision(12));
