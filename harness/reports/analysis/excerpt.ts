export interface Cell {
  readonly text: string;
  /** The comparison failed here, in this lane. */
  readonly wrong: boolean;
}

export interface Row {
  readonly name: string;
  /** An `output` is a compared signal with no mismatch in the excerpt. */
  readonly kind: 'input' | 'expected' | 'actual' | 'output' | 'state';
  readonly isBit: boolean;
  readonly cells: readonly Cell[];
}

/** The moments around the first mismatch, as a table: a row for each lane of a signal, a column for each moment. */
export interface Excerpt {
  /** The clock whose cycles are the columns. Without one, each column is a change of the failing signal. */
  readonly clock?: { readonly name: string; readonly edge: 'rising' | 'falling' };
  /** Cycle numbers, or times. */
  readonly headings: readonly string[];
  readonly firstMismatchColumn: number;
  /** Within each kind the most telling rows come first. An `expected` row is followed by its `actual` row. */
  readonly rows: readonly Row[];
}

export function isSteady(cells: readonly Cell[]): boolean {
  return cells.every(({ text }) => text === cells[0].text);
}
