/** Reads the parameters that a Verilog wrapper gives an instance, by `defparam` or by `#(.name(value))`. */
import type { ParameterValue, ParameterValues } from '../../models/model.js';
import { readText } from '../files/read-text.js';
import { UserError } from '../user-error.js';

interface Token {
  readonly text: string;
  readonly offset: number;
}

interface Setting {
  readonly name: Token;
  readonly value: readonly Token[];
}

const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"|\\\S+|[`\w$]+|\S/g;
const RADIX: Readonly<Record<string, string>> = { b: '0b', o: '0o', d: '', h: '0x' };

export interface WrapperOptions {
  readonly module: string;
  /** Which instance, if the file has several. */
  readonly instance?: string;
  /** Takes a name in lower case. The value of a parameter that is not wanted need not be readable. */
  readonly isWanted?: (name: string) => boolean;
}

export function readWrapperParameters(file: string, options: WrapperOptions): ParameterValues {
  const source = readText(file);
  const instances = instancesIn(tokenize(source), options.module);
  const named = instances.filter(({ name }) => name === options.instance);
  const candidates = named.length > 0 ? named : instances;
  if (candidates.length === 0) throw new UserError(`${file} holds no instance of ${options.module}`);
  if (candidates.length > 1) {
    const names = instances.map(({ name }) => name).join(', ');
    throw new UserError(
      `${file} holds several instances of ${options.module} (${names}), and --scope singles out none`,
    );
  }

  const parameters = new Map<string, ParameterValue>();
  for (const setting of candidates[0].settings) {
    const name = setting.name.text.toLowerCase();
    if (options.isWanted?.(name) === false) continue;
    const text = setting.value.map((token) => token.text).join('');
    const value = literalValue(text);
    if (value === undefined || (parameters.get(name) ?? value) !== value) {
      const line = source.slice(0, setting.name.offset).split('\n').length;
      const cause =
        value === undefined ? `is set to ${text.slice(0, 60)}, not to a plain string or number` : 'is set twice';
      throw new UserError(`${file}:${line}: ${name} ${cause}. Give its value with --param ${name}=VALUE.`);
    }
    parameters.set(name, value);
  }
  return Object.fromEntries(parameters);
}

/** A Verilog string or number. */
export function literalValue(text: string): ParameterValue | undefined {
  if (/^"[^"\\]*"$/.test(text)) return text.slice(1, -1);
  const plain = text.replaceAll('_', '').toLowerCase();
  const based = /^\d*'s?([bodh])([\da-f]+)$/.exec(plain);
  const isDecimal = /^[-+]?\d+(\.\d+)?(e[-+]?\d+)?$/.test(plain);
  const value = based ? Number(RADIX[based[1]] + based[2]) : isDecimal ? Number(plain) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

function tokenize(source: string): Token[] {
  return [...source.matchAll(TOKEN)]
    .filter(([text]) => !text.startsWith('//') && !text.startsWith('/*'))
    .map((match) => ({ text: match[0].replace(/^\\/, ''), offset: match.index }));
}

function instancesIn(tokens: readonly Token[], module: string): { name: string; settings: Setting[] }[] {
  return split(tokens, 'endmodule').flatMap((body) => {
    const statements = split(body, ';');
    const defparams = statements.flatMap((statement) => split(after(statement, 'defparam'), ','));
    return statements.flatMap((statement) => {
      const isDeclaration = statement.some(({ text }) => text === 'module' || text === 'defparam');
      const rest = isDeclaration ? [] : after(statement, module);
      const listEnd = rest[0]?.text === '#' ? closingOf(rest, 1) + 1 : 0;
      const name = rest[listEnd]?.text;
      if (!name || !/^[([]$/.test(rest[listEnd + 1]?.text)) return [];
      const listed = split(rest.slice(2, Math.max(listEnd - 1, 0)), ',')
        .filter((item) => item[0]?.text === '.' && item.length > 4)
        .map((item) => ({ name: item[1], value: item.slice(3, -1) }));
      const assigned = defparams
        .filter((item) => item[0]?.text === name && item[3]?.text === '=')
        .map((item) => ({ name: item[2], value: item.slice(4) }));
      return [{ name, settings: [...listed, ...assigned] }];
    });
  });
}

function after(tokens: readonly Token[], word: string): Token[] {
  const at = tokens.findIndex(({ text }) => text === word);
  return at < 0 ? [] : tokens.slice(at + 1);
}

function depthChange({ text }: Token): number {
  return text === '(' || text === '{' ? 1 : text === ')' || text === '}' ? -1 : 0;
}

function closingOf(tokens: readonly Token[], opening: number): number {
  let depth = 0;
  for (let at = opening; at < tokens.length; at++) if ((depth += depthChange(tokens[at])) === 0) return at;
  return tokens.length;
}

/** Splits at each separator that stands outside brackets. */
function split(tokens: readonly Token[], separator: string): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += depthChange(token);
    if (depth === 0 && token.text === separator) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}
