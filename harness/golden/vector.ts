/** A golden vector as its file spells it. Cells stay text until the model's ports are known. */
import type { Trust } from '../../models/model.js';
import { UserError } from '../user-error.js';

export const FORMAT_VERSION = 1;
export const TRUST_LEVELS = ['documented', 'borrowed', 'chosen', 'recorded'] as const;

/** Columns that are not ports: a free label for the row, how many cycles the row lasts, and free text. */
export const LABEL_COLUMN = 'cycle';
export const REPEAT_COLUMN = 'repeat';
export const REMARK_COLUMN = /^(remark|comment|note)s?$/i;

export const DONT_CARE = 'x';
export const SAME_AS_ABOVE = '.';
/** After a cell, a column's name or a row's label: the source does not state it. Alone: still to be recorded. */
export const UNSTATED = '?';

export interface Row {
  readonly kind: 'row';
  readonly cells: readonly string[];
  readonly comment?: string;
  readonly line?: number;
}

interface Loop {
  readonly kind: 'loop';
  readonly times: number;
  readonly body: readonly Entry[];
  readonly comment?: string;
}

interface Comment {
  readonly kind: 'comment';
  readonly comment: string;
}

export type Entry = Row | Loop | Comment;

export interface Vector {
  /** Either the name of a model, or a binding: its path from the vector's folder. */
  readonly model?: string;
  readonly binding?: string;
  readonly parameters?: Readonly<Record<string, string | number>>;
  /** Picoseconds in a row, for a timed model. */
  readonly period?: number;
  readonly description?: string;
  readonly source?: string;
  readonly trust?: Trust | 'recorded';
  /** Those above the table. */
  readonly comments?: readonly string[];
  readonly columns: readonly string[];
  readonly body: readonly Entry[];
  /** Between the cells of a file from a spreadsheet. */
  readonly separator?: string;
}

export interface VectorFile extends Vector {
  readonly path: string;
  readonly columnsLine: number;
}

export function vectorError(path: string, line: number | undefined, cause: string): UserError {
  return new UserError(`${path}${line === undefined ? '' : `:${line}`}: ${cause}`);
}

/** A user's text for a message, cut short. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);
}
