/** A dump has no place for parameters, so the twin shows each as a wire: `param_<name>`. */
import type { Parameter, ParameterValue, ParameterValues } from '../../models/model.js';
import type { Nets, Values } from '../../vcd/index.js';
import { asciiOf } from '../simulators/verilog-text.js';

const NUMBER_WIDTH = 32;

/** Data rates are given in Mbit/s and need not be whole, so their wires are in kbit/s. */
export function wireOf(parameter: string): { name: string; factor: number } {
  return parameter.endsWith('data_rate')
    ? { name: `param_${parameter}_kbps`, factor: 1000 }
    : { name: `param_${parameter}`, factor: 1 };
}

export function parameterWires(parameters: ParameterValues): { name: string; width: number; bits: string }[] {
  return Object.entries(parameters).map(([parameter, value]) => {
    const { name, factor } = wireOf(parameter.toLowerCase());
    const bits =
      typeof value === 'number'
        ? (Math.round(value * factor) >>> 0).toString(2).padStart(NUMBER_WIDTH, '0')
        : [...Buffer.from(value || '\0')].map((byte) => byte.toString(2).padStart(8, '0')).join('');
    return { name, width: bits.length, bits };
  });
}

/** The parameters that a scope shows as wires. */
export function readParameterWires(
  parameters: readonly Parameter[],
  scope: string,
  nets: Nets,
  values: Values,
): ParameterValues {
  const found: Record<string, ParameterValue> = {};
  for (const { name, type } of parameters) {
    const wire = wireOf(name);
    const selection = nets.select(`${scope}.${wire.name}`);
    const bits = selection && values.text(selection);
    if (!bits || !/^[01]+$/.test(bits)) continue;
    const value = BigInt(`0b${bits}`);
    found[name] = type === 'string' ? asciiOf(value) : Number(BigInt.asIntN(NUMBER_WIDTH, value)) / wire.factor;
  }
  return found;
}
