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
    // What follows the cause is a position, or a quotation of several lines.
    const cause = (error as SyntaxError).message.replace(/(?: in JSON)? at position .*|, (?:\.\.\.)?".*/s, '');
    throw new UserError(`${at(faultPosition(text))}: this is not JSON: ${cause}`);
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

/** V8 gives no position for an unexpected token, so this finds the longest start of the text that is sound so far. */
function faultPosition(text: string): number {
  let [sound, faulty] = [0, text.length + 1];
  while (faulty - sound > 1) {
    const length = (sound + faulty) >> 1;
    if (canGoOn(text.slice(0, length))) sound = length;
    else faulty = length;
  }
  return sound;
}

function canGoOn(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (error) {
    const { message } = error as SyntaxError;
    return message.startsWith('Unexpected end') || Number(/at position (\d+)/.exec(message)?.[1]) >= start.length;
  }
}
