import { fileError, isSystemError } from './files/file-error.js';
import { UserError } from './user-error.js';

// By name, so that a command does not load the modules of errors that it cannot meet.
const EXPECTED = new Set(['ParameterError', 'VcdError', 'YError']);

/** The message of an error that the user can mend, or undefined if the error is a fault of ours. */
export function userMessage(error: unknown): string | undefined {
  if (isSystemError(error)) return (fileError(error.syscall ?? 'use', error.path ?? 'a file', error) as Error).message;
  return error instanceof UserError || (error instanceof Error && EXPECTED.has(error.name)) ? error.message : undefined;
}
