import type { Mesh } from 'hjdg';
import { meshes } from 'hjdg/meshes';
import { TRIANGLE_EXAMPLES } from '../../papers/cheng-wang-triangles.js';
import { liShuProblem } from '../../papers/gradient-examples.js';
import { hasFixedShape, type Scene } from '../scene.js';
import { FormError } from './fault.js';
import { readNumber, whole } from './typed-values.js';

/** A tab must hold the solver and every kept time. */
const MAX_NODES = 2_000_000;

export interface SceneMesh {
  mesh: Mesh;
  periodic: boolean[];
  /** Along each axis, about. */
  nodes: number[];
}

export async function readMesh(
  scene: Scene,
  degree: number,
  parameters: Record<string, number>,
): Promise<SceneMesh> {
  const [lower, upper, cells]: number[][] = [[], [], []];
  const isFixed = hasFixedShape(scene);
  for (const [index, axis] of scene.axes.entries()) {
    const read = (part: 'lower' | 'upper' | 'cells'): Promise<number> =>
      readNumber(whole(`axes.${index}.${part}`, axis[part]), parameters);
    cells.push(isFixed && index > 0 ? cells[0] : await read('cells'));
    if (!Number.isInteger(cells[index]) || cells[index] < 1)
      throw new FormError(`axes.${index}.cells`, 'Give a whole number of cells, 1 or more.');
    if (isFixed) continue;
    lower.push(await read('lower'));
    upper.push(await read('upper'));
    if (upper[index] <= lower[index])
      throw new FormError(`axes.${index}.upper`, 'The upper end must be above the lower one.');
  }

  const nodes = cells.map((count) => count * (degree + 1));
  const total = nodes.reduce((a, b) => a * b);
  if (total > MAX_NODES) {
    const [asked, allowed] = [total, MAX_NODES].map((count) => count.toLocaleString('en'));
    throw new FormError(
      `axes.${cells.indexOf(Math.max(...cells))}.cells`,
      `That makes ${asked} nodes, and the playground takes ${allowed}. Use fewer cells or a lower degree.`,
    );
  }
  if (isFixed && cells.length !== 2) throw new FormError('mesh', 'This mesh needs two axes.');
  if (scene.mesh === 'simplices' && cells.length !== 2 && cells.length !== 3)
    throw new FormError('mesh', 'Triangles need two axes, and tetrahedra three.');

  const periodic = scene.axes.map((axis) => (isFixed ? scene.mesh !== 'graded-disk' : axis.periodic));
  const makers: Record<Scene['mesh'], () => Mesh> = {
    boxes: () => ({ lower, upper, cells, periodic }),
    simplices() {
      if (cells.length === 3) return meshes.box({ lower, upper, cells, periodic });
      const size = Math.sqrt(((upper[0] - lower[0]) * (upper[1] - lower[1])) / (cells[0] * cells[1]));
      return meshes.rectangle({ lower, upper, size, periodic });
    },
    'uneven-square': () => liShuProblem(cells[0], degree).mesh,
    // The paper's own meshes have about 55 and 75 cells across.
    'graded-square': () => TRIANGLE_EXAMPLES['3.15'].mesh(55 / cells[0]),
    'graded-disk': () => TRIANGLE_EXAMPLES['3.16'].mesh(75 / cells[0]),
  };
  return { mesh: makers[scene.mesh](), periodic, nodes };
}
