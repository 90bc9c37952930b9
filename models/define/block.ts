/** Gives a block the model interface, so that vectors, bindings and the fuzzer can run it alone. */

import type { Model, ModelDefinition, Parameter, ParameterValues } from '../model.js';
import { resolveParameters } from './parameters.js';
import { PortTable, type PortOptions } from './port-table.js';

/** Gives the value of one slice of a port. */
export type Reader = (slice?: number) => number;
type Source = (slice: number) => number;

export class BlockPorts {
  private readonly table = new PortTable();
  private readonly sources: { readonly pin: number; readonly slice: number; readonly source: Source }[] = [];
  private pins: Int32Array = new Int32Array(0);

  /** The reader gives 1 in an instant in which the clock rises. */
  clock(name: string, description: string, slices = 1): Reader {
    return this.input(name, 1, description, { kind: 'clock', clock: undefined, slices });
  }

  input(name: string, bits: number, description: string, options: PortOptions = {}): Reader {
    const pin = this.table.add('input', name, bits, description, this.onClock(options));
    const mask = -1 >>> (32 - bits);
    return (slice = 0) => this.pins[pin + slice] & mask;
  }

  output(name: string, bits: number, description: string, source: Source, options: PortOptions = {}): void {
    this.drive(this.table.add('output', name, bits, description, this.onClock(options)), source, options);
  }

  state(name: string, labels: readonly string[], description: string, source: Source, options: PortOptions = {}): void {
    this.drive(this.table.addState(name, labels, description, this.onClock(options)), source, options);
  }

  /** Declares `clk` and a synchronous `reset`. The result finishes the model, once the other ports are declared. */
  synchronous(block: { reset(): void }): (edge: () => void) => Model {
    const clk = this.clock('clk', 'Word clock');
    const reset = this.input('reset', 1, 'Synchronous, active high', { kind: 'reset' });
    return (edge) =>
      this.model(() => {
        if (!clk()) return;
        if (reset()) block.reset();
        else edge();
      });
  }

  model(step: () => void, settle?: () => void): Model {
    const pins = (this.pins = this.table.createPins());
    const show = (): void => {
      for (const { pin, slice, source } of this.sources) pins[pin + slice] = source(slice);
    };
    const thenShow = (action: () => void) => (): void => {
      action();
      show();
    };
    show();
    return { ports: this.table.ports, pins, warnings: [], step: thenShow(step), settle: settle && thenShow(settle) };
  }

  private onClock(options: PortOptions): PortOptions {
    return { clock: 'clk', slicesPerClock: options.slices, ...options };
  }

  private drive(pin: number, source: Source, { slices = 1 }: PortOptions): void {
    for (let slice = 0; slice < slices; slice++) this.sources.push({ pin, slice, source });
  }
}

interface BlockSpec {
  readonly name: string;
  /** `gxb_` and the name, unless given. */
  readonly module?: string;
  readonly description: string;
  readonly parameters?: readonly Parameter[];
  build(ports: BlockPorts, values: ParameterValues): Model;
}

export function defineBlock(spec: BlockSpec): ModelDefinition {
  const { name, module = `gxb_${name}`, description, parameters = [] } = spec;
  return {
    name,
    module,
    description,
    parameters,
    create: (given) => spec.build(new BlockPorts(), resolveParameters(name, parameters, given)),
  };
}
