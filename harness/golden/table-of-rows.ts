import type { Port } from '../../models/model.js';
import { DONT_CARE, REPEAT_COLUMN, type Comment, type Row, type Vector } from './vector.js';

export interface RowsOfPins {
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

/** Folds runs of equal rows into one, if that shortens the table by enough to pay for the `repeat` column. */
export function foldRows(columns: readonly string[], body: readonly (Row | Comment)[]): Pick<Vector, 'columns' | 'body'> {
  const runs: { entry: Row | Comment; count: number }[] = [];
  const continues = (above: Row | Comment, row: Row | Comment): boolean =>
    above.kind === 'row' && row.kind === 'row' && row.comment === undefined && row.cells.join() === above.cells.join();
  for (const entry of body) {
    const last = runs.at(-1);
    if (last && continues(last.entry, entry)) last.count++;
    else runs.push({ entry, count: 1 });
  }
  if (body.length - runs.length < 4) return { columns, body };
  return {
    columns: [REPEAT_COLUMN, ...columns],
    body: runs.map(({ entry, count }) => (entry.kind === 'row' ? { ...entry, cells: [`${count}`, ...entry.cells] } : entry)),
  };
}

/** The table of a vector from a model's pins, with a column for each slice. Spread it beside a header. */
export function tableOfRows(source: RowsOfPins): Pick<Vector, 'columns' | 'body'> {
  const slices = source.ports.flatMap(({ name, pin, slices: count, width: total }) => {
    const width = total / count;
    const range = (n: number): string => (width === 1 ? `[${n}]` : `[${(n + 1) * width - 1}:${n * width}]`);
    return Array.from({ length: count }, (_, n) => ({ name: count > 1 ? name + range(n) : name, pin: pin + n, width }));
  });
  const rows = Array.from({ length: source.rows }, (_, row): Row => {
    const cells = slices.map(({ pin, width }) =>
      source.dontCare?.(row, pin) ? DONT_CARE : hexCell(source.value(row, pin), width),
    );
    return { kind: 'row', cells };
  });
  return foldRows(
    slices.map(({ name }) => name),
    rows,
  );
}
