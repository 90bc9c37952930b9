import { LEVEL, parseDump, sampleOnClock, selectVariable, VcdWriter } from '../../vcd/index.js';
import { Rows } from '../benches/index.js';

const CLOCK = 'row_clock';

/** Writes a run as VCD, and returns what vcd-stream, a parser that is not ours, reads from it. */
export async function readBack(name: string, run: Rows): Promise<Rows> {
  const slices = run.ports.flatMap(({ name, pin, width, slices: count }) =>
    Array.from({ length: count }, (_, n) => ({
      scope: ['run'],
      name: `${name}_${n}`,
      width: width / count,
      pin: pin + n,
    })),
  );
  const chunks: Uint8Array[] = [];
  const signals = [...slices, { scope: ['run'], name: CLOCK, width: 1 }];
  const writer = new VcdWriter({ timescale: '1ns', signals }, (bytes) => chunks.push(Uint8Array.from(bytes)));
  for (let row = 0; row < run.count; row++) {
    writer.set(slices.length, 0);
    slices.forEach(({ pin }, signal) => writer.set(signal, run.get(row, pin)));
    writer.at(2 * row + 1);
    writer.set(slices.length, 1);
    writer.at(2 * row + 2);
  }
  writer.end();

  const trace = await parseDump(name, chunks, { reader: 'vcd-stream' });
  const { variables } = trace.header;
  const read = new Rows(run.ports, run.count);
  const count = await sampleOnClock(trace, selectVariable(variables[slices.length]), 'rising', ({ cells }, row) => {
    slices.forEach(({ pin }, signal) => read.set(row, pin, cells[variables[signal].signal.cell + LEVEL]));
  });
  if (count !== run.count) throw new Error(`vcd-stream read ${count} of the ${run.count} cycles of ${name}`);
  return read;
}
