/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/**
 * Returns the minimum and maximum. It loops because spreading 100,000 values into Math.min can overflow the stack.
 * @param {number[]} values
 */
export function extent(values) {
    let low = Infinity;
    let high = -Infinity;
    for (const value of values) {
        low = Math.min(low, value);
        high = Math.max(high, value);
    }
    return { low, high };
}

/**
 * Returns the largest number that is 1, 2 or 5 times a power of ten and does not exceed the limit.
 * @param {number} limit
 */
export function niceStep(limit) {
    const power = 10 ** Math.floor(Math.log10(limit));
    return power * ([5, 2].find((factor) => factor * power <= limit) ?? 1);
}
