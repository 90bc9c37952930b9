import { resolveParameters } from '../../models/index.js';
import type { ModelDefinition, ParameterValues, Port } from '../../models/model.js';
import { fillOutputs, openBench, pinsOf, runModel, twinDesign, type Rows } from '../benches/index.js';
import { compareRows, type Column } from '../compare/compare-rows.js';
import { formatVector } from '../golden/format-vector.js';
import { tableOfRows } from '../golden/table-of-rows.js';
import { findSimulator } from '../simulators/find-simulator.js';
import { Coverage } from './coverage/coverage.js';
import { probesOf } from './coverage/probes.js';
import { minimize } from './minimize.js';
import type { Stimulus } from './stimulus/block-stimulus.js';
import type { Find, Session, Setup } from './target.js';

export interface Twin {
  readonly definition: ModelDefinition;
  readonly stimulus: Stimulus;
  /** Makes rows legal again after some were cut out. */
  repair?(rows: Rows, parameters: ParameterValues): void;
}

/** Runs a model beside its Verilog twin, and compares every bit of every output in every row. */
export async function openTwinSession(twin: Twin, parameters: ParameterValues, setup: Setup): Promise<Session> {
  const { definition, stimulus } = twin;
  const { ports } = definition.create(parameters);
  const resolved = resolveParameters(definition.name, definition.parameters, parameters);
  const design = { ...twinDesign(definition, parameters), optimize: setup.optimize };
  const bench = await openBench(await findSimulator(setup.simulator), design, setup);
  const outputs = ports.filter(({ direction, kind }) => direction === 'output' && kind !== 'state');
  const probes = probesOf(definition.name, ports);

  const failingRow = (rows: Rows): Promise<number> =>
    bench.firstDifference(rows, () => fillOutputs(definition.create(parameters), rows));

  return {
    async run(scenario) {
      const rows = stimulus(scenario, ports, resolved);
      const row = await failingRow(rows);
      const coverage = new Coverage();
      coverage.observe(probes, rows);
      return { failed: row >= 0, cycles: row < 0 ? rows.count : row + 1, signals: outputs.length, coverage };
    },
    async explain(scenario, find) {
      const rows = await minimize(stimulus(scenario, ports, resolved), failingRow, (rows) =>
        twin.repair?.(rows, resolved),
      );
      const [expected, actual] = [runModel(definition.create(parameters), rows), await bench.run(rows)];
      const table = ({ count, stride, values, unknown }: Rows) => ({ rows: count, stride, values, unknown });
      const columns = ports.map(columnOf);
      return {
        result: await compareRows({ name: find.name, columns, expected: table(expected), actual: table(actual) }),
        file: {
          extension: 'gxv',
          text: vectorText(definition, parameters, expected, find, 'The twin differed from the model in the last row'),
        },
        replay: ['golden'],
      };
    },
    close: () => bench.close(),
  };
}

export function columnOf({ name, width, slices, pin, direction, kind, labels, display }: Port): Column {
  const role = kind === 'state' ? 'state' : direction === 'input' ? 'input' : 'compared';
  return { name, width, slices, pin, labels, display, role };
}

/** A golden vector of the model's rows. Inputs that stay open are left out. */
export function vectorText(
  definition: ModelDefinition,
  parameters: ParameterValues,
  rows: Rows,
  find: Find,
  description: string,
): string {
  const isDriven = (port: Port): boolean =>
    pinsOf([port]).some((pin) =>
      rows.values.some((value, at) => at % rows.stride === pin && value !== (port.open ?? 0)),
    );
  const ports = (rows.ports as readonly Port[]).filter(
    (port) => port.kind === 'clock' || (port.direction === 'input' ? isDriven(port) : port.kind !== 'state'),
  );
  return formatVector({
    model: definition.name,
    parameters,
    description,
    source: find.source,
    trust: 'recorded',
    ...tableOfRows({ ports, rows: rows.count, value: (row, pin) => rows.get(row, pin) }),
  });
}
