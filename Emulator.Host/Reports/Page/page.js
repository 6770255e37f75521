import { button, byId, html, setChildren } from "./dom.js";

/** @typedef {{label: string, value: string, note: string, fraction?: number}} Tile */

/**
 * @typedef {object} Summary
 * @property {string[]} about
 * @property {string} title
 * @property {"success" | "error" | "warning"} status
 * @property {string} verdict
 * @property {string} detail
 * @property {Tile[]} tiles
 * @property {string[]} warnings
 */

const STATUS_ICONS = { success: "✓", error: "✕", warning: "!" };

/**
 * Parses the embedded data and passes it to `show`. A failure is reported on the page.
 * @template Data
 * @param {(data: Data) => void | Promise<void>} show
 */
export async function openPage(show) {
    try {
        const data = JSON.parse(byId("data").textContent, keepLongIntegers);
        byId("report").hidden = false;
        await show(data);
        byId("loading").remove();
    } catch (error) {
        byId("loading").textContent = `This report cannot be shown in full. ${error}`;
        throw error;
    } finally {
        document.body.setAttribute("aria-busy", "false");
    }
}

/**
 * A JSON reviver that keeps integers above 2^53 as strings, because a rounded seed would name another run.
 * @param {string} _key
 * @param {unknown} value
 * @param {{source?: string}} [context]
 */
function keepLongIntegers(_key, value, context) {
    return Number.isInteger(value) && !Number.isSafeInteger(value) ? (context?.source ?? `about ${value}`) : value;
}

/** @type {(base64: string) => Uint8Array<ArrayBuffer>} */
export const decodeBase64 = (base64) => {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return bytes;
};

/** Decompresses the part of the data that is embedded as gzip in Base64. */
export function unzipData() {
    const zipped = new Response(decodeBase64(byId("zipped").textContent));
    return new Response(zipped.body?.pipeThrough(new DecompressionStream("gzip"))).json();
}

/** @param {Summary} summary */
export function showSummary({ about, title, status, verdict, detail, tiles, warnings }) {
    document.title = `${title} · wsnemu`;
    byId("metadata").textContent = about.join(" · ");
    byId("title").textContent = title;
    const sign = html("span", { "aria-hidden": "true" }, `${STATUS_ICONS[status]} `);
    setChildren(byId("verdict"), [html("strong", { class: status }, sign, verdict), " ", detail]);
    setChildren(byId("tiles"), tiles.map(tileOf));
    setChildren(
        byId("warnings"),
        warnings.map((warning) => html("li", {}, html("b", {}, "Warning: "), warning)),
    );
}

/** @param {Tile} tile */
function tileOf({ label, value, note, fraction }) {
    const meter =
        fraction !== undefined && html("dd", { class: "meter", style: `--fraction: ${Math.min(1, fraction)}` });
    const valueElement = html("dd", { class: "value" }, value);
    return html("div", { class: "card" }, html("dt", {}, label), valueElement, html("dd", {}, note), meter);
}

/**
 * Builds a command line with a button that copies it.
 * @param {string} command
 */
export function commandLine(command) {
    const code = html("code", {}, command);
    const copy = button({ "aria-live": "polite" }, copyCommand, "Copy");
    return html("p", { class: "command" }, code, copy);

    async function copyCommand() {
        getSelection()?.selectAllChildren(code);
        try {
            await navigator.clipboard.writeText(command);
            copy.textContent = "Copied";
        } catch {
            copy.textContent = "Press Ctrl+C";
        }
    }
}

/**
 * @param {string} advice
 * @param {string | undefined} command
 * @param {string} scenario
 */
export function showRepeat(advice, command, scenario) {
    const text = html("details", {}, html("summary", {}, "The scenario"), html("pre", {}, scenario));
    byId("repeat").append(html("p", {}, advice), command ? commandLine(command) : "", text);
}
