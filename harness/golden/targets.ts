import { dirname, isAbsolute, join } from 'node:path';
import type { Port } from '../../models/model.js';
import { openBench, runModel, twinDesign, type Bench, type Rows } from '../benches/index.js';
import { openBinding, type BindingRunner } from '../binding/index.js';
import type { CaseResult } from '../compare/result.js';
import { findSimulator } from '../simulators/find-simulator.js';
import type { Simulator, SimulatorName } from '../simulators/simulator.js';
import { runTimed } from './run-timed.js';
import { subjectOf, type Subject } from './subject.js';
import { vectorError, type VectorFile } from './vector.js';

export interface TargetOptions {
  /** Default `icarus`. */
  readonly simulator?: SimulatorName;
  /** By default a vector of a model runs on both. */
  readonly only?: 'model' | 'twin';
  readonly timeoutSeconds?: number;
}

export interface Run {
  readonly rows: Rows;
  /** Output bits that mean nothing, laid out like the rows' values. */
  readonly dontCare?: ArrayLike<number>;
}

/** Something that turns a vector's inputs into outputs, from power-up. */
export interface Target {
  readonly name: string;
  /** The flags of `golden` that choose it. */
  readonly flags: readonly string[];
  run(stimulus: Rows): Promise<Run>;
  /** Present if it has a reference of its own, for a table without outputs. */
  checkAlone?(name: string, stimulus: Rows): Promise<CaseResult>;
}

function modelTarget({ definition, parameters, period }: Subject): Target {
  return {
    name: 'model',
    flags: ['--only', 'model'],
    run(stimulus) {
      const model = definition.create(parameters);
      return Promise.resolve({ rows: period ? runTimed(model, stimulus, period) : runModel(model, stimulus) });
    },
  };
}

/** Finds what vectors run on. Each design is built once, however many vectors use it. */
export class Targets {
  private readonly benches = new Map<string, Promise<Bench>>();
  private readonly runners = new Map<string, Promise<BindingRunner>>();
  private readonly simulatorName: SimulatorName;
  private simulator?: Promise<Simulator>;

  constructor(private readonly options: TargetOptions) {
    this.simulatorName = options.simulator ?? 'icarus';
  }

  async of(vector: VectorFile): Promise<{ ports: readonly Port[]; all: Target[] }> {
    const { only } = this.options;
    if (vector.binding !== undefined) {
      if (only === 'model')
        throw vectorError(vector.path, undefined, 'a vector of a binding runs on the RTL alone, not with --only model');
      return this.rtl(isAbsolute(vector.binding) ? vector.binding : join(dirname(vector.path), vector.binding));
    }
    const subject = subjectOf(vector);
    const all = [...(only === 'twin' ? [] : [modelTarget(subject)]), ...(only === 'model' ? [] : [this.twin(subject)])];
    return { ports: subject.ports, all };
  }

  async close(): Promise<void> {
    await Promise.allSettled(
      [...this.benches.values(), ...this.runners.values()].map(async (each) => (await each).close()),
    );
  }

  private async rtl(binding: string): Promise<{ ports: readonly Port[]; all: Target[] }> {
    const opening = this.runners.get(binding) ?? openBinding(binding, this.options);
    this.runners.set(binding, opening);
    const runner = await opening;
    const target: Target = {
      name: this.simulatorName,
      flags: ['--sim', this.simulatorName],
      run: (stimulus) => runner.runRows(stimulus).then(({ actual, dontCare }) => ({ rows: actual, dontCare })),
      checkAlone: (name, stimulus) => runner.result(name, stimulus),
    };
    return { ports: runner.ports, all: [target] };
  }

  private twin({ definition, parameters, period }: Subject): Target {
    const key = JSON.stringify([definition.name, Object.entries(parameters).sort(), period]);
    const build = async (): Promise<Bench> => {
      const simulator = await (this.simulator ??= findSimulator(this.simulatorName));
      const { timeoutSeconds } = this.options;
      return openBench(simulator, { ...twinDesign(definition, parameters), period }, { timeoutSeconds });
    };
    return {
      name: this.simulatorName,
      flags: ['--only', 'twin', '--sim', this.simulatorName],
      run: async (stimulus) => {
        const bench = this.benches.get(key) ?? build();
        this.benches.set(key, bench);
        return { rows: await (await bench).run(stimulus) };
      },
    };
  }
}
