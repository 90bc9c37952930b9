import { ParameterError } from '../model.js';

/** Refuses a configuration that breaks a rule. Only for rules that the guide states or that the structure forces. */
export function demand(holds: boolean, rule: string, pages: string): void {
  if (!holds) throw new ParameterError(cite(rule, pages));
}

export const cite = (statement: string, pages: string): string =>
  `${statement} (${pages.includes(' ') ? 'pages' : 'page'} ${pages})`;
