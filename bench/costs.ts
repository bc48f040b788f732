import { execFileSync } from 'node:child_process';
import type { Hamiltonian, Problem } from 'hjdg';
import { markdownTable } from '../examples/markdown.js';
import { median, nanosecondsPerNodeStage, timeSolve } from './timing.js';

const range = (count: number): number[] => [...Array(count).keys()];

/** A periodic Burgers problem of about this many nodes and steps. It varies along its first axis alone, so it stays smooth. */
function smoothProblem(dimension: number, degree: number, nodes: number, steps: number): Problem {
  const cells = nodes / (degree + 1) ** dimension;
  const first = Math.max(16, Math.round(cells ** (1 / dimension)));
  const counts = range(dimension).map((axis) =>
    axis ? Math.max(1, Math.round((cells / first) ** (1 / (dimension - 1)))) : first,
  );
  const cfl = 0.6 / (degree + 1) ** 1.5;
  return {
    mesh: {
      lower: counts.map(() => 0),
      upper: counts.map(() => 2 * Math.PI),
      cells: counts,
      periodic: counts.map(() => true),
    },
    hamiltonian: `(${counts.map((_, axis) => `p${axis + 1}`).join(' + ')} + 1)^2 / 2`,
    initial: 'sin(x1) / 100',
    time: (steps * cfl * 2 * Math.PI) / counts.reduce((a, b) => a + b),
    degree,
    cfl,
  };
}

export async function costByDimension(): Promise<string> {
  const degrees = [1, 2, 3, 5, 7];
  const lines = [];
  for (const dimension of [1, 2, 3, 4, 5, 6]) {
    const line: (string | number)[] = [dimension];
    for (const degree of degrees)
      line.push(
        nanosecondsPerNodeStage(await timeSolve(smoothProblem(dimension, degree, 2e5, 10))).toFixed(1),
      );
    lines.push(line);
  }
  return markdownTable(['Dimension', ...degrees.map((degree) => `Degree ${degree}`)], lines);
}

export async function costBySize(): Promise<string> {
  const lines = [];
  for (const [dimension, nodes] of [
    [2, 3e5],
    [2, 3e6],
    [4, 1e6],
    [4, 1e7],
  ]) {
    const timing = await timeSolve(smoothProblem(dimension, 3, nodes, 6));
    const { stats } = timing.solution;
    lines.push([
      dimension,
      stats.nodes,
      nanosecondsPerNodeStage(timing).toFixed(1),
      (stats.bytes / stats.nodes).toFixed(1),
    ]);
  }
  return markdownTable(['Dimension', 'Nodes', 'ns', 'Bytes per node'], lines);
}

const FORMS: Record<string, Hamiltonian> = {
  formula: '(px + py + 1)^2 / 2',
  'table in the gradient': 'h(px + py)',
  'batch with derivative': {
    batch({ count, p: [px, py] }, out) {
      for (let i = 0; i < count; i++) out[i] = 0.5 * (px[i] + py[i] + 1) * (px[i] + py[i] + 1);
    },
    batchDerivative({ count, p: [px, py] }, [alongX, alongY]) {
      for (let i = 0; i < count; i++) alongX[i] = alongY[i] = px[i] + py[i] + 1;
    },
  },
  'point with derivative': {
    value: (p) => 0.5 * (p[0] + p[1] + 1) * (p[0] + p[1] + 1),
    derivative: (p) => [p[0] + p[1] + 1, p[0] + p[1] + 1],
  },
  'point alone': (p) => 0.5 * (p[0] + p[1] + 1) * (p[0] + p[1] + 1),
};

/** The same Burgers problem, before and after its kinks, with H in each form. */
export async function costByForm(): Promise<string> {
  const h = {
    lower: [-4],
    upper: [4],
    shape: [8001],
    values: range(8001).map((index) => (index / 1000 - 3) ** 2 / 2),
  };
  const mesh = { lower: [-2, -2], upper: [2, 2], cells: [48, 48], periodic: [true, true] };
  const seconds: number[][] = [];
  for (const hamiltonian of Object.values(FORMS)) {
    const run = async (time: number): Promise<number> =>
      (await timeSolve({ mesh, hamiltonian, initial: '-cos(pi * (x + y) / 2)', tables: { h }, time }))
        .seconds;
    seconds.push([await run(0.05), await run(0.15)]);
  }
  const lines = Object.keys(FORMS).map((form, index) => [
    form,
    ...seconds[index].flatMap((taken, run) => [taken.toPrecision(3), (taken / seconds[0][run]).toFixed(2)]),
  ]);
  return markdownTable(['Hamiltonian', 'Smooth, seconds', 'Ratio', 'Kinked, seconds', 'Ratio'], lines);
}

export function coldStart(): string {
  const script = `
    const start = performance.now();
    const { solve } = await import('hjdg');
    const solution = await solve({ mesh: { lower: [-1], upper: [1], cells: [40], periodic: [true] }, hamiltonian: '(p + 1)^2 / 2', initial: '-cos(pi * x)', time: 0.15 });
    solution.value([0]);
    process.stdout.write(String(performance.now() - start));`;
  const run = (): number =>
    Number(
      execFileSync(process.execPath, ['--input-type=module', '-e', script], {
        cwd: new URL('..', import.meta.url),
      }),
    );
  return `${median(range(7).map(run)).toFixed(0)} ms from import to the first value of a 1D problem, in a new process.`;
}
