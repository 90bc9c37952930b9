/** Enough of a reading of Verilog files to tell which modules they hold, before a compiler has seen them. */
import { readText } from '../files/read-text.js';

const LARGEST_SOURCE_MB = 256;
const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"/g;

/** A file without its comments and strings. */
export function readCode(file: string): string {
  return readText(file, LARGEST_SOURCE_MB).replace(COMMENT_OR_STRING, ' ');
}

export function modulesIn(code: string): string[] {
  return [...code.matchAll(/\b(?:macro)?module\s+\\?([\w$]+)/g)].map(([, name]) => name);
}
