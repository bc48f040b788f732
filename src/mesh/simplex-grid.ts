import { EXTRAPOLATED, SimplicesRecord } from '../../build/abi.js';
import { range, rowsOf } from '../base/lists.js';
import type { Matrix } from '../base/matrix.js';
import type { Heap } from '../runtime/heap.js';
import type { AddressOf } from '../runtime/records.js';
import { barycentric, onFace } from './basis/barycentric.js';
import type { SimplexBasis } from './basis/simplex-basis.js';
import { symmetricRule } from './basis/simplex-rules.js';
import type { DataSide } from './data-side.js';
import { faceCode, faceOfCode, Grid } from './grid.js';
import type { SimplexMesh } from './simplex-mesh.js';

/** A grid of triangles or tetrahedra. See assembly/mesh/simplex-grid.ts. */
export class SimplexGrid extends Grid<SimplexMesh, SimplexBasis> {
  readonly address: AddressOf<'Simplices' | 'Grid'>;
  readonly facePositions: readonly number[];
  readonly faceWeights: readonly number[];
  readonly faceNodes: number;
  /** Per face, its nodes as positions in the cell. */
  readonly onFaces: Matrix;
  /** The address of the mesh's `gradients`. */
  readonly geometry: number;
  /** In the order of their codes: those with data, then the extrapolated ones. */
  readonly boundaryFaces: Int32Array;
  /** The address of a byte per cell that is 1 outside a narrow band. */
  readonly idle: number;

  constructor(heap: Heap, mesh: SimplexMesh, degree: number, dataSides: readonly DataSide[]) {
    super(heap, mesh, mesh.basis(degree), dataSides);
    const { dimension } = mesh;
    const rule = symmetricRule(dimension - 1, 2 * degree + 1);
    this.facePositions = rule.nodes;
    this.faceWeights = rule.weights;
    this.faceNodes = rule.weights.length;
    this.onFaces = range(mesh.cellFaces).map((face) =>
      rowsOf(rule.nodes, dimension - 1).flatMap((position) => onFace(face, position)),
    );

    const links = this.links();
    const open = mesh.boundaryFaces().filter((face) => links[face] === EXTRAPOLATED);
    open.forEach(
      (face, index) => (links[face] = faceCode(this.firstDataFaces[dataSides.length] + index, 'extrapolate')),
    );
    this.boundaryFaces = Int32Array.from([...dataSides.flatMap(({ faces }) => [...faces]), ...open]);

    const turns = heap.allocate(mesh.turns.length);
    heap.u8(turns, mesh.turns.length).set(mesh.turns);
    this.geometry = heap.storeF64(mesh.gradients);
    this.idle = heap.allocate(this.cells);
    this.address = heap.storeRecord(SimplicesRecord, {
      dimension,
      order: degree + 1,
      cellBytes: 8 * this.cellNodes,
      neighbours: this.neighbours,
      turns,
      geometry: this.geometry,
      idle: this.idle,
    }) as AddressOf<'Simplices' | 'Grid'>;
  }

  /** The number and kind of a face on the mesh's boundary. */
  boundaryAt(cell: number, face: number): ReturnType<typeof faceOfCode> {
    return faceOfCode(this.heap.readI32(this.neighbours + 4 * (cell * this.mesh.cellFaces + face)));
  }

  nodesBeside(node: number): number[] {
    const { mesh, cellNodes } = this;
    const own = Math.floor(node / cellNodes);
    return [own, ...range(mesh.cellFaces).map((face) => mesh.across(own, face))].flatMap((cell) =>
      cell < 0 ? [] : range(cellNodes).map((index) => cell * cellNodes + index),
    );
  }

  override relink(cells: readonly number[], isUsed: (cell: number) => boolean): void {
    super.relink(cells, isUsed);
    const idle = this.heap.u8(this.idle, this.cells);
    for (const cell of cells) idle[cell] = Number(!isUsed(cell));
  }

  /**
   * For each order of the corners, the index in `among` of each position's mirror image. It is what `gatherAcross`
   * needs to read a neighbour's values at these positions.
   */
  mirrors(positions: readonly number[], among = positions): number[][] {
    const [own, all] = [positions, among].map((list) => rowsOf(list, this.dimension).map(barycentric));
    return this.mesh.orders.map((order) =>
      own.map((weights) =>
        all.findIndex((image) =>
          weights.every((weight, corner) => Math.abs(image[order[corner]] - weight) < 1e-9),
        ),
      ),
    );
  }
}
