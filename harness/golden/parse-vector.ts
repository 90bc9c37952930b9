import { readText } from '../files/read-text.js';
import { parseHeader } from './parse-header.js';
import { splitLines, type Line } from './split-lines.js';
import {
  DONT_CARE,
  LABEL_COLUMN,
  quoted,
  REMARK_COLUMN,
  REPEAT_COLUMN,
  SAME_AS_ABOVE,
  vectorError,
  type Entry,
  type VectorFile,
} from './vector.js';

export const TEXT_LIMIT_MEGABYTES = 16;
const DEEPEST_LOOP = 16;

export function parseCount(path: string, line: number | undefined, text: string): number {
  // 1.000 may be a thousand.
  if (/^\d+(\.00?|(\.\d+)?e\+\d+)?$/i.test(text) && Number.isSafeInteger(Number(text)) && Number(text) > 0)
    return Number(text);
  throw vectorError(path, line, `a repeat count is a whole number of at least 1, not ${quoted(text)}`);
}

/** The line of column names. `margin` is the number of empty cells to its left. */
interface Heading {
  readonly line: number;
  readonly columns: readonly string[];
  readonly margin: number;
}

function cellsOf(path: string, { line, cells, isSeparated }: Line, heading: Heading): string[] {
  const { columns, margin } = heading;
  const own = cells.slice(margin);
  if (own.length > columns.length || cells.slice(0, margin).some((cell) => cell !== '')) {
    const cause = `the row has more cells than line ${heading.line} has column names. Put # before a remark or a title.`;
    throw vectorError(path, line, cause);
  }
  return columns.map((column, index) => {
    if (own[index]) return own[index];
    const name = column.toLowerCase();
    if (REMARK_COLUMN.test(name) || (name === LABEL_COLUMN && isSeparated)) return '-';
    if (name === REPEAT_COLUMN && isSeparated) return '1';
    const cause = isSeparated ? `the cell of ${column} is empty` : `the row ends before ${column}`;
    throw vectorError(path, line, `${cause}. Write ${DONT_CARE} for any value, or ${SAME_AS_ABOVE} for the one above.`);
  });
}

function parseBody(path: string, lines: readonly Line[], heading: Heading): Entry[] {
  const open: { body: Entry[]; line?: number }[] = [{ body: [] }];
  for (const entry of lines) {
    const { line, key, cells, comment } = entry;
    const { body } = open[open.length - 1];
    const text = cells.join(' ').trim().toLowerCase();
    const [, count] = /^repeat\s+(\S+)$/.exec(text) ?? [];
    if (key) throw vectorError(path, line, `${key} belongs in the header, above the column names`);
    if (cells.length === 0) {
      body.push({ kind: 'comment', comment: comment ?? '' });
    } else if (count) {
      if (open.length > DEEPEST_LOOP) throw vectorError(path, line, `repeats nest more than ${DEEPEST_LOOP} deep`);
      const loop = { kind: 'loop', times: parseCount(path, line, count), body: [] as Entry[], comment } as const;
      body.push(loop);
      open.push({ body: loop.body, line });
    } else if (text === 'end') {
      if (open.length === 1) throw vectorError(path, line, 'this "end" closes no "repeat"');
      if (body.every(({ kind }) => kind === 'comment')) throw vectorError(path, line, 'the "repeat" holds no row');
      open.pop();
      if (comment !== undefined) open[open.length - 1].body.push({ kind: 'comment', comment });
    } else {
      body.push({ kind: 'row', cells: cellsOf(path, entry, heading), comment, line });
    }
  }
  if (open.length > 1) throw vectorError(path, open[open.length - 1].line, 'this "repeat" has no "end"');
  return open[0].body;
}

/** Reads a vector's text. `path` names it in messages, and a binding is found from there. */
export function parseVector(path: string, text: string): VectorFile {
  const { lines, separator } = splitLines(path, text);
  const start = lines.findIndex(({ key, cells }) => !key && cells.length > 0);
  const header = parseHeader(path, start < 0 ? lines : lines.slice(0, start), lines[start]);
  if (start < 0) throw vectorError(path, undefined, 'the vector has no table');
  const { line, cells } = lines[start];
  const margin = cells.findIndex((cell) => cell !== '');
  const columns = cells.slice(margin).map((name) => name.replaceAll(/\s/g, ''));
  if (columns.includes('')) throw vectorError(path, line, `column ${columns.indexOf('') + 1} has no name`);
  const body = parseBody(path, lines.slice(start + 1), { line, columns, margin });
  if (body.every(({ kind }) => kind === 'comment')) throw vectorError(path, line, 'the table has no rows');
  return { ...header, path, separator, columnsLine: line, columns, body };
}

export function readVector(path: string): VectorFile {
  return parseVector(path, readText(path, TEXT_LIMIT_MEGABYTES));
}
