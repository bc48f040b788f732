import { type FlatMesh, type Problem, solve } from 'hjdg';
import { readGmsh } from 'hjdg/io';
import { meshes } from 'hjdg/meshes';
import { markdownTable } from '../examples/markdown.js';
import { median, nanosecondsPerNodeStage, timeSolve } from './timing.js';

/** Smooth Burgers for some dozens of steps. */
function problemOn(mesh: Problem['mesh'], dimension: number, degree: number): Problem {
  return {
    mesh,
    hamiltonian: `(${dimension === 2 ? 'px + py' : 'px + py + pz'} + 1)^2 / 2`,
    initial: 'sin(x) / 100',
    time: (dimension === 2 ? 0.6 : 1.5) / degree,
    degree,
  };
}

export async function costOfSimplices(): Promise<string> {
  const lines = [];
  for (const dimension of [2, 3]) {
    const each = <Value>(value: Value): Value[] => new Array<Value>(dimension).fill(value);
    const region = { lower: each(0), upper: each(2 * Math.PI), periodic: each(true) };
    for (const degree of [1, 2, 3, 4]) {
      const across = Math.round((dimension === 2 ? 360 : 48) / (degree + 1));
      const boxes = { ...region, cells: each(across) };
      const simplices =
        dimension === 2
          ? meshes.rectangle({ ...region, size: (1.25 * 2 * Math.PI) / across })
          : meshes.box({ ...region, cells: each(Math.round(0.75 * across)) });
      const [onBoxes, onSimplices] = [
        await timeSolve(problemOn(boxes, dimension, degree)),
        await timeSolve(problemOn(simplices, dimension, degree)),
      ];
      const { cells, nodes } = onSimplices.solution.stats;
      // A simplex may have more nodes than its polynomial has unknowns.
      const unknowns = (cells * (degree + 1) * (degree + 2) * (dimension === 2 ? 3 : degree + 3)) / 6;
      const [box, simplex] = [
        nanosecondsPerNodeStage(onBoxes),
        (nanosecondsPerNodeStage(onSimplices) * nodes) / unknowns,
      ];
      lines.push([
        dimension === 2 ? 'Triangles' : 'Tetrahedra',
        degree,
        cells,
        simplex.toFixed(1),
        box.toFixed(1),
        (simplex / box).toFixed(2),
      ]);
    }
  }
  return markdownTable(['Cells', 'Degree', 'Count', 'ns', 'Boxes, ns', 'Ratio'], lines);
}

/** Triangles as a text file of format 4.1. */
function gmshText({ vertices, simplices }: FlatMesh): Uint8Array {
  const [nodes, cells] = [vertices.length / 2, simplices.length / 3];
  const lines = (count: number, line: (index: number) => string): string =>
    Array.from({ length: count }, (_, index) => line(index)).join('\n');
  return new TextEncoder().encode(
    [
      `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 ${nodes} 1 ${nodes}\n2 1 0 ${nodes}`,
      lines(nodes, (node) => `${node + 1}`),
      lines(nodes, (node) => `${vertices[2 * node]} ${vertices[2 * node + 1]} 0`),
      `$EndNodes\n$Elements\n1 ${cells} 1 ${cells}\n2 1 2 ${cells}`,
      lines(cells, (cell) =>
        [cell, ...simplices.subarray(3 * cell, 3 * cell + 3)].map((tag) => tag + 1).join(' '),
      ),
      '$EndElements\n',
    ].join('\n'),
  );
}

export async function costOfSetUp(): Promise<string> {
  const lines = [];
  let first: number | undefined;
  for (const wanted of [1e5, 1e6]) {
    const file = gmshText(
      meshes.disk({ radius: 1, size: Math.sqrt((4 * Math.PI) / (Math.sqrt(3) * wanted)) }),
    );
    const rounds: number[][] = [];
    let cells = 0;
    for (let round = 0; round < 5; round++) {
      const start = performance.now();
      const mesh = readGmsh(file);
      const read = performance.now();
      const solution = await solve({
        mesh,
        hamiltonian: 'hypot(px, py)',
        initial: 'x + y^2',
        time: 0,
        degree: 2,
      });
      const ready = performance.now();
      solution.value([0.1, 0.2]);
      rounds.push(
        [read - start, ready - read, performance.now() - ready].map((milliseconds) => milliseconds / 1000),
      );
      cells = solution.stats.cells;
    }
    const context = rounds[0].map((_, part) => median(rounds.map((round) => round[part])));
    const total = context.reduce((a, b) => a + b);
    lines.push([
      cells,
      ...[...context, total].map((seconds) => seconds.toPrecision(3)),
      (total / (first ??= total)).toFixed(1),
    ]);
  }
  return markdownTable(['Triangles', 'Read', 'Set up', 'First look-up', 'Total', 'Ratio'], lines);
}
