import { FaceRecord } from '../../../../build/abi.js';
import { range } from '../../../base/lists.js';
import { CellPoints } from '../../../formula/field/tabulate.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';
import type { AddressOf } from '../../../runtime/records.js';
import type { Context } from '../common/scheme.js';

/** The faces between a tree's leaves. A hanging face is listed in its smallest pieces. */
export class FaceList {
  readonly address: number;
  count = 0;
  /** Per coefficient of H, the address of its values at every face's nodes. */
  readonly coefficients: number[];
  /** By a piece's place in a binary tree over the face: 2^depth + offset. */
  private readonly pieces = new Map<number, number>([[1, 0]]);

  constructor(private readonly context: Context<TreeGrid>) {
    const {
      runtime: { heap },
      grid,
      hamiltonian,
    } = context;
    const most = grid.mesh.cellFaces * grid.cells;
    this.address = heap.allocate(FaceRecord.bytes * most);
    this.coefficients = hamiltonian.coefficients.map(() => heap.allocate(8 * grid.faceNodes * most));
    this.renew();
  }

  renew(): void {
    const {
      runtime: { heap },
      grid,
    } = this.context;
    const { tree, mesh, dimension } = grid;
    const owners: number[] = [];
    const indices = new Int32Array(dimension);
    for (const cell of grid.all.cells.slice()) {
      const level = tree.levels[cell];
      for (let face = 0; face < mesh.cellFaces; face++) {
        const [axis, side] = [face >> 1, face & 1];
        const count = mesh.counts[axis] << level;
        for (let own = 0; own < dimension; own++) indices[own] = tree.indices[cell * dimension + own];
        indices[axis] += 2 * side - 1;
        if (mesh.periodic[axis]) indices[axis] = (indices[axis] + count) % count;
        const isInside = indices[axis] >= 0 && indices[axis] < count;
        const other = isInside ? tree.find(level, indices) : grid.boundaryCode(cell, face);
        const depth = isInside ? level - tree.levels[other] : 0;
        // The smaller cell lists a face, or of two equal ones the lower.
        if (isInside && (tree.isSplit[other] || (depth === 0 && side === 0))) continue;
        const piece = dimension > 1 ? this.piece(depth, indices[1 - axis] & ((1 << depth) - 1)) : 0;
        heap.writeFields(FaceRecord, (this.address + FaceRecord.bytes * owners.length) as AddressOf<'Face'>, {
          axis,
          lower: side ? cell : other,
          upper: side ? other : cell,
          lowerPart: side ? 0 : piece,
          upperPart: side ? piece : 0,
        });
        owners.push(cell * mesh.cellFaces + face);
      }
    }
    this.count = owners.length;
    this.tabulate(owners);
  }

  private piece(depth: number, offset: number): number {
    const key = (1 << depth) + offset;
    if (!this.pieces.has(key)) {
      const {
        runtime,
        grid: { basis },
      } = this.context;
      const piece = basis.piece(depth, offset);
      this.pieces.set(
        key,
        runtime.heap.storeF64([basis.interpolationTo(piece.nodes), basis.projectionFrom(piece)].flat(2)),
      );
    }
    return this.pieces.get(key) as number;
  }

  private tabulate(owners: readonly number[]): void {
    const {
      runtime: { heap },
      grid: { tree, basis, dimension, faceNodes, mesh },
      hamiltonian,
    } = this.context;
    const points = new CellPoints(dimension, owners.length, faceNodes, (first, count, x) => {
      for (const slot of range(count)) {
        const [cell, face] = [
          Math.floor(owners[first + slot] / mesh.cellFaces),
          owners[first + slot] % mesh.cellFaces,
        ];
        x.forEach((row, axis) => {
          for (let node = 0; node < faceNodes; node++)
            row[slot * faceNodes + node] =
              tree.lowerEnd(cell, axis) +
              tree.width(cell, axis) * (axis === face >> 1 ? face & 1 : basis.nodes[node]);
        });
      }
    });
    hamiltonian.coefficients.forEach(({ evaluator }, index) =>
      points.evaluate(evaluator, 0, (values, face) =>
        heap.f64(this.coefficients[index] + 8 * face * faceNodes, values.length).set(values),
      ),
    );
  }
}
