/** A binding as its file spells it. binding.schema.json is the definition. */
import { Ajv, type ErrorObject } from 'ajv';
import type { ParameterValues } from '../../models/model.js';
import { didYouMean } from '../../vcd/index.js';
import { UserError } from '../user-error.js';
import schema from './binding.schema.json' with { type: 'json' };

export interface RtlEntry {
  readonly files: readonly string[];
  readonly top: string;
  readonly includeFolders?: readonly string[];
  readonly defines?: ParameterValues;
  readonly parameters?: ParameterValues;
  readonly language?: 'verilog-2005' | 'systemverilog';
}

export interface ClockEntry {
  readonly port: string;
  readonly edge?: 'rising' | 'falling';
  readonly from?: string;
}

export interface ResetEntry {
  readonly port: string;
  readonly active: 'high' | 'low';
  readonly cycles?: number;
}

export interface OutputEntry {
  readonly from?: string;
  readonly latency?: number;
  readonly sentinel?: string;
}

export interface WaiverEntry {
  readonly name: string;
  readonly reason: string;
  readonly outputs?: readonly string[];
  readonly when: Readonly<Record<string, string | readonly string[]>>;
}

export interface BindingFile {
  readonly $schema?: string;
  readonly version: 1;
  readonly description?: string;
  readonly unsure?: readonly string[];
  readonly model: string;
  readonly options?: ParameterValues;
  readonly rtl: RtlEntry;
  readonly clocks?: readonly (string | ClockEntry)[];
  readonly resets?: readonly ResetEntry[];
  readonly inputs?: Readonly<Record<string, string | number>>;
  readonly outputs: Readonly<Record<string, string | OutputEntry>>;
  readonly disparity?: {
    readonly feedback?: 'register' | 'wire' | 'reference';
    readonly initial?: 'negative' | 'positive' | 'either';
    readonly output?: 'after' | 'before';
  };
  readonly controlCodes?: readonly string[];
  readonly dontCare?: {
    readonly warmUp?: number;
    readonly dataOnError?: boolean;
    readonly disparityAfter?: 'none' | 'invalid' | 'any-error';
    readonly settle?: number;
  };
  readonly waivers?: readonly WaiverEntry[];
}

function explain({ keyword, instancePath, params, message, parentSchema }: ErrorObject): string {
  const steps = instancePath.slice(1).replaceAll(/\/(\d+)(?=\/|$)/g, '[$1]');
  const place = steps.replaceAll('/', '.') || 'the file';
  switch (keyword) {
    case 'enum':
      return `${place} must be ${(params.allowedValues as string[]).join(' or ')}`;
    case 'const':
      return `${place} must be the number ${String(params.allowedValue)}`;
    case 'type':
      return `${place} must be of the type ${[params.type as string].flat().join(' or ')}`;
    case 'pattern':
      return `${place} is empty`;
    case 'minProperties':
      return place === 'outputs' ? 'outputs is empty, so nothing would be compared' : `${place} is empty`;
    case 'additionalProperties': {
      const name = String(params.additionalProperty);
      const known = Object.keys(parentSchema?.properties as object);
      return `${place} has the unknown key "${name}".${didYouMean(name, known)}`;
    }
    default:
      return `${place} ${message}`;
  }
}

/** Checks parsed JSON against the schema. */
export function validated(content: unknown): BindingFile {
  const { version } = Object(content) as { version?: unknown };
  if (typeof version === 'number' && version !== schema.properties.version.const) {
    throw new UserError(`version is ${version}, and this gxb-cosim reads bindings of version 1 only`);
  }
  const isValid = new Ajv({ allowUnionTypes: true, verbose: true, allErrors: true }).compile<BindingFile>(schema);
  if (isValid(content)) return content;
  throw new UserError((isValid.errors ?? []).slice(0, 3).map(explain).join('; '));
}
