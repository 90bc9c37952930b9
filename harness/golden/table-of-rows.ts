import type { Port } from '../../models/model.js';
import { DONT_CARE, REPEAT_COLUMN, type Row, type Vector } from './vector.js';

/** What a `repeat` column has to save to be worth its place. */
const FEWEST_ROWS_SAVED = 4;

interface RowsOfPins {
  /** The columns: inputs, clocks if they do not follow the plain run, and outputs. */
  readonly ports: readonly Port[];
  readonly rows: number;
  /** A pin's value in a row: an input before the edge, 1 for a clock that rises, an output after the edge. */
  value(row: number, pin: number): number;
  /** The bits of an output pin that may have any value. One such bit makes the whole slice a don't-care. */
  dontCare?(row: number, pin: number): number;
}

export function hexCell(value: number | bigint, width: number): string {
  return (typeof value === 'number' ? value >>> 0 : value)
    .toString(16)
    .toUpperCase()
    .padStart(Math.ceil(width / 4), '0');
}

/** Groups neighbours that are equal. */
export function runsOf<T>(items: readonly T[]): { item: T; count: number }[] {
  const runs: { item: T; count: number; key: string }[] = [];
  for (const item of items) {
    const key = JSON.stringify(item);
    const last = runs.at(-1);
    if (last?.key === key) last.count++;
    else runs.push({ item, count: 1, key });
  }
  return runs;
}

/** A table in which runs of equal rows are one row with a repeat count, if that pays. */
function foldRows(columns: readonly string[], rows: readonly Row[]): Pick<Vector, 'columns' | 'body'> {
  const runs = runsOf(rows);
  if (rows.length - runs.length < FEWEST_ROWS_SAVED) return { columns, body: rows };
  return {
    columns: [REPEAT_COLUMN, ...columns],
    body: runs.map(({ item, count }) => ({ ...item, cells: [String(count), ...item.cells] })),
  };
}

/** The table of a vector from a model's pins, with a column for each slice. Spread it beside a header. */
export function tableOfRows(source: RowsOfPins): Pick<Vector, 'columns' | 'body'> {
  const slices = source.ports.flatMap(({ name, pin, slices: count, width: total }) => {
    const width = total / count;
    const range = (n: number): string => (width === 1 ? `[${n}]` : `[${(n + 1) * width - 1}:${n * width}]`);
    return Array.from({ length: count }, (_, n) => ({ name: count > 1 ? name + range(n) : name, pin: pin + n, width }));
  });
  const rows = Array.from({ length: source.rows }, (_, row) =>
    slices.map(({ pin, width }) => (source.dontCare?.(row, pin) ? DONT_CARE : hexCell(source.value(row, pin), width))),
  );
  return foldRows(
    slices.map(({ name }) => name),
    rows.map((cells) => ({ kind: 'row', cells })),
  );
}
