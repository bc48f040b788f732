import type { Archive } from '../../../base/archive.js';
import type { Fluxes } from '../../../formula/hamiltonian/hamiltonian.js';
import type { SimplexGrid } from '../../../mesh/simplex-grid.js';
import { CellList } from '../../../runtime/cell-list.js';
import type { Context, Measurement, Scheme } from '../common/scheme.js';
import { besideJumps, simplexCfl } from '../common/stability.js';
import { BoundaryFlow } from './boundary-flow.js';
import { SimplexBoundary } from './boundary.js';
import { SimplexBatch } from './cells.js';
import { HybridBatch, Seen } from './hybrid-batch.js';
import { SimplexSensor } from './sensor.js';
import { speedsOnSimplices } from './speeds.js';
import { StencilPool } from './stencil-pool.js';

/** Local DG on simplices, blended with a monotone scheme between the nodes where φ is rough. See docs/schemes.md. */
export class SimplexHybrid implements Scheme {
  readonly stableCfl: number;
  readonly initialPoints: number;
  readonly hasWall: boolean;
  troubledCells = 0;
  /** One per thread. */
  private readonly batches: HybridBatch[];
  private readonly boundary: SimplexBoundary;
  private readonly flow: BoundaryFlow;
  private readonly sensor: SimplexSensor;
  private readonly stencils: StencilPool;
  private readonly fluxes: Fluxes;
  private readonly measuringFluxes: Fluxes;
  private readonly lists: Record<'smooth' | 'rough', CellList>;

  constructor(private readonly context: Context<SimplexGrid>) {
    const {
      runtime: { heap },
      grid,
      hamiltonian,
      method,
    } = context;
    this.initialPoints = grid.basis.order;
    const first = new SimplexBatch(context);
    this.boundary = new SimplexBoundary(context);
    this.flow = new BoundaryFlow(context, this.boundary);
    const speeds = speedsOnSimplices(context, first);
    this.hasWall = speeds.hasWall;
    this.sensor = new SimplexSensor(context, speeds);
    this.stableCfl = simplexCfl(
      this.hasWall || context.hasBoundJump ? besideJumps(method) : method,
      grid.dimension,
    );
    this.batches = this.boundary.addresses.map((boundary, thread) => {
      const batch = thread === 0 ? first : new SimplexBatch(context, first);
      return new HybridBatch(context, batch, boundary, this.sensor.senser(batch));
    });
    const [{ pointBatch }] = this.batches;
    this.fluxes = hamiltonian.fluxes(pointBatch.capacity, false);
    this.measuringFluxes = hamiltonian.fluxes(pointBatch.capacity, true);
    this.lists = { smooth: CellList.allocate(heap, grid.cells), rough: CellList.allocate(heap, grid.cells) };
    this.stencils = new StencilPool(context, this.stableCfl);
  }

  serialize(archive: Archive): void {
    this.sensor.serialize(archive);
    this.boundary.serialize(archive);
    this.troubledCells = archive.value('troubled', this.troubledCells);
  }

  /** Each takes the largest share beside it. */
  admit(cells: readonly number[]): void {
    const { runtime, grid } = this.context;
    const { cellFaces } = grid.mesh;
    const [links, shares] = [grid.links(), runtime.heap.f64(this.sensor.shares, grid.cells)];
    const beside = cells.map((cell) =>
      Math.max(
        ...Array.from(
          links.subarray(cell * cellFaces, (cell + 1) * cellFaces),
          (other) => shares[other] ?? 0,
        ),
      ),
    );
    cells.forEach((cell, index) => (shares[cell] = beside[index]));
  }

  isTroubled(cell: number): boolean {
    return this.context.runtime.heap.read(this.sensor.shares + 8 * cell) > 0;
  }

  accumulate(
    field: number,
    time: number,
    increments: number,
    carry: number,
    dt: number,
    measures: boolean,
  ): Measurement | undefined {
    const {
      runtime: { kernels, scheduler },
      grid,
      isTube,
      bandCore,
    } = this.context;
    const { batches, sensor, boundary, lists, stencils } = this;
    const { active, cellNodes } = grid;
    if (this.context.boundary.usesTime && time > 0 && !bandCore)
      this.flow.catchJumps(field, sensor.scales[0], sensor.shares);
    const rough = kernels.sortByShare(
      active.address,
      active.count,
      sensor.shares,
      lists.smooth.address,
      lists.rough.address,
    );
    [lists.smooth.count, lists.rough.count] = [active.count - rough, rough];
    let seen = [0, 0, 0];
    if (rough > 0) boundary.findGhosts(field, false);

    const sweep = (kind: keyof Fluxes, list: CellList): void => {
      const flux = (measures ? this.measuringFluxes : this.fluxes)[kind];
      const maxima = scheduler.share(list, batches[0].batch.capacity, (thread, cells, count) => {
        const own = batches[thread];
        const { batch, pointBatch } = own;
        batch.enter(cells, count);
        const [points, result] = [cellNodes * batch.count, pointBatch.row(pointBatch.rows.result)];
        own.findGradients(field, measures);
        if (kind === 'rough')
          kernels.blendSubcells(
            own.boundary,
            pointBatch.address,
            field,
            batch.cells,
            batch.count,
            sensor.shares,
            stencils.addresses,
            batch.inverseChords,
            bandCore !== 0,
          );
        flux(pointBatch, 0, points, time, sensor.scales);
        if (isTube) kernels.dropNegatives(result, points);
        batch.scatter(result, increments, carry, -dt);
        if (!measures) return;
        scheduler.raise(Seen.rate, batch.largestRate(pointBatch));
        scheduler.raise(Seen.size, kernels.largestSize(batch.values, points));
      });
      seen = seen.map((largest, index) => Math.max(largest, maxima[index]));
    };
    sweep('smooth', lists.smooth);
    stencils.provide(lists.rough, (cells) => sweep('rough', cells));
    if (!measures) return undefined;

    if (active.count > 0) {
      this.troubledCells = rough;
      sensor.end(field, seen[Seen.size]);
      boundary.setScale(sensor.scales[0]);
      this.flow.renew(field, time, sensor.scales, sensor.shares);
    }
    return { rate: seen[Seen.rate], jump: seen[Seen.jump], damping: 0 };
  }
}
