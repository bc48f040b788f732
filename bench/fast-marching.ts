import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { travelTime } from 'hjdg';
import { markdownTable } from '../examples/markdown.js';
import { checkedError } from './targets.js';
import { LEAST_CALLS, median, timeCall, TIMING_SECONDS } from './timing.js';
import { TRAVEL_CASES, type TravelCase, travelProblem } from './travel-problems.js';

const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const SCRIPT = fileURLToPath(new URL('fast-marching.py', import.meta.url));

interface Race {
  name: keyof typeof TRAVEL_CASES;
  /** scikit-fmm's, per axis. Its error there is the target. */
  nodes: number;
  degree: number;
  cells: number;
  narrowBand?: boolean;
}

const RACES: Race[] = [
  { name: 'disk', nodes: 101, degree: 2, cells: 12 },
  { name: 'disk', nodes: 1601, degree: 3, cells: 32, narrowBand: true },
  { name: 'gradient', nodes: 101, degree: 2, cells: 12 },
  { name: 'gradient', nodes: 1601, degree: 3, cells: 32, narrowBand: true },
  { name: 'obstacle', nodes: 101, degree: 2, cells: 16, narrowBand: true },
  { name: 'obstacle', nodes: 801, degree: 1, cells: 330, narrowBand: true },
  { name: 'ball', nodes: 41, degree: 2, cells: 6 },
  { name: 'ball', nodes: 121, degree: 2, cells: 12 },
];

const SAMPLES = 20_000;
const STRIDES = [2, 3, 5].map(Math.sqrt);

interface Sample {
  node: number[];
  point: number[];
  time: number;
}

/** Nodes of scikit-fmm's grid, so that only we interpolate. None is in the source or the obstacle. */
function samplesOf({ source, truth }: TravelCase, nodes: number): Sample[] {
  return Array.from({ length: SAMPLES }, (_, index) => {
    const node = source.center.map((_, axis) => Math.floor((((index + 1) * STRIDES[axis]) % 1) * nodes));
    const point = node.map((along) => (2 * along) / (nodes - 1) - 1);
    return { node, point, time: truth(point) };
  }).filter(({ time }) => time > 0 && time < Infinity);
}

function errorsOf(times: number[], samples: Sample[]): { mean: number; largest: number } {
  const errors = samples.map(({ time }, index) => Math.abs(times[index] - time));
  return { mean: errors.reduce((a, b) => a + b) / errors.length, largest: Math.max(...errors) };
}

function march(travel: TravelCase, nodes: number, samples: Sample[]): { seconds: number[]; times: number[] } {
  const input = JSON.stringify({
    ...travel,
    nodes,
    samples: samples.map(({ node }) => node),
    leastCalls: LEAST_CALLS,
    timingSeconds: TIMING_SECONDS,
  });
  return JSON.parse(execFileSync(PYTHON, [SCRIPT], { input, encoding: 'utf8' })) as ReturnType<typeof march>;
}

/** Time to scikit-fmm's mean error. A row that misses that error fails the process. */
export async function againstFastMarching(): Promise<string> {
  const probe = spawnSync(PYTHON, ['-c', 'import skfmm; print(skfmm.__version__)'], { encoding: 'utf8' });
  if (probe.status !== 0)
    return `Skipped: ${PYTHON} cannot import scikit-fmm. Install python3-scikit-fmm, or set PYTHON.`;
  const lines = [];
  for (const { name, nodes, degree, cells, narrowBand } of RACES) {
    const travel = TRAVEL_CASES[name];
    const samples = samplesOf(travel, nodes);
    const marched = march(travel, nodes, samples);
    const problem = { ...travelProblem(travel, cells), degree, narrowBand };
    const { seconds, solution } = await timeCall(() => travelTime(problem));
    const times = samples.map(({ point }) => solution.value(point));
    const [ours, theirs] = [errorsOf(times, samples), errorsOf(marched.times, samples)];
    lines.push([
      name,
      `${degree}, ${cells}${narrowBand ? ', band' : ''}`,
      checkedError(ours.mean, theirs.mean),
      ours.largest.toExponential(1),
      seconds.toPrecision(3),
      nodes,
      theirs.mean.toExponential(2),
      theirs.largest.toExponential(1),
      median(marched.seconds).toPrecision(3),
      (median(marched.seconds) / seconds).toPrecision(3),
    ]);
  }
  const results = ['Error', 'Largest', 'Seconds'];
  const header = ['Problem', 'Degree, cells', ...results, 'Its nodes', ...results, 'Speed-up'];
  return `scikit-fmm ${probe.stdout.trim()}.\n\n${markdownTable(header, lines)}`;
}
