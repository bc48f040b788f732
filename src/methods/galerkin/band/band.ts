import type { Archive } from '../../../base/archive.js';
import { rangesOf } from '../../../base/ranges.js';
import { CellSet } from '../../../mesh/cell-set.js';
import type { Context, Scheme } from '../common/scheme.js';
import type { Step, StepHook } from '../hooks/hook.js';
import { Fronts } from './fronts.js';
import type { BandShape } from './shape.js';

const [OUTSIDE, JOINING, INSIDE] = [0, 1, 2];

/** The band is fitted again once the front may have moved this many cells. */
const MOST_DRIFT = 0.5;

/**
 * Keeps the grid's active list to the cells near the zero level set. The band's edge is an extrapolated boundary,
 * and cells that join continue their neighbours. Clipping φ, as Bokanowski, Cheng and Shu do, would put kinks
 * beside the front, and a front that slows down would run into them.
 */
export class NarrowBand implements StepHook {
  private readonly fronts: Fronts;
  private readonly states: Uint8Array;
  /** What `widen` last found. */
  private readonly widened: CellSet;
  /** How far, in cells, the front may have moved since the band was last fitted. */
  private drift = 0;
  /** A front may come in through boundary data at any time. */
  private readonly gates: number[];

  /** With `watchesAll`, something else may change values outside the band. `hiddenFronts` lists cells whose children hold the front. */
  constructor(
    private readonly context: Context,
    private readonly scheme: Scheme,
    private readonly shape: BandShape,
    private readonly watchesAll: boolean,
    private readonly hiddenFronts?: (field: number) => number[],
  ) {
    const { runtime, grid } = context;
    this.fronts = new Fronts(context);
    this.states = new Uint8Array(grid.cells).fill(INSIDE);
    this.widened = new CellSet(grid.cells);
    runtime.heap.u8(context.bandCore, grid.cells).fill(1);
    this.gates = grid.cellsWithData();
    grid.active = grid.all.copy(grid.cells);
  }

  get idleCells(): number {
    return this.context.grid.cells - this.context.grid.active.count;
  }

  finishStep(step: Step): void {
    this.drift += step.courant;
    if (this.drift >= MOST_DRIFT || this.watchesAll) this.fit(step.from, step.to);
  }

  serialize(archive: Archive): void {
    const { runtime, grid, bandCore } = this.context;
    const { states } = this;
    archive.array('band.states', states);
    archive.array('band.core', runtime.heap.u8(bandCore, grid.cells));
    this.drift = archive.value('band.drift', this.drift);
    this.fronts.serialize(archive);
    if (!archive.isLoading) return;
    const cells = [...states.keys()];
    this.activate(
      cells.filter((cell) => states[cell] === INSIDE),
      [],
      cells,
    );
  }

  /** Fits the band to the front of the field `to`. `from` is the stepper's other field. */
  fit(from: number, to: number): void {
    this.drift = 0;
    const { runtime, grid } = this.context;
    const { states, widened, watchesAll } = this;
    const core = runtime.heap.u8(this.context.bandCore, grid.cells);
    const mayHold = (cell: number): boolean => watchesAll || core[cell] === 1;
    const fronts = this.fronts.find(
      to,
      watchesAll ? grid.all : grid.active,
      mayHold,
      (cell) => states[cell] === INSIDE,
    );
    // A front may yet appear, and an empty band would know no speeds to size the step by.
    if (fronts.length === 0 && watchesAll) return;
    const seeds = [...fronts, ...this.gates, ...(this.hiddenFronts?.(to) ?? [])];
    const before = grid.active.cells;
    for (let index = 0; index < before.length; index++) core[before[index]] = 0;
    for (const cell of this.widen(seeds, true)) core[cell] = 1;
    const band = this.widen(seeds, false);

    const [staying, leaving]: number[][] = [[], []];
    for (let index = 0; index < before.length; index++)
      (widened.has(before[index]) ? staying : leaving).push(before[index]);
    const joining = band.filter((cell) => states[cell] === OUTSIDE);
    for (const cell of joining) states[cell] = JOINING;
    for (const cell of fronts) states[cell] = INSIDE;
    this.fill(to, joining);
    for (const cell of leaving) states[cell] = OUTSIDE;
    // The two fields take turns as the state, so outside the band they must agree.
    for (const { first, count } of rangesOf(leaving)) {
      const offset = first * grid.cellBytes;
      runtime.heap.copy(to + offset, from + offset, count * grid.cellBytes);
    }
    this.activate(staying, joining, leaving.concat(joining));
    this.scheme.admit?.(joining);
  }

  /** The sign of φ in a cell outside the band. */
  sideOutside(cell: number): number | undefined {
    return this.states[cell] === OUTSIDE ? this.fronts.sideOf(cell) : undefined;
  }

  /** The list is kept in order, as `staying` is. */
  private activate(staying: readonly number[], joining: readonly number[], changed: readonly number[]): void {
    const { grid } = this.context;
    grid.relink(changed, (cell) => this.states[cell] === INSIDE);
    grid.active.assignMerged(staying, new Int32Array(joining).sort());
  }

  /** The cells of the band about `seeds`, or only of its first layer. */
  private widen(seeds: readonly number[], isCore: boolean): number[] {
    this.widened.reset(seeds);
    this.shape.widen(this.widened, isCore);
    return this.widened.cells;
  }

  /** In waves from the band outward, so that the order of the cells does not matter. */
  private fill(field: number, joining: readonly number[]): void {
    const { grid } = this.context;
    const { states } = this;
    const values = grid.view(field);
    const distance = this.shape.layers;
    for (let waiting = joining; (waiting = waiting.filter((cell) => states[cell] === JOINING)).length > 0;) {
      const wave = waiting.filter((cell) =>
        this.shape.extendInto(
          values,
          cell,
          this.fronts.marginAt(cell, distance),
          this.fronts.steepest,
          (other) => states[other] === INSIDE,
        ),
      );
      // Cells that touch the band only at a vertex have nothing to continue.
      if (wave.length === 0) {
        wave.push(...waiting);
        for (const cell of wave)
          values.fill(
            this.fronts.marginAt(cell, distance),
            cell * grid.cellNodes,
            (cell + 1) * grid.cellNodes,
          );
      }
      for (const cell of wave) states[cell] = INSIDE;
    }
  }
}
