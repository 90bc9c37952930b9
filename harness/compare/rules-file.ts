import type { ErrorObject } from 'ajv';
import { didYouMean } from '../../vcd/index.js';
import { readText } from '../files/read-text.js';
import { UserError } from '../user-error.js';
import type { Rules } from './rules.js';
import schema from './rules.schema.json' with { type: 'json' };

function explain({ keyword, instancePath, params, message, parentSchema }: ErrorObject): string {
  const place =
    instancePath
      .slice(1)
      .replace(/\/(\d+)/g, '[$1]')
      .replaceAll('/', '.') || 'the file';
  if (place === 'version') return `this gxb-cosim reads rules of version ${schema.properties.version.const} only`;
  if (keyword === 'enum') return `${place} must be ${(params.allowedValues as string[]).join(' or ')}`;
  if (keyword !== 'additionalProperties') return `${place} ${message}`;
  const name = String(params.additionalProperty);
  return `${place} has the unknown rule "${name}".${didYouMean(name, Object.keys(parentSchema?.properties as object))}`;
}

function parseJson(path: string): unknown {
  const text = readText(path);
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message)?.[1];
    const line = position === undefined ? '' : `:${text.slice(0, Number(position)).split('\n').length}`;
    throw new UserError(`${path}${line}: this is not JSON: ${message}`);
  }
}

/** Reads a rules file and checks it against its schema. */
export async function readRulesFile(path: string): Promise<Rules> {
  const rules = parseJson(path);
  const { Ajv } = await import('ajv');
  const isValid = new Ajv({ allowUnionTypes: true, verbose: true, allErrors: true }).compile<Rules>(schema);
  if (isValid(rules)) return rules;
  const errors = isValid.errors ?? [];
  // Rules of another version are not worth explaining one by one.
  throw new UserError(
    `${path}: ${explain(errors.find(({ instancePath }) => instancePath === '/version') ?? errors[0])}`,
  );
}
