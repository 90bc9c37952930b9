import { resolveParameters } from '../../models/index.js';
import type { ModelDefinition, ParameterValues, Port } from '../../models/model.js';
import { openBench, pinsOf, runModel, twinDesign, type Rows } from '../benches/index.js';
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
  const outputPins = Int32Array.from(pinsOf(outputs));
  const probes = probesOf(definition.name, ports);

  const runBoth = async (rows: Rows): Promise<{ expected: Rows; actual: Rows; row: number }> => {
    // The simulator works while the model runs.
    const simulated = bench.run(rows);
    const expected = runModel(definition.create(parameters), rows);
    const actual = await simulated;
    return { expected, actual, row: firstDifference(expected, actual, outputPins) };
  };

  return {
    async run(scenario) {
      const { expected, row } = await runBoth(stimulus(scenario, ports, resolved));
      const coverage = new Coverage();
      coverage.observe(probes, expected);
      return { failed: row >= 0, cycles: row < 0 ? expected.count : row + 1, signals: outputs.length, coverage };
    },
    async explain(scenario, find) {
      const failingRow = async (rows: Rows): Promise<number> => (await runBoth(rows)).row;
      const rows = await minimize(stimulus(scenario, ports, resolved), failingRow, (rows) =>
        twin.repair?.(rows, resolved),
      );
      const { expected, actual } = await runBoth(rows);
      const table = ({ count, stride, values, unknown }: Rows) => ({ rows: count, stride, values, unknown });
      const columns = ports.map(columnOf);
      return {
        result: await compareRows({ name: find.name, columns, expected: table(expected), actual: table(actual) }),
        file: {
          extension: 'gxv',
          text: vectorText(definition, parameters, expected, find, 'The twin differed from the model in the last row'),
        },
        replay: (path) => ['golden', path, ...(setup.simulator === 'icarus' ? [] : ['--sim', setup.simulator])],
      };
    },
    close: () => bench.close(),
  };
}

function firstDifference(expected: Rows, actual: Rows, pins: Int32Array): number {
  const { values, stride, count } = expected;
  const { values: others, unknown } = actual;
  for (let row = 0, start = 0; row < count; row++, start += stride) {
    let difference = 0;
    for (let index = 0; index < pins.length; index++)
      difference |= values[start + pins[index]] ^ others[start + pins[index]];
    if (unknown) for (const pin of pins) difference |= unknown[start + pin];
    if (difference !== 0) return row;
  }
  return -1;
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
