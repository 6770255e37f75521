/** @import { RunResult } from "./types.js" */

/** @type {Record<string, string>} What each kind of frame of the built-in protocols is for. */
const BUILT_IN_KINDS = {
    accept: "Answers a help, so a new backbone would reach the sender.",
    ack: "Acknowledges a child's done.",
    ask: "Asks neighbours to send overdue election frames again.",
    beacon: "Announces the sender's parent and its cost to the sink.",
    claim: "Says that the sender will relay, unless a neighbour can do so at less cost.",
    connect: "Names the sender's parent.",
    "ctp-data": "Carries a reading to the sender's parent.",
    data: "Carries a broadcast.",
    decline: "Tells a neighbour that their link will not be used.",
    done: "Tells the parent that the sender's subtree has finished the election.",
    fallback: "Names the last member that can serve the sender, before pruning.",
    hello: "Makes the sender known to its neighbours when an election begins.",
    help: "Tells a stranded sensor that the backbone reaches the sender.",
    keep: "Tells a relay that wants to retire that the sender still needs it.",
    "link-report": "Lists the sensors that the sender hears, and how well.",
    links: "Lists the sender's neighbours.",
    member: "Says whether the sender is somebody's parent.",
    mis: "Says whether the sender is in the maximal independent set.",
    missing: "Says that broadcasts have stopped coming.",
    "mpl-control": "Lists the broadcasts that the sender has.",
    "mpl-data": "Carries a broadcast.",
    offer: "Tells a neighbour that it is its turn to choose a connector.",
    pending: "Answers an ask: the sender has not reached that step yet.",
    probe: "Lets neighbours estimate the link from the sender.",
    prune: "Says that the sender will not relay.",
    pulse: "Shows that the backbone works while there is no broadcast.",
    rank: "Gives the sender's layer and its priority in the election.",
    "rebuild-due": "Asks the source for a new backbone.",
    reply: "Answers a solicit when there is no broadcast to send again.",
    request: "Asks the relays in range to send missed broadcasts again.",
    selection: "Lists the sender's multipoint relays.",
    settled: "Tells everyone that the election has settled.",
    solicit: "Asks neighbours for an overdue broadcast, and perhaps to relay from now on.",
    stay: "Says that the sender will relay.",
    "tree-data": "Carries a reading up the tree.",
    "tree-due": "Asks the source for a new tree.",
    unranked: "Answers an ask: the sender has no layer yet.",
    "weak-ask": "Asks for overdue election frames over a weak link.",
    withdraw: "Says that the sender leaves the election.",
};

/**
 * Says what a kind of frame is for. A user's protocol may give the same names other meanings, so it gets none.
 * @param {string} kind
 * @param {RunResult} result
 */
export function explainKind(kind, { protocol_assembly }) {
    if (kind === "mac-ack") return "The MAC's acknowledgement of an addressed frame.";
    return !protocol_assembly && Object.hasOwn(BUILT_IN_KINDS, kind) ? BUILT_IN_KINDS[kind] : "";
}
