import { codeName, CTRL, symbolName } from '../../models/coding/index.js';
import type { Rows } from '../benches/index.js';
import type { Column } from './columns.js';
import { readField } from './field-bits.js';
import { placeOf, type Schedule } from './schedule.js';
import { hexCell, runsOf } from './table-of-rows.js';
import { DONT_CARE, REPEAT_COLUMN, UNSTATED, vectorError, type Entry } from './vector.js';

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

/** The table with a run's outputs in its cells. Don't-cares and comments stay, and a repeat is split where they vary. */
export function recordTable({ vector, columns, cycles }: Schedule, run: Rows, free?: ArrayLike<number>): Entry[] {
  const repeatAt = placeOf(vector, REPEAT_COLUMN);
  let cycle = 0;
  const nextCells = (): string[] => {
    const { row, cells: parsed } = cycles[cycle];
    const cells = [...row.cells];
    columns.forEach((column, at) => {
      const { role, index, latency, fields, flags, name } = column;
      if (role !== 'output' || (parsed[at].values[0].length === 0 && cells[index] !== UNSTATED)) return;
      const from = (cycle + latency) * run.stride;
      const touches = (mask?: ArrayLike<number>): boolean =>
        mask !== undefined && fields.some((field) => readField(mask, from, field) !== 0n);
      const isFree = touches(free);
      // Recorded as a don't-care, an unknown value would pass for ever.
      if (!isFree && touches(run.unknown)) {
        throw vectorError(vector.path, row.line, `${name} is x or z in the simulation. Write x here if it may be.`);
      }
      const cell = isFree ? DONT_CARE : recordedCell(column, run.values, from);
      if (!cell) {
        const remedy = flags ? `Add a column for ${flags.name}.` : 'Give each port its own column.';
        throw vectorError(vector.path, row.line, `no one value says what ${name} shows. ${remedy}`);
      }
      cells[index] = cell;
    });
    cycle++;
    return cells;
  };
  const record = (entry: Entry): Entry[] => {
    if (entry.kind === 'comment') return [entry];
    if (entry.kind === 'loop') {
      const passes = Array.from({ length: entry.times }, () => entry.body.flatMap(record));
      const runs = runsOf(passes);
      if (runs.length === 1) return [{ ...entry, body: passes[0] }];
      const parts = runs.flatMap(({ item: body, count: times }): Entry[] =>
        times > 1 ? [{ kind: 'loop', times, body }] : body,
      );
      return entry.comment === undefined ? parts : [{ kind: 'comment', comment: entry.comment }, ...parts];
    }
    if (repeatAt < 0) return [{ ...entry, cells: nextCells() }];
    const rows = Array.from({ length: Number(cycles[cycle].row.cells[repeatAt]) }, nextCells);
    return runsOf(rows).map(({ item, count }, at) => ({
      kind: 'row',
      cells: item.with(repeatAt, String(count)),
      comment: at === 0 ? entry.comment : undefined,
    }));
  };
  return vector.body.flatMap(record);
}
