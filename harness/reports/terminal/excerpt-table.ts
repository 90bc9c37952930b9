import { isSteady, type Excerpt, type Row } from '../analysis/excerpt.js';
import { printable } from '../escape.js';
import { listSome } from '../phrases.js';
import { paint, wrap, type Style } from './style.js';
import { COLUMN_GAP, tableLine, type TableCell } from './table.js';

const MOST_INPUTS = 6;
const MOST_PAIRS = 4;
const MOST_STATES = 3;
const MOST_STEADY = 8;
const MOST_COLUMNS = 9;
const WIDEST_CELL = 24;
const KIND_WIDTH = 'expected'.length;

/** Grows a span of columns outwards from the first mismatch while it fits. */
function columnsThatFit(widths: readonly number[], centre: number, room: number): number[] {
  const nearestFirst = widths.map((_, n) => n).sort((a, b) => Math.abs(a - centre) - Math.abs(b - centre));
  const chosen: number[] = [];
  for (const column of nearestFirst.slice(0, MOST_COLUMNS)) {
    room -= widths[column] + COLUMN_GAP;
    if (room < 0 && chosen.length > 0) break;
    chosen.push(column);
  }
  return chosen.sort((a, b) => a - b);
}

/** The cycles around the first mismatch. Carets mark what is wrong, so that nothing depends on colour. */
export function excerptTable(excerpt: Excerpt, style: Style): string[] {
  const { headings, firstMismatchColumn } = excerpt;
  const ofKind = (...kinds: Row['kind'][]): Row[] => excerpt.rows.filter(({ kind }) => kinds.includes(kind));
  const changing = (kind: Row['kind']): Row[] =>
    ofKind(kind).filter(({ cells }) => headings.length === 1 || !isSteady(cells));
  // Two plain dumps have no inputs: what drives the failing signal is among those that agree.
  const context = changing(ofKind('input').length > 0 ? 'input' : 'output');
  const rows = [
    ...context.slice(0, MOST_INPUTS),
    ...ofKind('expected', 'actual').slice(0, 2 * MOST_PAIRS),
    ...changing('state').slice(0, MOST_STATES),
  ];

  const corner = excerpt.clock ? 'cycle' : 'time';
  const longestName = Math.max(corner.length, ...rows.map(({ name }) => printable(name).length));
  const nameWidth = Math.min(longestName, Math.floor(style.columns / 3));
  const room = style.columns - nameWidth - COLUMN_GAP - KIND_WIDTH;
  const widths = headings.map((heading, n) => {
    const widest = Math.max(heading.length, ...rows.map(({ cells }) => printable(cells[n].text).length));
    return Math.min(widest, WIDEST_CELL, room - COLUMN_GAP);
  });
  const columns = columnsThatFit(widths, firstMismatchColumn, room);
  const line = (name: TableCell, kind: string, cell: (column: number) => TableCell): string =>
    tableLine(
      [name, { text: kind, tone: 'faint' }, ...columns.map(cell)],
      [nameWidth, KIND_WIDTH, ...columns.map((n) => widths[n])],
      style,
    );

  const lines = [
    line({ text: corner, tone: 'faint' }, '', (n) => ({
      text: headings[n],
      tone: n === firstMismatchColumn ? 'bad' : 'faint',
    })),
  ];
  for (const { name, kind, cells } of rows) {
    const isActual = kind === 'actual';
    lines.push(
      line({ text: isActual ? '' : printable(name) }, kind === 'output' ? 'both' : kind, (n) => ({
        text: printable(cells[n].text),
        tone: cells[n].wrong ? (isActual ? 'bad' : 'strong') : undefined,
      })),
    );
    if (isActual && columns.some((n) => cells[n].wrong)) {
      const carets = (n: number): string => '^'.repeat(Math.min(cells[n].text.length || 1, widths[n]));
      lines.push(line({ text: '' }, '', (n) => ({ text: cells[n].wrong ? carets(n) : '', tone: 'bad' })));
    }
  }

  for (const kind of ['input', 'state'] as const) {
    const steady = ofKind(kind).filter((row) => isSteady(row.cells) && !rows.includes(row));
    if (steady.length === 0) continue;
    const values = steady.map(({ name, cells }) => printable(`${name}=${cells[0].text}`));
    const sentence = `Steady ${kind}s: ${listSome(values, MOST_STEADY)}`;
    lines.push(...wrap(sentence, style.columns).map((text) => paint(style, 'faint', text)));
  }
  return lines;
}
