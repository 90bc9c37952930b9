import type { Rows } from '../../benches/rows.js';
import type { CoverageGroup } from '../../compare/result.js';

/** Watches the model's rows for one group of goals. */
export interface Probe {
  readonly name: string;
  /** The name of the goal at each index, or undefined where there is none. */
  readonly goals: readonly (string | undefined)[];
  /** Sets `hits[index]` for what happened. */
  observe(rows: Rows, hits: Uint8Array): void;
}

/** What a series of cases has reached. Probes of one name must have the same goals. */
export class Coverage {
  private readonly groups = new Map<string, { goals: Probe['goals']; hits: Uint8Array }>();

  observe(probes: readonly Probe[], rows: Rows): void {
    for (const probe of probes) probe.observe(rows, this.hitsOf(probe.name, probe.goals));
  }

  add(other: Coverage): void {
    for (const [name, { goals, hits }] of other.groups) {
      const ours = this.hitsOf(name, goals);
      for (let index = 0; index < hits.length; index++) ours[index] |= hits[index];
    }
  }

  summary(): CoverageGroup[] {
    return [...this.groups].map(([name, { goals, hits }]) => {
      const total = goals.filter((goal) => goal !== undefined).length;
      const missed = goals.filter((goal, index): goal is string => goal !== undefined && !hits[index]);
      return { name, total, reached: total - missed.length, missed };
    });
  }

  private hitsOf(name: string, goals: Probe['goals']): Uint8Array {
    const group = this.groups.get(name) ?? { goals, hits: new Uint8Array(goals.length) };
    this.groups.set(name, group);
    return group.hits;
  }
}
