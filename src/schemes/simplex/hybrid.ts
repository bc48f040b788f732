import type { Ledger } from '../../checkpoint/ledger.js';
import type { Fluxes } from '../../hamiltonian/hamiltonian.js';
import type { CellList } from '../../mesh/grid.js';
import type { SimplexGrid } from '../../mesh/simplex-grid.js';
import type { Parts, Reading, Scheme } from '../scheme.js';
import { besideJumps, simplexCfl } from '../stability.js';
import { BoundaryFlow } from './boundary-flow.js';
import { SimplexBoundary } from './boundary.js';
import { SimplexLots } from './cells.js';
import { HybridLot, Seen } from './hybrid-lot.js';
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
  private readonly lots: HybridLot[];
  private readonly boundary: SimplexBoundary;
  private readonly flow: BoundaryFlow;
  private readonly sensor: SimplexSensor;
  private readonly stencils: StencilPool;
  private readonly fluxes: Fluxes;
  private readonly surveyFluxes: Fluxes;
  private readonly lists: Record<'smooth' | 'rough', number>;

  constructor(private readonly parts: Parts<SimplexGrid>) {
    const {
      runtime: { heap },
      grid,
      hamiltonian,
      method,
    } = parts;
    this.initialPoints = grid.basis.order;
    const first = new SimplexLots(parts);
    this.boundary = new SimplexBoundary(parts);
    this.flow = new BoundaryFlow(parts, this.boundary);
    const speeds = speedsOnSimplices(parts, first);
    this.hasWall = speeds.hasWall;
    this.sensor = new SimplexSensor(parts, speeds);
    this.stableCfl = simplexCfl(
      this.hasWall || parts.hasBoundJump ? besideJumps(method) : method,
      grid.dimension,
    );
    this.lots = this.boundary.addresses.map((boundary, thread) => {
      const lot = thread === 0 ? first : new SimplexLots(parts, first);
      return new HybridLot(parts, lot, boundary, this.sensor.senser(lot));
    });
    const [{ batch }] = this.lots;
    this.fluxes = hamiltonian.fluxes(batch.capacity, false);
    this.surveyFluxes = hamiltonian.fluxes(batch.capacity, true);
    this.lists = { smooth: heap.allocate(4 * grid.cells), rough: heap.allocate(4 * grid.cells) };
    this.stencils = new StencilPool(parts, this.stableCfl);
  }

  carry(ledger: Ledger): void {
    this.sensor.carry(ledger);
    this.boundary.carry(ledger);
    this.troubledCells = ledger.value('troubled', this.troubledCells);
  }

  /** Each takes the largest share beside it. */
  admit(cells: readonly number[]): void {
    const { runtime, grid } = this.parts;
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
    return this.parts.runtime.heap.read(this.sensor.shares + 8 * cell) > 0;
  }

  accumulate(
    field: number,
    time: number,
    increments: number,
    carry: number,
    dt: number,
    survey: boolean,
  ): Reading | undefined {
    const {
      runtime: { kernels, team },
      grid,
      isTube,
      bandCore,
    } = this.parts;
    const { lots, sensor, boundary, lists, stencils } = this;
    const { active, cellNodes } = grid;
    const rough = kernels.sortByShare(active.address, active.count, sensor.shares, lists.smooth, lists.rough);
    let seen = [0, 0, 0];
    if (rough > 0) boundary.findGhosts(field, false);
    if (survey) sensor.begin();

    const sweep = (kind: keyof Fluxes, list: CellList): void => {
      const flux = (survey ? this.surveyFluxes : this.fluxes)[kind];
      const maxima = team.share(list, lots[0].lot.capacity, (thread, cells, count) => {
        const own = lots[thread];
        const { lot, batch } = own;
        lot.enter(cells, count);
        const [points, result] = [cellNodes * lot.count, batch.row(batch.rows.result)];
        own.findGradients(field, survey);
        if (kind === 'rough')
          kernels.blendSubcells(
            own.boundary,
            batch.address,
            field,
            lot.cells,
            lot.count,
            sensor.shares,
            stencils.addresses,
            lot.inverseChords,
            bandCore !== 0,
          );
        flux(batch, 0, points, time, sensor.scales);
        if (isTube) kernels.dropNegatives(result, points);
        lot.scatter(result, increments, carry, -dt);
        if (!survey) return;
        team.raise(Seen.rate, lot.largestRate(batch));
        team.raise(Seen.size, kernels.largestSize(lot.values, points));
      });
      seen = seen.map((largest, index) => Math.max(largest, maxima[index]));
    };
    sweep('smooth', { address: lists.smooth, count: active.count - rough });
    stencils.provide({ address: lists.rough, count: rough }, (cells) => sweep('rough', cells));
    if (!survey) return undefined;

    if (active.count > 0) {
      this.troubledCells = rough;
      sensor.end(seen[Seen.size]);
      boundary.setScale(sensor.scales[0]);
      this.flow.renew(field, time, sensor.scales, sensor.shares);
    }
    return { rate: seen[Seen.rate], jump: seen[Seen.jump], damping: 0 };
  }
}
