import type { Archive } from '../../../base/archive.js';

/** Jumps between cells above this share of φ's range mean that φ is mostly grid-scale. */
export const GRID_SCALE = 1 / 20;

const GROWTH_MARGIN = 20;

/**
 * Tells an instability from a solution that is merely rough. A true solution can be all jumps too, but its
 * range then grows at most linearly in time if the problem is autonomous, and a cubic is allowed otherwise,
 * times the exponential that ∂H/∂φ or the tail of a pulse can add.
 */
export class Runaway {
  /** Since the first step of the current grid-scale spell. */
  private spell?: { range: number; dt: number; elapsed: number };

  constructor(private readonly isAutonomous: boolean) {}

  serialize(archive: Archive): void {
    this.spell = archive.value('runaway', this.spell);
  }

  /** Call when the equation jumps in time, since what came before is then no measure. */
  forget(): void {
    this.spell = undefined;
  }

  /** `growth` gives that exponential's rate. `travel` is how far φ has moved, which is its scale while it is still nearly flat. */
  isSeen(jump: number, range: number, travel: number, dt: number, growth: () => number): boolean {
    if (jump <= GRID_SCALE * range) {
      this.spell = undefined;
      return false;
    }
    const spell = (this.spell = this.spell?.range
      ? this.spell
      : { range: Math.max(range, travel), dt, elapsed: 0 });
    spell.elapsed += dt;
    spell.range = Math.min(spell.range * Math.exp(growth() * dt), Number.MAX_VALUE);
    return range > GROWTH_MARGIN * spell.range * (spell.elapsed / spell.dt) ** (this.isAutonomous ? 1 : 3);
  }
}
