import { ParameterError } from '../../models/model.js';
import { UserError } from '../user-error.js';

/** Puts `place` before the message of an error that the user can mend. */
export function withPlace(place: string, error: unknown): unknown {
  const isMendable = error instanceof UserError || error instanceof ParameterError;
  return isMendable ? new UserError(`${place}: ${error.message}`) : error;
}

export function located<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw withPlace(place, error);
  }
}
