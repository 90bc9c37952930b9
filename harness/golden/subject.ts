import { models } from '../../models/index.js';
import { ParameterError, type ModelDefinition, type ParameterValues, type Port } from '../../models/model.js';
import { didYouMean } from '../../vcd/index.js';
import { vectorError, type VectorFile } from './vector.js';

/** The model that a vector is about. */
export interface Subject {
  readonly definition: ModelDefinition;
  /** Only those that the vector gives, so that the twin's own defaults are tried too. */
  readonly parameters: ParameterValues;
  readonly ports: readonly Port[];
  readonly period?: number;
}

/** Spells names and values as the Verilog does, whatever their letter case in the file. */
function typedParameters({ parameters: declared }: ModelDefinition, given: ParameterValues): ParameterValues {
  const same = (a: unknown, b: unknown): boolean => String(a).toLowerCase() === String(b).toLowerCase();
  const entries = Object.entries(given).map(([name, value]): [string, string | number] => {
    const parameter = declared.find((each) => same(each.name, name));
    if (parameter?.type === 'number') return [parameter.name, Number.isNaN(Number(value)) ? value : Number(value)];
    const listed = parameter?.values?.find((each) => same(each, value));
    return [parameter?.name ?? name, listed ?? String(value).toUpperCase()];
  });
  return Object.fromEntries(entries);
}

export function subjectOf({ path, model: name = '', parameters: given = {}, period }: VectorFile): Subject {
  const refuse = (cause: string): Error => vectorError(path, undefined, cause);
  const definition = models.get(name);
  if (!definition) {
    const hint = didYouMean(name, models.keys()) || ` The models are ${[...models.keys()].join(', ')}.`;
    throw refuse(`there is no model named ${name}.${hint}`);
  }
  const parameters = typedParameters(definition, given);
  try {
    const model = definition.create(parameters);
    if (model.nextEventTime && !period)
      throw refuse(`${name} keeps time, so give a row's length, as in "period: 8000ps"`);
    if (!model.nextEventTime && period) throw refuse(`${name} keeps no time, so it takes no period`);
    return { definition, parameters, ports: model.ports, period };
  } catch (error) {
    throw error instanceof ParameterError ? refuse(error.message) : error;
  }
}
