// The entry point of the page for a sweep, or for a folder of sweeps.

/** @import { Summary } from "./page.js" */
/** @import { RunCounts, Statistics, Study, Sweep } from "./types.js" */

import { byId, dropdown, html, setChildren, typedById } from "./dom.js";
import { formatExact, pluralize } from "./format.js";
import { commandLine, openPage, showSummary, unzipData } from "./page.js";
import { SweepTable } from "./sweep-table.js";

const MAX_PROBLEMS_ON_TOP = 3;

await openPage(async (/** @type {{studies: Study[]}} */ { studies }) => {
    /** @type {Statistics[]} */
    const statistics = await unzipData();
    /** @param {number} index */
    const show = (index) => {
        const study = studies[index];
        showSummary(sweepSummary(study.sweep));
        showProblems(study);
        showGallery(study);
        new SweepTable(study.sweep, statistics[index], setUpRepeat(study)).show();
    };
    if (studies.length > 1) {
        const titles = studies.map(({ sweep }) => menuTitle(sweep));
        byId("report").prepend(
            html("nav", { class: "fields" }, html("label", {}, `${studies.length} studies`, dropdown(titles, show))),
        );
    }
    show(0);
});

/** @param {Sweep} sweep */
function menuTitle(sweep) {
    const title = sweep.title ? `${sweep.name}: ${sweep.title}` : sweep.name;
    return problemCount(sweep) > 0 ? `${title} (has problems)` : title;
}

/**
 * @param {RunCounts} runs
 * @returns {Pick<Summary, "status" | "verdict">}
 */
function sweepVerdict({ planned, finished, violated, crashed, inconclusive = 0 }) {
    const problems = [];
    if (violated > 0) problems.push(`${pluralize(violated, "run")} broke a check`);
    if (crashed > 0) problems.push(`${pluralize(crashed, "run")} crashed`);
    if (problems.length > 0) return { status: "error", verdict: problems.join(", ") };
    if (finished < planned) return { status: "warning", verdict: "Not finished" };
    if (inconclusive > 0) {
        const runs = pluralize(inconclusive, "run");
        return { status: "warning", verdict: `No check failed, but a check judged too little in ${runs}` };
    }
    return { status: "success", verdict: "No check failed" };
}

/** @param {Sweep} sweep */
function problemCount({ runs }) {
    return runs.violated + runs.crashed;
}

/**
 * @param {Sweep} sweep
 * @returns {Summary}
 */
function sweepSummary(sweep) {
    const { planned, finished } = sweep.runs;
    const size = `${pluralize(sweep.cells.length, "cell")} of ${pluralize(sweep.seeds.length, "seed")}`;
    const varied = sweep.keys.length > 0 ? `, varying ${new Intl.ListFormat("en-GB").format(sweep.keys)}` : "";
    return {
        about: [`wsnemu ${sweep.tool_version}`, `sweep ${sweep.name}`],
        title: sweep.title ?? sweep.name,
        ...sweepVerdict(sweep.runs),
        detail: `${formatExact(finished)} of ${pluralize(planned, "run")} finished: ${size}${varied}.`,
        tiles: [],
        warnings: sweep.warnings,
    };
}

/**
 * Rewrites a command that is relative to a study's folder, so that it works from the report's folder.
 * @param {string} command
 * @param {Study} study
 */
function fromReport(command, { folder }) {
    return command.replace(/cells\/\S+/, (file) =>
        /^[\w./-]*$/.test(folder) ? folder + file : `'${(folder + file).replaceAll("'", "'\\''")}'`,
    );
}

/** @param {Study} study */
function showProblems(study) {
    const items = study.sweep.problems.map(({ cell, seed, status, message, repeat }) =>
        html(
            "li",
            {},
            html("b", {}, `Cell ${cell}, seed ${seed}, ${status}: `),
            message,
            commandLine(fromReport(repeat, study)),
        ),
    );
    const rest = items.splice(MAX_PROBLEMS_ON_TOP);
    const more =
        rest.length > 0 &&
        html("details", {}, html("summary", {}, `${formatExact(rest.length)} more`), html("ol", {}, ...rest));
    setChildren(byId("problems"), [html("ol", {}, ...items), more]).hidden = items.length === 0;
}

/**
 * Shows each chart in an img element, so that no script in its file can run.
 * @param {Study} study
 */
function showGallery({ sweep, images }) {
    const figures = sweep.figures.map(({ file, title }, i) => {
        const source = `data:image/svg+xml;base64,${images[i]}`;
        const save = html("a", { href: source, download: file.replace(/.*\//, "") }, file);
        return html(
            "figure",
            { class: "card" },
            html("img", { src: source, alt: title }),
            html("figcaption", {}, "Save ", save),
        );
    });
    setChildren(byId("gallery"), figures).hidden = figures.length === 0;
}

/**
 * Sets up the menus that give a run's command, and returns a function that selects a cell by index.
 * @param {Study} study
 * @returns {(index: number) => void}
 */
function setUpRepeat(study) {
    const { cells, seeds } = study.sweep;
    const cellMenu = typedById("repeat-cell", HTMLSelectElement);
    const seedMenu = typedById("repeat-seed", HTMLSelectElement);
    const show = () =>
        setChildren(byId("repeat-command"), [
            commandLine(fromReport(cells[cellMenu.selectedIndex].repeat.replace("SEED", seedMenu.value), study)),
        ]);
    setChildren(
        cellMenu,
        cells.map(({ cell, captions }) => new Option([cell, ...captions].join(" · "))),
    ).onchange = show;
    setChildren(
        seedMenu,
        seeds.map((seed) => new Option(`${seed}`)),
    ).onchange = show;
    show();
    return (index) => {
        cellMenu.selectedIndex = index;
        show();
        seedMenu.focus();
    };
}
