/**
 * A bench reads batches of rows on standard input: a header word with the number of rows, then the rows. It answers each
 * on standard output with `MARKER` and the outputs. Whatever else stands there was printed by the design.
 */
export const MARKER = '<gxb-cosim rows>';

/** Rows in a batch, at most. The time-out applies to each batch, so it need not grow with the run. */
export const BATCH_ROWS = 2048;

/** In the header: start from power-up. */
export const POWER_UP = 1 << 16;

/** A design with no period has this many of its own time units a row, in case it is written with delays. */
const SETTLING_PERIOD = 2000;

/** The time before and after a row's rising edges. */
export function rowTimes(period = SETTLING_PERIOD): { low: number; high: number } {
  return { low: Math.floor(period / 2), high: Math.ceil(period / 2) };
}

export const BENCH_MODULE = 'gxb_cosim_bench';
