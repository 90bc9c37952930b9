import { numberPins, openBench, Rows, type Bench, type BenchPort } from '../benches/index.js';
import type { Simulator } from '../simulators/simulator.js';
import type { Column, Word } from './signals.js';
import { clockWire, inputPort, outputPort, TICK, WRAPPER_MODULE, wrapperText, type Wiring } from './wrapper.js';

/** Short, since a batch of cycles on one block takes a fraction of a second. */
export const DEFAULT_TIMEOUT_SECONDS = 20;

/** The user's module in its wrapper, built and ready to run. */
export class WiredRtl {
  private constructor(
    private readonly wiring: Wiring,
    private readonly ports: readonly BenchPort[],
    private readonly bench: Bench,
  ) {}

  static async open(simulator: Simulator, wiring: Wiring, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS): Promise<WiredRtl> {
    const { rtl, clocks, inputs, outputs } = wiring;
    const input = { direction: 'input', slices: 1, kind: 'data' } as const;
    const output = { ...input, direction: 'output' } as const;
    const ports = numberPins([
      ...[TICK, ...clocks.map(clockWire)].map((name) => ({ ...input, name, width: 1, kind: 'clock' as const })),
      ...inputs.map(({ name, width }) => ({ ...input, name: inputPort(name), width })),
      ...[...outputs].map(([name, bits]) => ({ ...output, name: outputPort(name), width: bits.length })),
    ]);
    const generated = { [`${WRAPPER_MODULE}.v`]: wrapperText(wiring) };
    const design = { ...rtl, parameters: {}, module: WRAPPER_MODULE, ports, generated, sample: 'before' } as const;
    const bench = await openBench(simulator, design, { name: rtl.top, cwd: rtl.folder, timeoutSeconds });
    return new WiredRtl(wiring, ports, bench);
  }

  /**
   * Runs from power-up, and gives each output as it is just before each cycle's edge. A clock rises unless the cycle
   * gives it 0.
   */
  async run(cycles: readonly Word[]): Promise<Map<string, Column>> {
    const { clocks, inputs, outputs } = this.wiring;
    // A cycle's inputs are launched in one row, and clocked and observed in the next.
    const rows = new Rows(this.ports, cycles.length + 1);
    rows.fill(TICK, 1);
    for (const name of clocks) {
      const pin = rows.pin(clockWire(name));
      cycles.forEach((cycle, index) => rows.set(index + 1, pin, cycle[name] ?? 1));
    }
    for (const { name } of inputs) {
      const pin = rows.pin(inputPort(name));
      cycles.forEach((cycle, index) => rows.set(index, pin, cycle[name] ?? 0));
    }
    const { values, unknown, stride } = await this.bench.run(rows);
    const columns = new Map<string, Column>();
    for (const name of outputs.keys()) {
      const column = { values: new Uint32Array(cycles.length), unknown: new Uint32Array(cycles.length) };
      for (let index = 0, at = stride + rows.pin(outputPort(name)); index < cycles.length; index++, at += stride) {
        column.values[index] = values[at];
        if (unknown) column.unknown[index] = unknown[at];
      }
      columns.set(name, column);
    }
    return columns;
  }

  close(): Promise<void> {
    return this.bench.close();
  }
}
