import { CELLS_PER_WORD } from './header.js';
import type { Selection } from './nets.js';
import type { Time } from './time.js';
import { Cursor, type Trace } from './trace.js';
import { Values } from './values.js';

export type Edge = 'rising' | 'falling';

/**
 * Finds a clock's edges one step ahead of a cursor, while the cursor still holds what a flip-flop would see.
 * An edge goes from one known level to the other, if need be through x or z; a clock's first level is not an edge.
 */
export class EdgeFinder {
  /** Edges found so far. */
  count = 0;
  private readonly cell: number;
  private readonly activeLevel: number;
  private level = -1;
  /** The clock's word alone, as it will be after the step. */
  private readonly ahead = new Values([{ type: 'bits', width: 32, cell: 0, literal: false }]);
  private readonly clockAhead: Selection;

  constructor(clock: Selection, edge: Edge) {
    this.cell = clock.pieces[0].cell;
    this.activeLevel = edge === 'rising' ? 1 : 0;
    this.clockAhead = { ...clock, pieces: [{ ...clock.pieces[0], cell: 0 }] };
  }

  /** Whether the cursor's next step holds an edge. Call it once before each `advance`. */
  precedesEdge(cursor: Cursor): boolean {
    const { records } = cursor.batch;
    const { cell } = this;
    let touched = false;
    for (let at = cursor.to, end = cursor.nextEnd; at < end; at += 2) {
      const plane = records[at] - cell;
      if (plane >>> 0 >= CELLS_PER_WORD) continue;
      this.ahead.cells[plane] = records[at + 1];
      touched = true;
    }
    if (!touched) return false;
    const level = this.ahead.level(this.clockAhead);
    if (level < 0) return false;
    const isEdge = level === this.activeLevel && this.level === 1 - level;
    this.level = level;
    if (isEdge) this.count++;
    return isEdge;
  }
}

/** Calls `onCycle` with the values just before each edge of a clock, and closes the trace. Returns the cycle count. */
export async function sampleOnClock(
  trace: Trace,
  clock: Selection,
  edge: Edge,
  onCycle: (values: Values, cycle: number, time: Time) => void,
): Promise<number> {
  const cursor = new Cursor(trace);
  const edges = new EdgeFinder(clock, edge);
  try {
    while (cursor.ready || (await cursor.fill())) {
      if (edges.precedesEdge(cursor)) onCycle(cursor.values, edges.count - 1, cursor.nextTime);
      cursor.advance();
    }
  } finally {
    await trace.close();
  }
  return edges.count;
}
