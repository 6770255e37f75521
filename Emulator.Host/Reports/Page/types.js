// Types of the data embedded in a page. The C# records Timeline, RunResult, HuntResult and SweepResult document the
// fields. A sensor is identified by its index in `TimelineData.sensors`.

/**
 * @typedef {object} TimelineData
 * @property {boolean} is_in_joules
 * @property {number} coverage
 * @property {number} interval_s
 * @property {boolean} [collects]
 * @property {number} [bound]
 * @property {number} horizons
 * @property {string[]} thinning
 * @property {SensorColumns} sensors
 * @property {Snapshot[]} moments
 * @property {Backbone[]} backbones
 * @property {(number | null)[]} judged_backbones
 * @property {LinkRows[]} links
 * @property {Sample[]} samples
 * @property {DeliverySpan[]} delivery
 * @property {number[]} builds
 * @property {SensorList[]} [build_relays]
 * @property {[latencyS: number, share: number][]} [latency_cdf]
 * @property {TimelineFault[]} faults
 * @property {TimelineEvent[]} events
 * @property {FrameTrace} [trace]
 */

/**
 * @typedef {object} SensorColumns
 * @property {string[]} ids
 * @property {number} source
 * @property {Positions} start
 * @property {number[]} [z]
 * @property {boolean} is_layout
 * @property {number} [range]
 * @property {(number | null)[]} died_s
 * @property {number[]} [data_sent]
 * @property {number[]} [control_sent]
 * @property {number[]} [delivered]
 * @property {number[]} [missed]
 */

/**
 * @typedef {object} Sample
 * @property {number} time_s
 * @property {number} broadcasts
 * @property {number} alive
 * @property {number} up
 * @property {number} relays
 * @property {number} [lowest_energy]
 * @property {number} [mean_energy]
 * @property {number} data_sent
 * @property {number} control_sent
 */

/**
 * @typedef {object} TimelineFault
 * @property {number} number
 * @property {number} [occurrence]
 * @property {string} kind
 * @property {number} start_s
 * @property {number} [end_s]
 * @property {number} hit
 * @property {number[]} sensors
 * @property {{x: number, y: number, radius: number}} [jam]
 * @property {{x?: number, y?: number}} [split]
 * @property {number[][]} [cut]
 * @property {string} [amount]
 */

/** @typedef {{x: number[], y: number[]}} Positions */

/**
 * @typedef {object} Snapshot
 * @property {number} time_s
 * @property {number[]} energy
 * @property {string} states
 * @property {Positions} [places]
 * @property {number} [backbone]
 * @property {number} [links]
 */

/** @typedef {{since_s: number, relays: number[], parents: number[]}} Backbone */
/** @typedef {{both_ways: number[][], one_way: number[][]}} LinkRows */
/**
 * @typedef {object} DeliverySpan
 * @property {number} first
 * @property {number} last
 * @property {number} wanted
 * @property {number} reached
 * @property {number} [worst]
 * @property {number} [start_s]
 */

/** @typedef {{count: number, sensors: number[]}} SensorList */
/** @typedef {{frames: TracedFrame[], roles: DeclaredRole[]}} FrameTrace */

/**
 * @typedef {object} TimelineEvent
 * @property {number} time_s
 * @property {string} event
 * @property {number} named
 * @property {number[]} sensors
 * @property {string} [message]
 * @property {SensorList} [blockers]
 */

/**
 * @typedef {object} TracedFrame
 * @property {number} time_us
 * @property {number} sender
 * @property {string} kind
 * @property {number} bytes
 * @property {string} content
 * @property {number[]} receivers
 * @property {number[]} [lost]
 * @property {number[]} [collided]
 */

/** @typedef {{time_us: number, sensor?: number, is_relay: boolean, parent: number}} DeclaredRole */

/**
 * @typedef {object} RunResult
 * @property {string} tool_version
 * @property {string} digest
 * @property {number | string} seed
 * @property {string} protocol
 * @property {string | null} [protocol_assembly]
 * @property {string} ended
 * @property {number} virtual_time_s
 * @property {{nodes: number, links: number, unreachable: number}} topology
 * @property {BroadcastTotals} broadcasts
 * @property {{by_kind?: Record<string, KindTotals>}} frames
 * @property {{sent: number, delivery_ratio: number | null, latency_s: Distribution, hops: Distribution}} [readings]
 * @property {{served: number, first_death: number | null, partition: number | null}} lifetime
 * @property {{builds: number, mean_size: number | null} | null} backbone
 * @property {{initial: number, spent: number}} energy
 * @property {Recovery[]} recovery
 * @property {FaultCosts | null} [recovery_total]
 * @property {string[]} [inconclusive_checks]
 * @property {CheckCounts} judged
 * @property {Violation[]} violations
 * @property {string[]} warnings
 */

/**
 * @typedef {object} BroadcastTotals
 * @property {number} sent
 * @property {number} complete
 * @property {number | null} delivery_ratio
 * @property {number | null} mean_latency_s
 * @property {Distribution} [latency_s]
 * @property {Distribution} [hops]
 */

/** @typedef {{mean: number, p50: number, p95: number, p99: number, max: number}} Distribution */
/** @typedef {{sent: number, bytes: number, heard: number, energy: number}} KindTotals */

/**
 * @typedef {object} FaultCosts
 * @property {number} sensors_cut_off
 * @property {number} deliveries_missed
 * @property {number | null} extra_control_frames
 * @property {number | null} extra_deliveries_missed
 */

/**
 * A result of version 0.1.0 has only `fault`, `time_s` and `broadcasts_missed`.
 * @typedef {FaultCosts & FaultTimes & {occurrence?: number}} Recovery
 */

/**
 * @typedef {object} FaultTimes
 * @property {number} fault
 * @property {number} [occurrence]
 * @property {number | null} time_s
 * @property {number} broadcasts_missed
 * @property {number} broadcasts_cut_off
 * @property {number | null} recovered_at_s
 */

/** @typedef {{backbones: number, broadcasts: number}} CheckCounts */
/** @typedef {{check: string, time_s: number, sensors: string[], message: string}} Violation */

/**
 * @typedef {object} HuntCase
 * @property {number | string} seed
 * @property {number} sensors
 * @property {number} faults
 * @property {number} broadcasts
 * @property {Violation} violation
 */

/**
 * @typedef {object} HuntResult
 * @property {string} tool_version
 * @property {number} runs
 * @property {boolean} interrupted
 * @property {CheckCounts} judged
 * @property {boolean} [collects]
 * @property {HuntCase | null} failure
 * @property {HuntCase | null} minimal
 * @property {string} [protocol]
 * @property {Record<string, string>} [settings]
 */

/**
 * @typedef {object} Sweep
 * @property {string} tool_version
 * @property {string} name
 * @property {string | null} title
 * @property {string[]} keys
 * @property {(number | string)[]} seeds
 * @property {RunCounts} runs
 * @property {Cell[]} cells
 * @property {string[]} headline
 * @property {Record<string, string>} labels
 * @property {{file: string, title: string}[]} figures
 * @property {{cell: number, seed: number | string, status: string, message: string, repeat: string}[]} problems
 * @property {string[]} warnings
 */

/**
 * @typedef {object} Statistic
 * @property {number} cell
 * @property {string} figure
 * @property {number} count
 * @property {number | null} mean
 * @property {number | null} sd
 * @property {number | null} ci_high
 * @property {number | null} min
 * @property {number | null} max
 * @property {number} censored
 */

/**
 * @typedef {{planned: number, finished: number, violated: number, crashed: number, inconclusive?: number}} RunCounts
 */

/**
 * @typedef {object} Cell
 * @property {number} cell
 * @property {Record<string, string>} values
 * @property {string[]} captions
 * @property {string} repeat
 * @property {number | null} baseline
 * @property {RunCounts} runs
 */

/** @typedef {{values: Record<string, (number | null)[][]>, t_quantiles: number[]}} RunValues */
/** @typedef {{summary: Statistic[], paired: Statistic[], runs: RunValues | null}} Statistics */
/**
 * A sweep, its charts in Base64, and its folder relative to the report.
 * @typedef {{sweep: Sweep, images: string[], folder: string}} Study
 */

/**
 * How the map colours sensors.
 * @typedef {object} ColourScale
 * @property {string} title
 * @property {string[]} ends The legend's labels.
 * @property {string} gradient The legend's colours, as CSS.
 * @property {(sensor: number) => number} shade From 0, the colour of an empty battery, to 1.
 * @property {(sensor: number) => number} fill How much of the symbol is filled.
 */

/**
 * What the map draws.
 * @typedef {object} Scene
 * @property {number} timeS
 * @property {Positions} positions
 * @property {number[]} energy
 * @property {Uint8Array} states
 * @property {Set<number>} relays
 * @property {number[]} parents Empty before the first backbone.
 * @property {LinkRows | undefined} links
 * @property {TimelineFault[]} faults The active faults.
 * @property {TracedFrame} [frame] The current frame, in the frame-by-frame view.
 * @property {Map<number, string>} [notes] A label for each sensor's last frame, in the frame-by-frame view.
 */

/**
 * The time and sensors that an event's link leads to.
 * @typedef {{timeS: number, sensors: number[], caption: string, backbone?: number}} LinkTarget
 */

export {};
