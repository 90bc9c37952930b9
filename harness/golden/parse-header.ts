import { didYouMean } from '../../vcd/index.js';
import { HEADER_KEYS, type Line } from './split-lines.js';
import { FORMAT_VERSION, quoted, TRUST_LEVELS, vectorError, type Vector } from './vector.js';

const LONGEST_PERIOD_PS = 1_000_000;

type Header = Omit<Vector, 'columns' | 'body'>;

function parseParameters(path: string, lines: readonly Line[]): Record<string, string> {
  const parameters = new Map<string, string>();
  for (const { line, cells } of lines) {
    const text = cells[0].replaceAll(/\s*=\s*/g, '=');
    for (const item of text.match(/(?:"[^"]*"|[^\s,;|])+/g) ?? []) {
      const [, name, value] = /^(\w+)=(.+)$/.exec(item) ?? [];
      if (!name) throw vectorError(path, line, `a parameter is written NAME=VALUE, not ${quoted(item)}`);
      if (parameters.has(name.toLowerCase())) throw vectorError(path, line, `parameter ${name} is given twice`);
      parameters.set(name.toLowerCase(), value.replace(/^"(.*)"$/, '$1'));
    }
  }
  return Object.fromEntries(parameters);
}

/** Reads the lines above the column names. `next` is the first line that is neither a header line nor a comment. */
export function parseHeader(path: string, lines: readonly Line[], next: Line | undefined): Header {
  const all = (key: string): Line[] => lines.filter((line) => line.key === key);
  const prose = (key: string): string | undefined =>
    all(key)
      .map(({ cells }) => cells[0])
      .join(' ') || undefined;
  const one = (key: string): string | undefined => {
    const [first, second] = all(key);
    if (second) throw vectorError(path, second.line, `${key} is given twice`);
    return first?.cells[0] || undefined;
  };
  const refuse = (key: string, cause: string): Error => vectorError(path, all(key)[0].line, cause);

  const [, unknownKey] = /^(\w+):/.exec(next?.cells[0] ?? '') ?? [];
  if (unknownKey) {
    const hint = didYouMean(unknownKey, HEADER_KEYS) || ` It may have ${HEADER_KEYS.join(', ')}.`;
    throw vectorError(path, next?.line, `the header has no field ${quoted(unknownKey)}.${hint}`);
  }
  const version = one('version');
  if (version === undefined) {
    const cause = `a vector starts with "version: ${FORMAT_VERSION}" and its header. Put # before a title.`;
    throw vectorError(path, next?.line, cause);
  }
  if (Number(version) !== FORMAT_VERSION) {
    throw refuse('version', `this gxb-cosim reads vectors of version ${FORMAT_VERSION}, not ${quoted(version)}`);
  }
  const model = one('model')?.toLowerCase();
  const binding = one('binding');
  if ((model === undefined) === (binding === undefined)) {
    throw vectorError(path, next?.line, 'the header needs either "model: NAME" or "binding: FILE" above the table');
  }
  if (binding && all('parameters').length > 0) throw refuse('parameters', 'a binding brings its own parameters');
  const trustText = one('trust');
  const trust = TRUST_LEVELS.find((level) => level === trustText?.toLowerCase());
  if (trustText && !trust)
    throw refuse('trust', `trust is one of ${TRUST_LEVELS.join(', ')}, not ${quoted(trustText)}`);
  const periodText = one('period');
  const period = periodText === undefined ? undefined : Number(/^(\d+)\s*(ps)?$/i.exec(periodText)?.[1]);
  if (period !== undefined && !(period >= 4 && period <= LONGEST_PERIOD_PS)) {
    throw refuse('period', `period takes whole picoseconds from 4 to ${LONGEST_PERIOD_PS}, such as 8000ps`);
  }
  return {
    model,
    binding,
    parameters: parseParameters(path, all('parameters')),
    period,
    description: prose('description'),
    source: prose('source'),
    trust,
    comments: [...lines, ...(next ? [next] : [])].flatMap(({ comment }) => comment ?? []),
  };
}
