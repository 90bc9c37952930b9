import type { Executable, Simulator } from '../simulators/simulator.js';
import type { BenchDesign } from './bench-design.js';
import { BenchProcess } from './bench-process.js';
import { icarusBench } from './icarus-bench.js';
import { RowFormat } from './packing.js';
import { BATCH_ROWS, POWER_UP } from './protocol.js';
import type { Rows } from './rows.js';
import { verilatorBench } from './verilator-bench.js';

const DEFAULT_TIMEOUT_SECONDS = 60;

export interface BenchOptions {
  /** How long the design may take over one batch of rows. */
  readonly timeoutSeconds?: number;
  /** What messages call the design. By default its module's name. */
  readonly name?: string;
  /** Where the design's own relative paths lead, as in `$readmemh`. */
  readonly cwd?: string;
}

/** Builds the design once, for any number of runs. */
export async function openBench(simulator: Simulator, design: BenchDesign, options: BenchOptions = {}): Promise<Bench> {
  const format = new RowFormat(design.ports);
  const icarus = simulator.name === 'icarus';
  const executable = await simulator.build((icarus ? icarusBench : verilatorBench)(design, format));
  return new Bench(executable, format, icarus, { ...options, name: options.name ?? design.module });
}

/**
 * Every run starts from power-up, since a reset does not reach every register. Verilator's process is kept, and makes
 * a new instance of the design. Icarus cannot, so each run loads the compiled design in a process of its own.
 */
export class Bench {
  private readonly processes = new Set<BenchProcess>();
  private kept?: BenchProcess;

  constructor(
    readonly executable: Executable,
    private readonly format: RowFormat,
    private readonly icarus: boolean,
    private readonly options: BenchOptions & { readonly name: string },
  ) {}

  /** Returns a copy of the rows with the outputs filled in. Runs may overlap. */
  async run(rows: Rows): Promise<Rows> {
    const { format, icarus } = this;
    const process = this.kept && !this.kept.failure ? this.kept : this.start();
    if (!icarus) this.kept = process;
    const rowBytes = format.outputs.words * (icarus ? 8 : 4);
    const replies = this.batches(rows).map(({ count, bytes }) => process.exchange(bytes, count * rowBytes));
    const result = rows.copy();
    result.unknown = undefined;
    try {
      const batches = await Promise.all(replies);
      batches.forEach((words, index) => format.unpackOutputs(words, icarus, result, index * BATCH_ROWS));
      return result;
    } finally {
      if (icarus) void process.stop();
    }
  }

  /** What a run sends to the executable's standard input. */
  batches(rows: Rows): { count: number; bytes: Buffer }[] {
    return Array.from({ length: Math.ceil(rows.count / BATCH_ROWS) }, (_, index) => {
      const count = Math.min(BATCH_ROWS, rows.count - index * BATCH_ROWS);
      const header = Buffer.alloc(4);
      header.writeInt32LE(count | (index === 0 ? POWER_UP : 0));
      const parts = [header, this.format.packInputs(rows, index * BATCH_ROWS, count)];
      return { count, bytes: Buffer.concat(this.icarus ? parts.map((part) => part.reverse()) : parts) };
    });
  }

  async close(): Promise<void> {
    await Promise.all([...this.processes].map((process) => process.stop()));
  }

  private start(): BenchProcess {
    const { name, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS, cwd } = this.options;
    const process = new BenchProcess(this.executable, name, timeoutSeconds, cwd);
    this.processes.add(process);
    void process.ended.then(() => this.processes.delete(process));
    return process;
  }
}
