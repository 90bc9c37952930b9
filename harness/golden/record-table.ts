import { codeName, CTRL, symbolName } from '../../models/coding/index.js';
import type { Rows } from '../benches/index.js';
import type { Column } from './columns.js';
import { readField } from './field-bits.js';
import { placeOf, type Schedule } from './schedule.js';
import { foldRows, hexCell } from './table-of-rows.js';
import { DONT_CARE, REPEAT_COLUMN, UNSTATED, vectorError } from './vector.js';
import type { Comment, Entry, Row, Vector } from './vector.js';

/** What a run showed in a column, or undefined if no one cell can say it. */
function recordedCell({ fields, flags, holds, width }: Column, pins: Int32Array, from: number): string | undefined {
  const [value, ...others] = fields.map((field) => readField(pins, from, field));
  if (others.some((other) => other !== value)) return undefined;
  const name = holds === 'codes' && fields[0].port.display && width === 10 && codeName(Number(value));
  if (name) return name;
  const controls = flags ? readField(pins, from, flags) : 0n;
  const byte = Number(value & 0xffn);
  if (flags && width === 8) return symbolName(byte | (controls ? CTRL : 0));
  if (controls === 0n) return hexCell(value, width);
  const isUniform = controls === BigInt.asUintN(width / 8, -1n) && /^(..)\1*$/.test(hexCell(value, width));
  return isUniform ? symbolName(byte | CTRL) : undefined;
}

/** The comments between rows, by the line of the row that follows them. */
function commentsByLine(body: readonly Entry[]): Map<number | undefined, Comment[]> {
  const byLine = new Map<number | undefined, Comment[]>();
  let waiting: Comment[] = [];
  const visit = (entry: Entry): void => {
    if (entry.kind === 'row') {
      byLine.set(entry.line, waiting);
      waiting = [];
      return;
    }
    if (entry.comment !== undefined) waiting.push({ kind: 'comment', comment: entry.comment });
    if (entry.kind === 'loop') entry.body.forEach(visit);
  };
  body.forEach(visit);
  return byLine.set(undefined, waiting);
}

/** The table with a run's outputs in its cells. Don't-cares and comments stay; a `repeat` of several rows is unrolled. */
export function recordTable(schedule: Schedule, run: Rows, free?: ArrayLike<number>): Pick<Vector, 'columns' | 'body'> {
  const { vector, columns, cycles } = schedule;
  const repeatAt = placeOf(vector, REPEAT_COLUMN);
  const comments = commentsByLine(vector.body);
  const body: (Row | Comment)[] = [];
  cycles.forEach(({ row, cells: parsed }, cycle) => {
    const cells = [...row.cells];
    columns.forEach((column, at) => {
      const { role, index, latency, fields, name } = column;
      if (role !== 'output' || (parsed[at].values[0].length === 0 && cells[index] !== UNSTATED)) return;
      const from = (cycle + latency) * run.stride;
      const isFree = [free, run.unknown].some((mask) => mask && fields.some((field) => readField(mask, from, field)));
      const cell = isFree ? DONT_CARE : recordedCell(column, run.values, from);
      if (cell === undefined) {
        throw vectorError(vector.path, row.line, `no one value says what ${name} shows. Split the column.`);
      }
      cells[index] = cell;
    });
    const before = comments.get(row.line);
    comments.delete(row.line);
    const kept = cells.filter((_, index) => index !== repeatAt);
    body.push(...(before ?? []), { kind: 'row', cells: kept, comment: before && row.comment });
  });
  body.push(...(comments.get(undefined) ?? []));
  return foldRows(
    vector.columns.filter((_, index) => index !== repeatAt),
    body,
  );
}
