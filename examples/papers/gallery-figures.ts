import { type Problem, type Solution, solve } from 'hjdg';
import type { PlotOptions } from 'hjdg/plot';
import { ADER_EXAMPLES } from './ader-examples.js';
import { ADER_FIGURES } from './ader-tables.js';
import { EXAMPLES } from './cheng-wang-examples.js';
import { FIGURE_DEFAULTS, FIGURES } from './cheng-wang-tables.js';
import { TRIANGLE_EXAMPLES, TRIANGLE_FIGURES, triangleProblem } from './cheng-wang-triangles.js';
import { type Example, problemOf, type Truth } from './example.js';
import { liShuProblem, solveAdaptively, ZHU_QIU_EXAMPLES } from './gradient-examples.js';
import { OBSTACLE_EXAMPLES, obstacleProblem } from './obstacles-examples.js';

export interface Panel {
  /** Its number in the paper. */
  figure: string;
  title: string;
  result: Solution;
  options?: PlotOptions;
}

export interface Paper {
  heading: string;
  note: string;
  panels(): AsyncGenerator<Panel>;
}

const nameOf = (example: string): string => `Example ${example.split(',')[0]}`;

/** Curves stand beside the truth. In a plane, the zero level set of these problems means nothing. */
const usual = ({ dimension, truth }: Pick<Example, 'dimension' | 'truth'>): PlotOptions =>
  dimension === 1 ? { compare: { exact: truth } } : SURFACE;
const SURFACE: PlotOptions = { times: [], colors: 'viridis', levels: 10 };
const CELLS: PlotOptions = { show: 'fronts', times: [], mesh: true };

/** A solution along y = x, projected on a line much finer than its own cells. */
function diagonal(solution: Solution, [lower, upper]: Example['interval']): Promise<Solution> {
  const mesh = { lower: [lower], upper: [upper], cells: [1000] };
  return solve({ mesh, hamiltonian: '0', initial: ([x]) => solution.value([x, x]), time: 0, degree: 1 });
}

/** The cone after one turn, which both papers cut along the diagonal. */
async function coneCut(figure: string, example: string, options: Partial<Problem>): Promise<Panel> {
  const cone = EXAMPLES['3.8, one turn'];
  const cut = async (degree: number): Promise<Solution> =>
    diagonal(await solve({ ...problemOf(cone, 80), ...options, degree }), cone.interval);
  const compare = { exact: cone.truth.replace(/\by\b/g, 'x'), 'degree 1': await cut(1) };
  return {
    figure,
    title: `Example ${example} along y = x, degree 2`,
    result: await cut(2),
    options: { compare, view: { x: [0, 0.8] } },
  };
}

async function* chengWang(): AsyncGenerator<Panel> {
  for (const { name, example, cells, options } of FIGURES) {
    if (name === '3.6') continue;
    const problem = { ...problemOf(EXAMPLES[example], cells), ...FIGURE_DEFAULTS, ...options };
    const variant = options.penalty === 0 ? ', C = 0' : options.limiter ? `, ${options.limiter} limiter` : '';
    const result = await solve({ ...problem, scheme: 'cheng-wang' });
    yield { figure: name, title: nameOf(example) + variant, result, options: usual(EXAMPLES[example]) };
  }
  yield coneCut('3.6', '3.8', { scheme: 'cheng-wang' });

  for (const [figure, example, size] of [
    ['3.7', '3.10', 1 / 4],
    ['3.13', '3.15', 1],
    ['3.15', '3.16', 1],
  ] as const) {
    const result = await solve(triangleProblem(TRIANGLE_EXAMPLES[example], size, 0));
    const title = `${nameOf(example)}, ${result.stats.cells} triangles`;
    yield { figure, title, result, options: CELLS };
  }
  for (const { name, example, size, times } of TRIANGLE_FIGURES) {
    const problem = triangleProblem(TRIANGLE_EXAMPLES[example], size, Math.max(...times));
    const hasHistory = times.length > 1;
    const result = await solve({ ...problem, scheme: 'cheng-wang', times: hasHistory ? [0, ...times] : [] });
    const title = `Example ${example}`;
    yield { figure: name, title, result, options: SURFACE };
    if (hasHistory)
      yield { figure: name, title, result, options: { slice: { y: example === '3.15' ? 0.5 : 0 } } };
  }
}

async function* obstacles(): AsyncGenerator<Panel> {
  const runs = [
    ['1', '1', [0, 0.5, 1]],
    ['2', '2', [0.2, 0.4]],
    ['3', '4', [0, 0.5, 1]],
    ['4', '5', [0.25, 0.5, 0.75, 1]],
    ['5', '6', [0, 0.25, 0.5, 0.75]],
    ['6', '6, penalised', [0, 0.25, 0.5, 0.75]],
    ['7', '7', [0, 0.4, 0.8, 1.2, 1.6, 2]],
    ['8', '8', [0, 0.25, 0.5]],
  ] as const;
  for (const [figure, name, times] of runs) {
    const example = OBSTACLE_EXAMPLES[name];
    const problem = obstacleProblem(example, example.cells);
    const result = await solve({ ...problem, times, time: Math.max(...times) });
    // The penalised problem has its obstacle inside H.
    const { lowerBound } = OBSTACLE_EXAMPLES[name === '6, penalised' ? '6' : name].problem;
    const truth: Truth = example.truth;
    const options: PlotOptions =
      example.dimension === 1
        ? { compare: { exact: truth, obstacle: lowerBound } }
        : { obstacle: `-(${lowerBound})`, show: problem.narrowBand ? 'value' : 'fronts' };
    yield { figure, title: `Example ${name}`, result, options };
  }
}

async function* ader(): AsyncGenerator<Panel> {
  for (const { name, example, cells, degree, limiter } of ADER_FIGURES) {
    const problem = { ...problemOf(ADER_EXAMPLES[example], cells), degree, limiter };
    yield {
      figure: name,
      title: `${nameOf(example)}, degree ${degree}, N = ${cells}`,
      result: await solve({ ...problem, integrator: 'ader' }),
      options: usual(ADER_EXAMPLES[example]),
    };
  }
  yield coneCut('5.6', '5.8', { integrator: 'ader' });
}

async function* liShu(): AsyncGenerator<Panel> {
  for (const degree of [2, 3]) {
    const result = await solve(liShuProblem(40, degree, 1.5 / Math.PI ** 2));
    yield { figure: '3.1', title: `Burgers, degree ${degree}`, result, options: SURFACE };
  }
}

async function* zhuQiu(): AsyncGenerator<Panel> {
  const figures = { '4.1': '3', '4.2': '4', '4.3': '6', '4.4': '7', '4.5': '9' } as const;
  for (const name of Object.keys(figures) as (keyof typeof figures)[]) {
    const example = ZHU_QIU_EXAMPLES[name];
    const [result, title] = [await solveAdaptively(example, 2), nameOf(name)];
    const options = { ...usual(example), mesh: example.dimension === 1 };
    yield { figure: figures[name], title, result, options };
    if (!options.mesh) yield { figure: figures[name], title, result, options: CELLS };
    if (name === '4.2')
      yield { figure: '5', title, result, options: { ...options, view: { x: [0.05, 0.3] } } };
    if (name === '4.4') {
      const exact: Truth = ([x]) => (example.truth as Truth)([x, x], example.time);
      const cut = await diagonal(result, example.interval);
      yield { figure: '8', title: `${title} along y = x`, result: cut, options: { compare: { exact } } };
    }
  }
}

export const PAPERS: Record<string, Paper> = {
  'cheng-wang': {
    heading: 'Cheng and Wang',
    note: "The scheme `'cheng-wang'` at degree 2. With C = 0, or with no limiter in Example 3.7, it is meant to miss the viscosity solution. The triangles are ours, and Figure 3.6 uses the automatic step.",
    panels: chengWang,
  },
  obstacles: {
    heading: 'Bokanowski, Cheng and Shu',
    note: "The scheme `'cheng-shu'` at degree 2, with all of a figure's times in one picture. Example 5's obstacle is our choice. Example 8 has a narrow band. In Figure 6 the obstacle is only a cost, so the front cuts its corner.",
    panels: obstacles,
  },
  ader: { heading: 'Duan and Tang', note: "The integrator `'ader'`, at the automatic step.", panels: ader },
  'li-shu': {
    heading: 'Li and Shu',
    note: "The scheme `'li-shu'` on 40 × 40 uneven cells, after the kinks form.",
    panels: liShu,
  },
  'zhu-qiu': {
    heading: 'Zhu and Qiu',
    note: "The scheme `'hu-shu'` at degree 2 with three levels of refinement, and its cells at the end. Their Figures 1 and 2 are sketches.",
    panels: zhuQiu,
  },
};
