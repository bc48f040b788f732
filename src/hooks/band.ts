import type { Discretization } from '../schemes/scheme.js';
import { extendInto } from './band-extension.js';
import type { Step, StepHook } from './hook.js';

// What `classifyCells` in assembly/time/hooks.ts writes.
const [NEGATIVE, POSITIVE, NEAR] = [1, 2, 4];

const [OUTSIDE, JOINING, INSIDE] = [0, 1, 2];

/** Cells on either side of the front, by default and at least. */
const DEFAULT_LAYERS = 3;
const LEAST_LAYERS = 2;

/** The band is fitted again once the front may have moved this many cells. */
const MOST_DRIFT = 0.5;

/**
 * Keeps the grid's active list to the cells near the zero level set. The band's edge is an extrapolated boundary,
 * and cells that join continue their neighbours. Clipping φ, as Bokanowski, Cheng and Shu do, would put kinks
 * beside the front, and a front that slows down would run into them.
 */
export class NarrowBand implements StepHook {
  private readonly layers: number[];
  private readonly signs: number;
  private readonly states: Uint8Array;
  /** The last round of `widen` that listed each cell. */
  private readonly listedIn: Uint32Array;
  private round = 0;
  /** How far, in cells, the front may have moved since the band was last fitted. */
  private drift = 0;
  /** The least size of φ in a cell that joins. */
  private margin = 0;
  /** A front may come in through boundary data at any time. */
  private readonly gates: number[];

  /** With `watchesAll`, something else may change values outside the band. */
  constructor(
    private readonly parts: Discretization,
    halfWidth: number | true,
    private readonly watchesAll: boolean,
  ) {
    const { runtime, grid } = parts;
    const { mesh } = grid;
    this.layers = mesh.counts.map((count, axis) =>
      halfWidth === true
        ? DEFAULT_LAYERS
        : Math.min(count, Math.max(LEAST_LAYERS, Math.ceil((halfWidth * count) / mesh.lengths[axis] - 1e-9))),
    );
    this.signs = runtime.heap.allocate(grid.cells);
    this.states = new Uint8Array(grid.cells).fill(INSIDE);
    this.listedIn = new Uint32Array(grid.cells);
    this.gates = grid.cellsWithData();
    grid.active = { address: runtime.heap.allocate(4 * grid.cells), count: grid.cells };
    runtime.heap.i32(grid.active.address, grid.cells).set(runtime.heap.i32(grid.all.address, grid.cells));
  }

  finishStep(step: Step): void {
    this.drift += step.courant;
    if (this.drift >= MOST_DRIFT || this.watchesAll) this.fit(step.from, step.to);
  }

  /** Fits the band to the front of the field `to`. `from` is the stepper's other field. */
  fit(from: number, to: number): void {
    this.drift = 0;
    const { runtime, grid } = this.parts;
    const { states, listedIn } = this;
    const signs = runtime.heap.u8(this.signs, grid.cells);
    const fronts = this.findFronts(to);
    // A front may yet appear, and an empty band would know no speeds to size the step by.
    if (fronts.length === 0 && this.watchesAll) return;
    this.margin ||= (this.typicalRange(to, fronts) * Math.min(...this.layers)) / 2;
    const band = this.widen([...fronts, ...this.gates]);

    const leaving = runtime.heap
      .i32(grid.active.address, grid.active.count)
      .filter((cell) => listedIn[cell] !== this.round);
    const joining = band.filter((cell) => states[cell] === OUTSIDE);
    for (const cell of joining) states[cell] = JOINING;
    for (const cell of fronts) states[cell] = INSIDE;
    this.fill(to, joining);
    for (const cell of leaving) {
      states[cell] = OUTSIDE;
      signs[cell] &= ~NEAR;
      // The two fields take turns as the state, so outside the band they must agree.
      runtime.heap.copy(to + 8 * cell * grid.cellNodes, from + 8 * cell * grid.cellNodes, 8 * grid.cellNodes);
    }
    grid.relink([...leaving, ...joining], (cell) => states[cell] === INSIDE);

    grid.active.count = band.length;
    const list = runtime.heap.i32(grid.active.address, band.length);
    list.set(band);
    list.sort();
  }

  /** Marks the values outside the band in a copy of the state: all that is known of them is their sign. */
  mask(values: Float64Array): void {
    const { runtime, grid } = this.parts;
    const signs = runtime.heap.u8(this.signs, grid.cells);
    this.states.forEach((state, cell) => {
      if (state === OUTSIDE)
        values.fill(
          signs[cell] & NEGATIVE ? -Infinity : Infinity,
          cell * grid.cellNodes,
          (cell + 1) * grid.cellNodes,
        );
    });
  }

  private findFronts(field: number): number[] {
    const { runtime, grid } = this.parts;
    const { mesh } = grid;
    const watched = this.watchesAll ? grid.all : grid.active;
    runtime.kernels.classifyCells(grid.address, watched.address, watched.count, field, this.signs);
    const signs = runtime.heap.u8(this.signs, grid.cells);
    const cells = runtime.heap.i32(watched.address, watched.count);
    // Outside the band, values are too stale to say what is near.
    if (this.watchesAll) for (const cell of cells) if (this.states[cell] === OUTSIDE) signs[cell] &= ~NEAR;
    const fronts: number[] = [];
    for (const cell of cells) {
      let seen = signs[cell];
      for (let face = 0; face < 2 * mesh.dimension && seen < (NEGATIVE | POSITIVE); face++) {
        // Only a jump at a face puts a front there that neither cell is near.
        const other = signs[mesh.neighbour(cell, face >> 1, face & 1)];
        if (other === NEGATIVE || other === POSITIVE) seen |= other;
      }
      if (seen >= (NEGATIVE | POSITIVE)) fronts.push(cell);
    }
    return fronts;
  }

  /** The median change of φ across these cells. */
  private typicalRange(field: number, cells: readonly number[]): number {
    const { runtime, grid } = this.parts;
    const ranges = Float64Array.from(cells, (cell) => {
      const values = runtime.heap.f64(field + 8 * cell * grid.cellNodes, grid.cellNodes);
      return (
        values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b)) ||
        Math.abs(values[0])
      );
    });
    return ranges.sort()[ranges.length >> 1] ?? 0;
  }

  /** The cells within the layers of `seeds` along every axis. */
  private widen(seeds: readonly number[]): number[] {
    const { mesh } = this.parts.grid;
    const { listedIn } = this;
    const round = ++this.round;
    const band: number[] = [];
    for (const cell of seeds) {
      if (listedIn[cell] !== round) band.push(cell);
      listedIn[cell] = round;
    }
    this.layers.forEach((layers, axis) => {
      // Layer by layer, so that a walk can stop at a cell that is already listed.
      for (let layer = 0, first = 0; layer < layers; layer++) {
        for (const end = band.length; first < end; first++) {
          for (let side = 0; side < 2; side++) {
            const cell = mesh.neighbour(band[first], axis, side);
            if (cell < 0 || listedIn[cell] === round) continue;
            listedIn[cell] = round;
            band.push(cell);
          }
        }
      }
    });
    return band;
  }

  /** In waves from the band outward, so that the order of the cells does not matter. */
  private fill(field: number, joining: readonly number[]): void {
    const { runtime, grid } = this.parts;
    const { states } = this;
    const values = runtime.heap.f64(field, grid.nodes);
    const signs = runtime.heap.u8(this.signs, grid.cells);
    for (let waiting = joining; (waiting = waiting.filter((cell) => states[cell] === JOINING)).length > 0;) {
      const wave = waiting.filter((cell) =>
        extendInto(
          grid,
          values,
          cell,
          signs[cell] & NEGATIVE ? -this.margin : this.margin,
          (other) => states[other] === INSIDE,
        ),
      );
      for (const cell of wave) states[cell] = INSIDE;
    }
  }
}
