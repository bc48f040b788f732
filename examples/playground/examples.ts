import type { Problem, ReachProblem } from 'hjdg';
import { ADER_EXAMPLES } from '../papers/ader-examples.js';
import { EXAMPLES } from '../papers/cheng-wang-examples.js';
import { TRIANGLE_EXAMPLES, TRIANGLE_FIGURES } from '../papers/cheng-wang-triangles.js';
import { type Example, problemOf } from '../papers/example.js';
import { LEVELS, liShuProblem, planeBurgers, ZHU_QIU_EXAMPLES } from '../papers/gradient-examples.js';
import { OBSTACLE_EXAMPLES, obstacleProblem, ROTATING_SQUARE } from '../papers/obstacles-examples.js';
import { air3d, car4d, doubleIntegrator, dubins, dubinsAmongObstacles } from '../reach-problems.js';
import { sceneOf } from './scene-of.js';
import { type PartialSetup, type Setup, withDefaults } from './scene.js';

export interface Entry {
  group: string;
  setup: Setup;
}

type Changes = { scene?: Partial<PartialSetup['scene']>; view?: PartialSetup['view'] };
type Item = [label: string, problem: Problem | ReachProblem, changes?: Changes];

const group = (name: string, items: Item[], isPaper = false): Entry[] =>
  items.map(([label, problem, { scene, view } = {}]) => ({
    group: name,
    setup: withDefaults({
      scene: { ...sceneOf(problem), title: isPaper ? `${name}, ${label}` : label, ...scene },
      view,
    }),
  }));

const square = (size: number, cells: number): Problem['mesh'] => ({
  lower: [-size, -size],
  upper: [size, size],
  cells: [cells, cells],
});
const picked = (...state: number[]): PartialSetup['view'] => ({
  front: true,
  arrival: true,
  isPicked: true,
  state,
});

const FIRST_STEPS: Item[] = [
  [
    'A boat in a current',
    {
      mesh: square(2, 24),
      dynamics: ['ux + drift * sin(1.5 * y)', 'uy'],
      control: { 'ux, uy': { radius: 1 } },
      parameters: { drift: 0.6 },
      target: 'hypot(x - 1.2, y - 1) - 0.3',
      obstacle: 'hypot(x - 0.1, y - 0.45) - 0.45',
      boundary: 'wall',
      time: 3.6,
    },
    {
      scene: { hamiltonian: 'hypot(px, py) - drift * sin(1.5 * y) * px', arrivalTime: true },
      view: picked(-1.4, -0.9),
    },
  ],
  [
    'Merging fronts in a narrow band',
    {
      mesh: square(2, 40),
      hamiltonian: 'hypot(px, py)',
      initial: 'min(hypot(x + 0.7, y + 0.3) - 0.3, hypot(x - 0.7, y - 0.4) - 0.2)',
      time: 0.9,
      narrowBand: true,
    },
    { view: { front: true, band: true } },
  ],
  [
    'A kink on an adaptive mesh',
    { ...problemOf(planeBurgers(1.5 / Math.PI ** 2), 16), adapt: { levels: 2 } },
    { view: { mesh: true, troubled: true } },
  ],
];

const REACHABILITY: Item[] = [
  ['Air3D', air3d, { view: { front: true, solid: true, state: [12, 0, Math.PI] } }],
  ['Dubins car', dubins, { view: picked(2, 2, Math.PI) }],
  ['Dubins car among obstacles', dubinsAmongObstacles, { view: picked(3.5, 0.3, Math.PI) }],
  [
    'Double integrator',
    { ...doubleIntegrator, mesh: { ...doubleIntegrator.mesh, cells: [32, 32] } },
    { view: picked(-0.2, 0) },
  ],
  ['Car in four dimensions', car4d, { view: picked(-1.8, 0.5, 0, 1) }],
];

/** These need a limiter to find the viscosity solution, as their papers show. */
const LIMITERS: Record<string, Problem['limiter']> = {
  '3.7': 'minmod',
  '3.14': 'moment',
  '5.6': 'minmod',
  '5.12': 'moment',
};

const onBoxes = (examples: Record<string, Example>, method: Partial<Problem>): Item[] =>
  Object.entries(examples).map(([name, example]) => [
    name,
    {
      ...problemOf(example, example.dimension === 1 ? 80 : 40),
      ...method,
      degree: 2,
      limiter: LIMITERS[name],
    },
  ]);

const TRIANGLE_MESHES = {
  '3.10': { mesh: 'simplices', interval: [-2, 2], periodic: true },
  '3.13': { mesh: 'simplices', interval: [-2, 2], periodic: true },
  '3.15': { mesh: 'graded-square', interval: [0, 1], periodic: true },
  '3.16': { mesh: 'graded-disk', interval: [-1, 1], periodic: false },
  '3.16, upturned': { mesh: 'graded-disk', interval: [-1, 1], periodic: false },
} as const;

const ON_TRIANGLES = TRIANGLE_FIGURES.map(({ example: name, times }): Item => {
  const { mesh, interval, periodic } = TRIANGLE_MESHES[name];
  const example: Pick<Example, 'hamiltonian' | 'initial' | 'truth'> & Pick<Problem, 'boundary'> =
    TRIANGLE_EXAMPLES[name];
  const time = Math.max(...times);
  const problem = problemOf({ ...example, interval: [...interval], dimension: 2, periodic, time }, 24);
  return [
    `${name} on triangles`.replace(/(, \w+) on/, '$1, on'),
    { ...problem, boundary: example.boundary, degree: 2 },
    { scene: { mesh }, view: { mesh: true } },
  ];
});

const WITH_OBSTACLES = Object.entries({ ...OBSTACLE_EXAMPLES, 'Table 3': ROTATING_SQUARE }).map(
  ([name, example]): Item => [
    name,
    obstacleProblem(example, Math.min(example.cells, 40)),
    { view: { front: example.dimension > 1, band: true } },
  ],
);

const LI_SHU = [0.5, 1.5].map((multiple): Item => [
  multiple < 1 ? 'smooth' : 'kinked',
  { ...liShuProblem(20, 2, multiple / Math.PI ** 2), mesh: problemOf(planeBurgers(0), 20).mesh },
  { scene: { mesh: 'uneven-square' }, view: { mesh: true } },
]);

const ZHU_QIU = Object.entries(ZHU_QIU_EXAMPLES).map(([name, example]): Item => [
  name,
  {
    ...problemOf(example, example.dimension === 1 ? example.roots : example.roots / 2),
    ...example.options,
    scheme: 'hu-shu',
    degree: 2,
    adapt: { levels: LEVELS },
  },
  { view: { mesh: true } },
]);

const byNumber = (items: Item[]): Item[] =>
  items.sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));

/** The page opens on the first. */
export const ENTRIES: Entry[] = [
  ...group('First steps', FIRST_STEPS),
  ...group('Reachability', REACHABILITY),
  ...group(
    'Cheng and Wang',
    byNumber([...onBoxes(EXAMPLES, { scheme: 'cheng-wang' }), ...ON_TRIANGLES]),
    true,
  ),
  ...group('Bokanowski, Cheng and Shu', byNumber(WITH_OBSTACLES), true),
  ...group('Duan and Tang', onBoxes(ADER_EXAMPLES, { integrator: 'ader' }), true),
  ...group('Li and Shu', LI_SHU, true),
  ...group('Zhu and Qiu', ZHU_QIU, true),
];
