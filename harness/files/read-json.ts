import { UserError } from '../user-error.js';
import { readText } from './read-text.js';

const TOKEN = /"(?:[^"\\]|\\.)*"(\s*:)?|[{}]/g;

/** Reads a user's JSON file. A key that stands twice is refused, since `JSON.parse` would silently drop the first. */
export function readJson(path: string): unknown {
  const text = readText(path, 1);
  const at = (position: number): string => `${path}:${text.slice(0, position).split('\n').length}`;
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message)?.[1];
    throw new UserError(`${position === undefined ? path : at(Number(position))}: this is not JSON: ${message}`);
  }
  const open: Set<string>[] = [];
  for (const { 0: token, 1: colon, index } of text.matchAll(TOKEN)) {
    if (token === '{') open.push(new Set());
    else if (token === '}') open.pop();
    else if (colon) {
      const key = token.slice(0, -colon.length);
      if (open.at(-1)!.has(key)) throw new UserError(`${at(index)}: the key ${key} stands twice`);
      open.at(-1)!.add(key);
    }
  }
  return content;
}
