import { bandOfBoxes } from '../hooks/band-boxes.js';
import type { BandShape } from '../hooks/band-shape.js';
import { bandOfSimplices } from '../hooks/band-simplices.js';
import { BoxMesh } from '../mesh/box-mesh.js';
import { CellGrid } from '../mesh/cell-grid.js';
import type { Grid } from '../mesh/grid.js';
import { SimplexGrid } from '../mesh/simplex-grid.js';
import type { Method } from '../problem/method.js';
import type { ResolvedProblem } from '../problem/resolve.js';
import type { Heap } from '../runtime/heap.js';
import { chengShuScheme } from '../schemes/cheng-shu/cheng-shu.js';
import { chengWangScheme } from '../schemes/cheng-wang/cheng-wang.js';
import { HybridScheme } from '../schemes/hybrid/hybrid.js';
import type { Discretization, Parts, Scheme } from '../schemes/scheme.js';
import { SimplexChengWang } from '../schemes/simplex/cheng-wang.js';
import { SimplexHybrid } from '../schemes/simplex/hybrid.js';
import { Ader } from '../time/ader.js';
import type { Integration } from '../time/integration.js';
import { RungeKutta } from '../time/runge-kutta.js';
import { TABLEAUX } from '../time/tableaux.js';

const BOX_SCHEMES: Record<Method['scheme'], (parts: Discretization) => Scheme> = {
  hybrid: (parts) => new HybridScheme(parts),
  'cheng-wang': chengWangScheme,
  'cheng-shu': chengShuScheme,
};

/** All that differs between kinds of mesh. */
interface Discretized {
  parts: Parts;
  scheme: Scheme;
  integration: Integration;
  bandShape: (halfWidth: number | true) => BandShape;
}

/** `partsOn` completes a grid. The method has passed its checks for this mesh. */
export function discretize(
  heap: Heap,
  { mesh, method, dataSides }: ResolvedProblem,
  partsOn: <Cells extends Grid>(grid: Cells) => Parts<Cells>,
  hasHooks: boolean,
): Discretized {
  const { integrator } = method;
  if (mesh instanceof BoxMesh) {
    const parts = partsOn(new CellGrid(heap, mesh, mesh.basis(method.degree), dataSides));
    const scheme = BOX_SCHEMES[method.scheme](parts);
    const integration =
      integrator === 'ader'
        ? new Ader(parts, scheme, hasHooks)
        : new RungeKutta(parts, scheme, TABLEAUX[integrator]);
    return { parts, scheme, integration, bandShape: (halfWidth) => bandOfBoxes(parts.grid, halfWidth) };
  }
  const parts = partsOn(new SimplexGrid(heap, mesh, method.degree, dataSides));
  const scheme = method.scheme === 'hybrid' ? new SimplexHybrid(parts) : new SimplexChengWang(parts);
  const integration = new RungeKutta(parts, scheme, TABLEAUX[integrator as keyof typeof TABLEAUX]);
  return { parts, scheme, integration, bandShape: (halfWidth) => bandOfSimplices(parts.grid, halfWidth) };
}
