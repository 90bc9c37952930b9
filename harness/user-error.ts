/** A failure that the user can mend: shown as one message with no stack trace, and exit status 2. */
export class UserError extends Error {
  override readonly name: string = 'UserError';
}
