import type { ErrorObject } from 'ajv';
import { didYouMean } from '../../vcd/index.js';
import { readJson } from '../files/read-json.js';
import { UserError } from '../user-error.js';
import type { Rules } from './rules.js';
import schema from './rules.schema.json' with { type: 'json' };

function explain({ keyword, instancePath, params, message, parentSchema }: ErrorObject): string {
  const place =
    instancePath
      .slice(1)
      .replace(/\/(\d+)/g, '[$1]')
      .replaceAll('/', '.') || 'the file';
  if (place === 'version')
    return `version must be the number ${schema.properties.version.const}, the only one that this gxb-cosim reads`;
  if (keyword === 'enum') return `${place} must be ${(params.allowedValues as string[]).join(' or ')}`;
  if (keyword !== 'additionalProperties') return `${place} ${message}`;
  const name = String(params.additionalProperty);
  return `${place} has the unknown rule "${name}".${didYouMean(name, Object.keys(parentSchema?.properties as object))}`;
}

/** Reads a rules file and checks it against its schema. */
export async function readRulesFile(path: string): Promise<Rules> {
  const rules = readJson(path);
  const { Ajv } = await import('ajv');
  const isValid = new Ajv({ allowUnionTypes: true, verbose: true, allErrors: true }).compile<Rules>(schema);
  if (isValid(rules)) return rules;
  const errors = isValid.errors ?? [];
  // Rules of another version are not worth explaining one by one.
  throw new UserError(
    `${path}: ${explain(errors.find(({ instancePath }) => instancePath === '/version') ?? errors[0])}`,
  );
}
