import type * as hjdg from 'hjdg';
import type { Mesh, Problem, ReachProblem, Solution } from 'hjdg';
import { meshes } from 'hjdg/meshes';
import { ADER_EXAMPLES } from '../../examples/papers/ader-examples.js';
import { EXAMPLES } from '../../examples/papers/cheng-wang-examples.js';
import { TRIANGLE_EXAMPLES, triangleProblem } from '../../examples/papers/cheng-wang-triangles.js';
import { problemOf } from '../../examples/papers/example.js';
import { liShuProblem, ZHU_QIU_EXAMPLES } from '../../examples/papers/gradient-examples.js';
import {
  OBSTACLE_EXAMPLES,
  obstacleProblem,
  ROTATING_SQUARE,
} from '../../examples/papers/obstacles-examples.js';
import { ENTRIES } from '../../examples/playground/examples.js';
import { taskOf } from '../../examples/playground/worker/problem.js';
import {
  air3d,
  car4d,
  doubleIntegrator,
  dubins,
  dubinsAmongObstacles,
} from '../../examples/reach-problems.js';

export type Library = typeof hjdg;

export interface Case {
  name: string;
  run(library: Library, saving: Pick<Problem, 'onCheckpoint'>): Promise<Solution>;
}

/** Cells per axis of a small mesh, by dimension. */
const SMALL = [NaN, 24, 10, 5, 3, 2, 2];

const caseOf = (name: string, problem: Problem | ReachProblem): Case => ({
  name,
  run: (library, saving) =>
    'dynamics' in problem
      ? library.reach({ ...problem, ...saving })
      : library.solve({ ...problem, ...saving }),
});

const casesOf = <Item>(
  group: string,
  items: Record<string, Item>,
  problemFor: (item: Item) => Problem | ReachProblem,
): Case[] => Object.entries(items).map(([name, item]) => caseOf(`${group} ${name}`, problemFor(item)));

/** With the papers' own schemes, which the playground also runs, and with the default. */
const papers = (): Case[] => [
  ...(['cheng-wang', 'hybrid'] as const).flatMap((scheme) => [
    ...casesOf(`Cheng–Wang, ${scheme},`, EXAMPLES, (example) => ({
      ...problemOf(example, SMALL[example.dimension]),
      scheme,
      degree: 2,
    })),
    ...casesOf(`Cheng–Wang on triangles, ${scheme},`, TRIANGLE_EXAMPLES, (example) => ({
      ...triangleProblem(example, example.hamiltonian.includes('sqrt') ? 6 : 0.5, 0.15),
      scheme,
    })),
  ]),
  ...(['cheng-shu', 'hybrid'] as const).flatMap((scheme) =>
    casesOf(`obstacles, ${scheme},`, { ...OBSTACLE_EXAMPLES, square: ROTATING_SQUARE }, (example) =>
      obstacleProblem(example, SMALL[example.dimension], scheme),
    ),
  ),
  ...casesOf('Duan–Tang', ADER_EXAMPLES, (example) => ({
    ...problemOf(example, SMALL[example.dimension]),
    integrator: 'ader',
    degree: 2,
  })),
  caseOf('Li–Shu', liShuProblem(10, 3)),
  ...casesOf('Zhu–Qiu', ZHU_QIU_EXAMPLES, (example) => ({
    ...problemOf(example, SMALL[example.dimension] / 2),
    ...example.options,
    scheme: 'hu-shu',
    degree: 2,
    adapt: { levels: 2 },
  })),
];

const reachProblems = (): Case[] =>
  casesOf('reach', { air3d, dubins, dubinsAmongObstacles, doubleIntegrator, car4d }, (problem) => {
    const { cells } = problem.mesh;
    const mesh = { ...problem.mesh, cells: cells.map((count) => Math.min(count, SMALL[cells.length])) };
    return { ...problem, mesh };
  });

async function playground(): Promise<Case[]> {
  const cases: Case[] = [];
  for (const { setup } of ENTRIES) {
    const { scene } = setup;
    const axes = scene.axes.map((axis) => ({
      ...axis,
      cells: `${Math.min(Number(axis.cells), SMALL[scene.axes.length])}`,
    }));
    const { problem } = await taskOf({ ...scene, axes });
    cases.push(caseOf(`playground: ${scene.title}`, problem));
  }
  return cases;
}

function cube(dimension: number, cells: number): { lower: number[]; upper: number[]; cells: number[] } {
  const each = (value: number): number[] => new Array<number>(dimension).fill(value);
  return { lower: each(-1), upper: each(1), cells: each(cells) };
}

/** Two fronts that merge in a swirl, so there are kinks, smooth parts and inflows. */
function fronts(mesh: Mesh, dimension = 2): Problem {
  const axes = Array.from({ length: dimension }, (_, axis) => axis + 1);
  const from = (centre: number): string =>
    `sqrt(${axes.map((axis) => (axis === 1 ? `(x1 - ${centre})^2` : `x${axis}^2`)).join(' + ')})`;
  return {
    mesh,
    hamiltonian: `sqrt(${axes.map((axis) => `p${axis}^2`).join(' + ')}) + x${dimension} * p1 / 3`,
    initial: `min(${from(0.36)}, ${from(-0.33)}) - 0.27`,
    times: [0.07, 0.15],
  };
}

/** Every option, on each kind of mesh that takes it. */
function options(): Case[] {
  const uneven = [-1, -0.7, -0.45, -0.1, 0.1, 0.4, 0.8, 1];
  const problems = {
    line: fronts(cube(1, 20), 1),
    squares: fronts(cube(2, 12)),
    'fine squares': fronts(cube(2, 32)),
    uneven: fronts({ edges: [uneven, uneven], periodic: [false, true] }),
    cubes: fronts(cube(3, 4), 3),
    '4D': fronts(cube(4, 2), 4),
    triangles: fronts(meshes.disk({ radius: 1, size: 0.2 })),
    'fine triangles': fronts(meshes.disk({ radius: 1, size: 0.08 })),
    tetrahedra: fronts(meshes.box(cube(3, 3)), 3),
  };
  const on = (names: (keyof typeof problems)[], ...changes: Partial<Problem>[]): Case[] =>
    names.flatMap((name) =>
      changes.map((change) => {
        const label = JSON.stringify(change, (_, value: unknown) =>
          typeof value === 'function' ? 'function' : value,
        );
        return caseOf(`${name} ${label.replaceAll('"', '')}`, { ...problems[name], ...change });
      }),
    );
  const each = <Key extends keyof Problem>(key: Key, values: Problem[Key][], rest: Partial<Problem> = {}) =>
    values.map((value): Partial<Problem> => ({ ...rest, [key]: value }));
  const boundaries: Problem['boundary'][] = [
    'wall',
    { neumann: 0.8 },
    { dirichlet: 'hypot(x, y) - 0.6 - t' },
  ];
  const adapt = { levels: 2 };
  const [chengWang, chengShu, huShu, liShu] = each(
    'scheme',
    ['cheng-wang', 'cheng-shu', 'hu-shu', 'li-shu'],
    { degree: 2 },
  );
  return [
    ...on(['line', 'squares'], ...each('degree', [1, 2, 3, 4, 5, 6, 7])),
    ...on(['triangles', 'tetrahedra'], ...each('degree', [1, 2, 3, 4]), chengWang),
    ...on(['uneven', 'cubes', '4D'], {}, chengWang, { precision: 'f32' }),
    ...on(['line', 'squares'], chengWang, chengShu, huShu, liShu),
    ...on(['cubes'], chengShu, { integrator: 'ader', degree: 2 }),
    ...on(['squares'], ...each('integrator', ['rk2', 'rk3', 'rk4', 'rk3-7', 'rk4-8']), { cfl: 0.05 }),
    ...on(['line', 'squares'], ...each('degree', [1, 2, 3], { integrator: 'ader', limiter: 'minmod' })),
    ...on(['line', 'squares'], ...each('limiter', ['minmod', 'moment'], chengWang)),
    ...on(['squares'], { ...chengWang, space: 'tensor', quadrature: 5, penalty: 0.5 }),
    ...on(
      ['line', 'uneven'],
      ...[huShu, liShu].flatMap((scheme): Partial<Problem>[] => [
        { ...scheme, limiter: 'weno' },
        { ...scheme, flux: 'global', constant: 'means' },
        { ...scheme, adapt },
      ]),
    ),
    ...on(
      ['squares', 'triangles'],
      ...each('boundary', boundaries),
      ...each('boundary', boundaries, chengWang),
    ),
    ...on(['squares'], ...each('boundary', boundaries, chengShu), ...each('boundary', boundaries, liShu)),
    ...on(
      ['squares', 'triangles'],
      { arrivalTime: true, obstacle: 'hypot(x, y - 0.4) - 0.15' },
      { lowerBound: '-0.2 - t / 9', upperBound: 0.5 },
      { hamiltonian: (p, x, t, phi) => Math.hypot(p[0], p[1]) + t * x[0] * phi },
      { hamiltonian: 'sin(px + py)' },
      { threads: 2 },
    ),
    ...on(
      ['fine squares', 'fine triangles'],
      { narrowBand: true, arrivalTime: true },
      { narrowBand: 0.2, threads: 2 },
      { ...chengWang, narrowBand: true },
    ),
    ...on(['fine squares'], { ...chengShu, narrowBand: true }, { precision: 'f32', narrowBand: true }),
    ...on(['line', 'squares'], ...each('degree', [3, 7], { precision: 'f32' })),
    ...on(['line', 'squares', 'uneven'], { adapt }, { adapt: { ...adapt, localSteps: false } }),
    ...on(['cubes'], { adapt: { levels: 1 }, degree: 2 }, { threads: 2, precision: 'f32' }),
    ...on(
      ['squares'],
      { adapt, threads: 2 },
      { adapt, precision: 'f32' },
      { adapt: { ...adapt, front: true }, narrowBand: true, arrivalTime: true },
      { adapt: { ...adapt, kinks: false, region: 'hypot(x, y) - 0.2' } },
    ),
  ];
}

function distances(): Case[] {
  const kinds = { squares: cube(2, 12), triangles: meshes.disk({ radius: 1, size: 0.2 }) };
  return Object.entries(kinds).flatMap(([name, mesh]): Case[] => [
    {
      name: `travelTime on ${name}`,
      run: (library, saving) =>
        library.travelTime({
          mesh,
          speed: '1 + x / 3',
          source: [[-0.5, 0.1]],
          obstacle: 'hypot(x, y) - 0.2',
          ...saving,
        }),
    },
    {
      name: `signedDistance on ${name}`,
      run: (library, saving) => library.signedDistance({ mesh, shape: 'x^2 + 2 * y^2 - 0.3', ...saving }),
    },
  ]);
}

/** This checkout states the problems and makes their meshes, so both builds get the same input. */
export const allCases = async (): Promise<Case[]> => [
  ...papers(),
  ...reachProblems(),
  ...(await playground()),
  ...options(),
  ...distances(),
];
