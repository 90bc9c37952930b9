import type { Port } from '../../models/model.js';
import { Rows } from '../benches/index.js';
import { ColumnDriver } from './cells.js';
import { writeField } from './field-bits.js';
import type { Schedule } from './schedule.js';

/** No input connected, and every clock at its own rate. */
function plainRun(ports: readonly Port[], count: number): Rows {
  const rows = new Rows(ports, count);
  for (const { name, direction, kind, open = 0, divide = 1 } of ports) {
    if (direction === 'output') continue;
    if (kind !== 'clock') rows.fill(name, open);
    else for (let row = 0; row < count; row += divide) rows.fill(name, 1, row, row + 1);
  }
  return rows;
}

/** The inputs of every cycle. The run goes on past the table, with the last inputs held, until all outputs are due. */
export function stimulusOf({ columns, cycles }: Schedule, ports: readonly Port[]): Rows {
  const tail = Math.max(0, ...columns.map(({ latency }) => latency));
  const rows = plainRun(ports, cycles.length + tail);
  columns.forEach((column, at) => {
    const { role, fields, flags, width, latency } = column;
    if (role === 'output') return;
    const driver = new ColumnDriver(column);
    const end = role === 'clock' ? cycles.length + latency : rows.count;
    for (let row = latency; row < end; row++) {
      const value = driver.next(cycles[Math.min(row - latency, cycles.length - 1)].cells[at]);
      if (value === undefined) continue;
      for (const field of fields) writeField(rows.values, row * rows.stride, field, value);
      if (flags) writeField(rows.values, row * rows.stride, flags, value >> BigInt(width));
    }
  });
  return rows;
}
