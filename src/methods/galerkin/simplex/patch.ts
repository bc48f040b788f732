import { GHOST_DEPTH } from '../../../../build/abi.js';
import { dot, rowsOf } from '../../../base/lists.js';
import type { SimplexGrid } from '../../../mesh/simplex-grid.js';

/** The most faces between a cell and those that it takes nodes from. */
const DEPTH = 4;

/** No two periodic shifts are likely to be level along this direction. */
const ASKEW = [1.1e3, 0.7e3, 1.7e3];

/** The kernel's code for the i-th number among a cell's 2 d mean slopes and the boundary's ghosts. */
export const ghostSource = (index: number, isValue: boolean): number => ~(2 * index + Number(isValue));

export const givesValue = (source: number): boolean => source >= 0 || (~source & 1) === 1;

/** A cell, and what to add to its points to bring them beside another. */
interface Image {
  cell: number;
  shift: readonly number[];
}

/** The nodes about one cell, its own first, and the boundary's nodes there. */
export class Patch {
  count = 0;
  /** Three coordinates each, the last zero in a plane. */
  points = new Float64Array(0);
  /** A node or a `ghostSource` each. */
  readonly sources: number[] = [];
  /** Outward, for the boundary's nodes only. */
  readonly normals: number[][] = [];
  private readonly nodes: number[][];
  private readonly faceNodes: number[][][];

  constructor(private readonly grid: SimplexGrid) {
    this.nodes = rowsOf(grid.basis.nodes, grid.dimension);
    this.faceNodes = grid.onFaces.map((positions) => rowsOf(positions, grid.dimension));
  }

  moveTo(home: number): void {
    const { mesh, basis, cellNodes, faceNodes, dimension } = this.grid;
    const about = this.cellsAbout(home);
    const most = 3 * about.length * (cellNodes + mesh.cellFaces * faceNodes);
    if (most > this.points.length) this.points = new Float64Array(2 * most);
    this.count = 0;
    for (const { cell, shift } of about) {
      this.place(cell, shift, this.nodes);
      for (let node = 0; node < cellNodes; node++) this.sources[this.count++] = cell * cellNodes + node;
      for (let face = 0; face < mesh.cellFaces; face++) {
        if (mesh.across(cell, face) >= 0) continue;
        const { index, kind } = this.grid.boundaryAt(cell, face);
        const inward = mesh.gradient(cell * mesh.cellFaces + face);
        const height = 1 / Math.hypot(...inward);
        const normal = inward.map((part) => -part * height);
        const depth = kind === 'dirichlet' ? (GHOST_DEPTH * height) / basis.order : 0;
        this.place(
          cell,
          shift.map((part, axis) => part + depth * normal[axis]),
          this.faceNodes[face],
        );
        for (let node = 0; node < faceNodes; node++) {
          this.normals[this.count] = normal;
          this.sources[this.count++] = ghostSource(
            2 * dimension + index * faceNodes + node,
            kind === 'dirichlet',
          );
        }
      }
    }
  }

  /** Writes points after those counted so far. */
  private place(cell: number, shift: readonly number[], positions: readonly (readonly number[])[]): void {
    const { vertices, simplices, dimension } = this.grid.mesh;
    const first = cell * (dimension + 1);
    for (let axis = 0; axis < dimension; axis++) {
      const origin = vertices[simplices[first] * dimension + axis];
      const a = vertices[simplices[first + 1] * dimension + axis] - origin;
      const b = vertices[simplices[first + 2] * dimension + axis] - origin;
      const c = dimension > 2 ? vertices[simplices[first + 3] * dimension + axis] - origin : 0;
      for (let index = 0, at = 3 * this.count + axis; index < positions.length; index++, at += 3) {
        const position = positions[index];
        this.points[at] =
          origin + shift[axis] + a * position[0] + b * position[1] + c * position[dimension - 1];
      }
    }
  }

  /** The cells that share a vertex with one, and can be reached through faces. */
  private cellsAbout(home: number): Image[] {
    const { mesh } = this.grid;
    const { simplices, roots, cellFaces } = mesh;
    const own = Array.from(mesh.corners(home), (vertex) => roots[vertex]);
    const found: Image[] = [{ cell: home, shift: mesh.lower.map(() => 0) }];
    const seen = new Set([home]);
    for (let depth = 0, first = 0; depth < DEPTH; depth++) {
      for (const end = found.length; first < end; first++) {
        const from = found[first];
        for (let face = 0; face < cellFaces; face++) {
          const cell = mesh.across(from.cell, face);
          let touches = false;
          for (let at = cell * cellFaces; cell >= 0 && at < (cell + 1) * cellFaces; at++)
            touches ||= own.includes(roots[simplices[at]]);
          if (!touches) continue;
          const shift = mesh.isSeam(from.cell, face)
            ? mesh.shiftAcross(from.cell, face).map((part, axis) => part + from.shift[axis])
            : from.shift;
          // On a narrow periodic mesh, several images of one cell are near.
          const key = cell + mesh.cells * Math.round(dot(shift, ASKEW) / mesh.lengths[0]);
          if (!seen.has(key)) found.push({ cell, shift });
          seen.add(key);
        }
      }
    }
    return found;
  }
}
