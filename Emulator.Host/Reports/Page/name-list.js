import { button, html, setChildren } from "./dom.js";
import { formatExact, truncatedList } from "./format.js";

const MAX_NAMES_SHOWN = 8;

/**
 * Lists the first few names, with a button that shows the rest.
 * @param {string[]} names
 * @param {number} total The full count, if the report does not hold every name.
 */
export function nameList(names, total = names.length) {
    const list = html("span", { tabindex: -1 });
    if (names.length <= MAX_NAMES_SHOWN) return setChildren(list, [truncatedList(names, total)]);
    const expand = () => setChildren(list, [truncatedList(names, total, names.length)]).focus({ preventScroll: true });
    const more = button({ class: "more" }, expand, `and ${formatExact(total - MAX_NAMES_SHOWN)} more`);
    return setChildren(list, [`${names.slice(0, MAX_NAMES_SHOWN).join(", ")} `, more]);
}
