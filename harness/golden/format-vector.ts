import { FORMAT_VERSION, type Entry, type Vector } from './vector.js';

const LINE_LENGTH = 120;

interface TableLine {
  readonly cells?: readonly string[];
  readonly text?: string;
  readonly comment?: string;
}

const oneLine = (text: string): string => text.replaceAll(/[\r\n]+/g, ' ');

function tableLines(body: readonly Entry[]): TableLine[] {
  return body.flatMap((entry): TableLine[] =>
    entry.kind === 'loop'
      ? [{ text: `repeat ${entry.times}`, comment: entry.comment }, ...tableLines(entry.body), { text: 'end' }]
      : [entry],
  );
}

function parameterLines(parameters: Vector['parameters'] = {}): string[] {
  const lines: string[] = [];
  for (const [name, value] of Object.entries(parameters)) {
    const item = `${name}=${/^[\w.+-]+$/.test(String(value)) ? value : `"${value}"`}`;
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + item.length < LINE_LENGTH) lines[last] += ` ${item}`;
    else lines.push(`parameters: ${item}`);
  }
  return lines;
}

function headerLines(vector: Vector): string[] {
  const { model, binding, description, source, trust, comments = [] } = vector;
  const fields = (values: Record<string, string | number | undefined>): string[] =>
    Object.entries(values).flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${value}`));
  return [
    ...fields({ version: FORMAT_VERSION, description, source, trust, model, binding }),
    ...parameterLines(vector.parameters),
    ...fields({ period: vector.period && `${vector.period}ps` }),
    '',
    ...comments.map((comment) => `# ${comment}`.trim()),
  ].map(oneLine);
}

/** A vector's text: in aligned columns, or with the separator of the spreadsheet that it came from. */
export function formatVector(vector: Vector): string {
  const { columns, separator } = vector;
  const table = [{ cells: columns }, ...tableLines(vector.body)];
  const widths = columns.map((_, at) => table.reduce((most, { cells }) => Math.max(most, cells?.[at].length ?? 0), 0));
  const field = (text: string): string =>
    separator && (text.includes(separator) || text.includes('"')) ? `"${text.replaceAll('"', '""')}"` : text;
  const tableLine = ({ cells = [], text, comment }: TableLine): string => {
    const parts = text ? [text] : cells.map((cell, at) => (separator ? cell : cell.padEnd(widths[at])));
    if (comment !== undefined) parts.push(oneLine(`# ${comment}`));
    return parts
      .map(field)
      .join(separator ?? '  ')
      .trimEnd();
  };
  return `${[...headerLines(vector).map(field), ...table.map(tableLine)].join('\n')}\n`;
}
