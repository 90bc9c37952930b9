import { ParameterError, type Parameter, type ParameterValue, type ParameterValues } from '../model.js';

/** Checks the given values against their declarations and fills in the defaults. Names may be in either case. */
export function resolveParameters(
  model: string,
  declared: readonly Parameter[],
  given: ParameterValues = {},
): ParameterValues {
  const names = new Set(declared.map(({ name }) => name.toLowerCase()));
  const stated = new Map<string, ParameterValue>();
  for (const [name, value] of Object.entries(given)) {
    if (!names.has(name.toLowerCase())) throw new ParameterError(`${model} has no parameter ${name}`);
    stated.set(name.toLowerCase(), value);
  }
  const values: Record<string, ParameterValue> = {};
  for (const parameter of declared) {
    const fallback = parameter.default;
    const value =
      stated.get(parameter.name.toLowerCase()) ?? (typeof fallback === 'function' ? fallback(values) : fallback);
    values[parameter.name] = checked(parameter, value);
  }
  return values;
}

function checked({ name, type, values, source }: Parameter, given: ParameterValue | undefined): ParameterValue {
  const page = source === undefined ? '' : ` (${source})`;
  const choices = values === undefined ? '' : `: use ${describeValues(values)}`;
  if (given === undefined) throw new ParameterError(`${name} is required${choices}${page}`);
  const value = type === 'string' ? String(given) : Number(given);
  if (typeof value === 'number' && (!Number.isFinite(value) || value < 0 || String(given).trim() === '')) {
    throw new ParameterError(`${name} = ${JSON.stringify(given)} must be a number, 0 or more`);
  }
  if (values?.includes(value) === false) {
    throw new ParameterError(`${name} = ${JSON.stringify(value)} is illegal${choices}${page}`);
  }
  return value;
}

export function describeValues(values: readonly ParameterValue[]): string {
  const [first] = values;
  const isRange = typeof first === 'number' && values.every((value, index) => value === first + index);
  if (isRange && values.length > 3) return `${first} to ${values.at(-1)}`;
  return values.length === 1 ? `${first}` : `${values.slice(0, -1).join(', ')} or ${values.at(-1)}`;
}

export const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

/** A parameter that takes one of some values. */
export function choice(
  name: string,
  values: readonly ParameterValue[],
  fallback: Parameter['default'],
  description: string,
  source?: string,
): Parameter {
  const type = typeof values[0] === 'string' ? 'string' : 'number';
  return { name, type, values, default: fallback, description, source };
}
