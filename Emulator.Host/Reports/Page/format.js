// Number formatting. It ignores the reader's locale, as the result files do.

const PLAIN = new Intl.NumberFormat("en-US", { maximumFractionDigits: 9 });
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

/** @type {(value: number) => string} */
export const formatExact = (value) => PLAIN.format(value);

/** @type {(value: number) => string} */
export const formatCompact = (value) => COMPACT.format(value);

/**
 * Rounds to significant digits, but keeps every digit before the decimal point.
 * @type {(value: number, digits?: number) => string}
 */
export const formatRounded = (value, digits = 4) =>
    formatExact(Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));

/** @type {(count: number, noun: string) => string} */
export const pluralize = (count, noun) => `${formatExact(count)} ${noun}${count === 1 ? "" : "s"}`;

/**
 * Rounds down, so that only exactly 1 is shown as 100%.
 * @type {(fraction: number) => string}
 */
export const formatPercent = (fraction) =>
    `${formatExact(Math.floor(fraction * 10_000 + (fraction < 0.9999 ? 1e-9 : 0)) / 100)}%`;

/**
 * Rounds to a whole percentage. A fraction below 1 is shown as at most 99%.
 * @type {(fraction: number) => string}
 */
export const formatWholePercent = (fraction) =>
    `${fraction < 1 ? Math.min(99, Math.round(fraction * 100)) : Math.round(fraction * 100)}%`;

/**
 * Rounds away the microsecond by which a run outlasts its last deadline.
 * @type {(timeS: number) => string}
 */
export const formatSeconds = (timeS) => `${formatExact(Number(timeS.toFixed(timeS < 1 ? 6 : 4)))} s`;

/** @type {(timeUs: number) => string} */
export const formatTimestamp = (timeUs) =>
    timeUs < 1e6 ? `${formatExact(timeUs / 1000)} ms` : `${formatExact(timeUs / 1e6)} s`;

/**
 * Formats a duration in a unit that suits its size.
 * @param {number} timeS
 */
export function formatDuration(timeS) {
    if (timeS < 1) return `${formatRounded(timeS * 1000, 3)} ms`;
    if (timeS < 600) return `${formatRounded(timeS, 3)} s`;
    if (timeS < 7200) return `${formatRounded(timeS / 60, 3)} min`;
    return timeS < 172_800 ? `${formatRounded(timeS / 3600, 3)} h` : `${formatRounded(timeS / 86_400, 3)} d`;
}

/**
 * Joins the first few names of a list, and counts the rest.
 * @param {string[]} names
 * @param {number} total The full count, if `names` is already truncated.
 */
export function truncatedList(names, total = names.length, maxShown = 8) {
    const shown = names.slice(0, maxShown);
    return shown.join(", ") + (total > shown.length ? ` and ${formatExact(total - shown.length)} more` : "");
}

/** @type {(run: {collects?: boolean}) => string} What a run's traffic and lifetimes are counted in. */
export const trafficUnit = ({ collects }) => (collects ? "interval" : "broadcast");
