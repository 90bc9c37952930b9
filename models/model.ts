/** The one interface through which the harness sees every model. */

export type ParameterValue = string | number;
export type ParameterValues = Readonly<Record<string, ParameterValue>>;

/** Where a fact comes from: the user guide, a standard or sibling device, or this project. */
export type Trust = 'documented' | 'borrowed' | 'chosen';

export interface Parameter {
  readonly name: string;
  readonly type: 'string' | 'number';
  /** Absent if the parameter is required. A function derives it from the parameters declared before it. */
  readonly default?: ParameterValue | ((earlier: ParameterValues) => ParameterValue);
  /** The legal values, where they can be listed. */
  readonly values?: readonly ParameterValue[];
  readonly description: string;
  readonly source?: string;
}

/** How to show a value: a 10-bit code group, or a byte whose control flag is in another port. */
export type Display = { readonly as: 'code' } | { readonly as: 'byte'; readonly ctrl: string };

export interface Port {
  readonly name: string;
  readonly direction: 'input' | 'output';
  /** Bits in all. A port is `slices` equal parts of at most 32 bits, one a channel, slice 0 lowest. */
  readonly width: number;
  readonly slices: number;
  /** Index of slice 0 in `Model.pins`. */
  readonly pin: number;
  /** A `state` output shows an internal register; the Verilog twin has no such port. */
  readonly kind: 'clock' | 'reset' | 'data' | 'state';
  /**
   * The clock port that samples this one; without one it is compared at every change.
   * Slice n belongs to the clock's slice `floor(n / slicesPerClock)`.
   */
  readonly clock?: string;
  readonly slicesPerClock?: number;
  /** For a clock input of a word-level model: it rises in every `divide`-th cycle of a plain run. Default 1. */
  readonly divide?: number;
  /** What each slice of an unconnected input reads as. Default 0. */
  readonly open?: number;
  /** The port plays no part in this configuration. */
  readonly unused?: boolean;
  /** Names of the values of a `state` output. */
  readonly labels?: readonly string[];
  readonly display?: Display;
  readonly description: string;
}

/**
 * A running model. One instant is: put 1 in each clock input that rises and 0 in the others, leave the other inputs
 * as they were just before, and call `step`. Then store the inputs that changed in that instant, and call `settle`.
 * Output pins, clock outputs included, hold their level after either call.
 */
export interface Model {
  readonly ports: readonly Port[];
  /** One entry for each slice of each port. */
  readonly pins: Int32Array;
  /** Doubtful configuration, and misuse seen so far. Each is listed once. */
  readonly warnings: readonly string[];
  /** Facts about the configuration that a report should repeat. */
  readonly notes?: readonly string[];
  /** `time` is in ticks, and only a timed model reads it. */
  step(time: number): void;
  /** Present if inputs can act without a clock edge. */
  settle?(time: number): void;
  /** Present on a timed model: when `step` is next due even if no clock input rises (Infinity for never). */
  nextEventTime?(): number;
  /** Whether this input pin has no effect at present, so that an unknown value on it is harmless. */
  ignores?(pin: number): boolean;
}

export interface ModelOptions {
  /** Ticks in a picosecond: 1 unless the simulation's precision is finer. */
  readonly ticksPerPs?: number;
}

export interface ModelDefinition {
  readonly name: string;
  /** The Verilog module with the same ports and parameters. */
  readonly module: string;
  readonly description: string;
  readonly parameters: readonly Parameter[];
  /** Builds the model in its power-up state. Throws `ParameterError` for an unknown or illegal parameter. */
  create(parameters?: ParameterValues, options?: ModelOptions): Model;
}

export class ParameterError extends Error {
  override readonly name = 'ParameterError';
}
