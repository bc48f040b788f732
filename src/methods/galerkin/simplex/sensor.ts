import { ThresholdsRecord } from '../../../../build/abi.js';
import type { Archive } from '../../../base/archive.js';
import { range, totalDegrees } from '../../../base/lists.js';
import { TINY } from '../../../formula/graph.js';
import { onFace } from '../../../mesh/basis/barycentric.js';
import type { SimplexGrid } from '../../../mesh/simplex-grid.js';
import type { AddressOf } from '../../../runtime/records.js';
import type { Context } from '../common/scheme.js';
import { SCALE_GROWTH, type Speeds } from '../common/speeds.js';
import { Surroundings } from '../common/surroundings.js';
import { FLOOR, refinement } from '../hybrid/sensor.js';
import type { SimplexBatch } from './cells.js';

/**
 * On triangles and on tetrahedra, by degree: the roughness of ∇φ, as a share of its scale, at which blending starts. A
 * corner has about 0.25 or more. Much less than these, and the subcells' own error would spread them over smooth data.
 */
const TOLERANCES = [
  [0.1, 0.05, 0.04, 0.04],
  [0.15, 0.09, 0.06, 0.05],
];

/** The same as a share of the steepest slope nearby. With more, the tip of a cone would sink where it should flatten. */
const LOCAL_TOLERANCES = [0.43, 0.49, 0.15, 0.05];

/** And of the cell's own. At the foot of a steep rise a neighbour's slope would excuse ripples, which dig a trench. */
const OWN_TOLERANCES = [0.75, 0.75, 0.15, 0.22];

/** A top mode of degree k counts as a slope of this times k (k + 1) over the cell's height. */
const TOP_SLOPE = 0.35;

/** A change across a cell below this share of φ is rounding. */
const NOISE = 1e-11;

/** Gives each cell its share of the subcell scheme, from its jumps, its kinks at faces and its top modes. */
export class SimplexSensor {
  /** The address of a number per cell, from 0 to 1. */
  readonly shares: number;
  /** Per axis, the size of the steepest gradient. */
  scales: number[];
  private readonly records: number;
  private readonly recordSize: number;
  private readonly surroundings: Surroundings;
  private readonly thresholds: AddressOf<'Thresholds'>;
  private readonly orders: number;
  private readonly refinement: number;
  private readonly spacing: number;
  private readonly isTransport: boolean;
  /** See `SCALE_GROWTH`. It is from the initial data, so a resumed run finds it again. */
  private ceiling?: number;

  constructor(
    private readonly context: Context<SimplexGrid>,
    { areResolved, hasWall }: Speeds,
  ) {
    const {
      runtime: { heap, kernels },
      grid,
    } = context;
    const { dimension, mesh } = grid;
    this.recordSize = kernels.senseRecordSize(dimension);
    this.records = heap.allocate(8 * this.recordSize * grid.cells);
    this.surroundings = new Surroundings(
      context,
      mesh,
      mesh.lengths.map(() => Math.max(...mesh.lengths)),
      true,
    );
    this.thresholds = heap.allocate(ThresholdsRecord.bytes) as AddressOf<'Thresholds'>;
    this.shares = heap.allocate(8 * grid.cells);
    this.orders = heap.storeI32(mesh.orders.flat());
    this.scales = mesh.lengths.map(() => 0);
    [this.spacing] = mesh.spacings;
    this.refinement = refinement(Math.max(...mesh.lengths) / this.spacing);
    this.isTransport = context.hamiltonian.isLinear && areResolved;
    if (this.isTransport || !(hasWall || context.hasBoundJump || context.bandCore)) this.ceiling = Infinity;
  }

  serialize(archive: Archive): void {
    this.scales = archive.value('scales', this.scales);
    const { runtime, grid } = this.context;
    archive.cells('shares', runtime.heap.f64(this.shares, grid.cells), 1);
  }

  /** Returns a function that records the current batch of one thread, from its jumps face after face. */
  senser(batch: SimplexBatch): (jumps: number) => void {
    const { runtime, grid } = this.context;
    const { basis, dimension } = grid;
    const { degree, modes, weights } = basis;
    const middle = range(dimension - 1).map(() => 1 / dimension);
    const steepness = TOP_SLOPE * degree * (degree + 1);
    const top = modes
      .slice(degree > 1 ? totalDegrees(dimension, degree - 1).length : Infinity)
      .map((mode) => mode.map((value, node) => steepness * value * weights[node]));
    const rows = [...batch.faces.flatMap((face) => batch.slopesAt(onFace(face, middle))), ...top];
    const probe = batch.sparse(rows);
    const [probes, records] = [batch.allocate(rows.length), batch.allocate(this.recordSize)];
    return (jumps) => {
      probe(batch.values, probes);
      runtime.kernels.senseCells(
        grid.address,
        batch.count,
        batch.geometry,
        probes,
        top.length,
        jumps,
        grid.faceNodes,
        records,
      );
      batch.keep(records, this.records, this.recordSize);
    };
  }

  /** `size` is that of φ, against which a slope may be only rounding. */
  end(field: number, size: number): void {
    const { runtime, grid, bandCore } = this.context;
    const { degree, order } = grid.basis;
    const tolerance = this.refinement * TOLERANCES[grid.dimension - 2][degree - 1];
    const { surroundings } = this;
    const { address, count } = grid.active;
    const length = Math.max(...grid.mesh.lengths);
    surroundings.begin();
    runtime.kernels.noteSlopes(
      grid.address,
      address,
      count,
      this.records,
      surroundings.regions.ofCells,
      surroundings.notes[0],
      length / order,
    );
    surroundings.end(field, true);
    const [highs, lows] = [surroundings.highest, surroundings.lowest.map((low) => -low)];
    const scale = Math.hypot(...highs.map((high, axis) => Math.max(high, lows[axis])));
    this.scales = highs.map(() => scale);
    const noise = (NOISE * size) / this.spacing;
    this.ceiling ??= scale > noise ? SCALE_GROWTH * scale : Infinity;
    if (this.isTransport && !bandCore && grid.boundaryFaces.length === 0) return;
    // Half the range, not the size: a steep ramp under the data must not hide its kinks.
    const variation = Math.hypot(...highs.map((high, axis) => (high + lows[axis]) / 2));
    runtime.heap.writeFields(ThresholdsRecord, this.thresholds, {
      local: this.refinement * LOCAL_TOLERANCES[degree - 1],
      own: this.refinement * OWN_TOLERANCES[degree - 1],
      least: FLOOR * tolerance * scale,
      most: tolerance * Math.min(variation, this.ceiling),
      perVariation: (tolerance * Math.sqrt(grid.dimension)) / length,
      perSteepness: (FLOOR * tolerance) / length,
      noise: Math.max(noise, TINY),
      regions: surroundings.regions.ofCells,
      surroundings: surroundings.address,
    });
    runtime.kernels.setShares(
      grid.address,
      address,
      count,
      this.records,
      this.orders,
      this.isTransport,
      bandCore,
      this.thresholds,
      // At degree 1 smooth data has kinks of order h at the faces.
      (degree === 1 ? 1 : 2) / order,
      this.shares,
    );
  }
}
