import { markdownTable } from '../examples/markdown.js';
import { predict } from './halo-model.js';
import { SPLIT_PROBLEMS, type SplitName } from './halo-problems.js';
import type { HaloReport, Link } from './halo-run.js';
import { hasMpich, launch, TWO_RANKS } from './launch.js';

const [MIB, GIB] = [2 ** 20, 2 ** 30];
const WASM_BYTES = 4 * GIB;

/** Ethernet of 10 Gbit/s each way for each rank. */
const NETWORK: Link = { shift: 50e-6, perByte: 8 / 10e9, largest: 50e-6 };

/** The last count of each is the most possible: a rank for each layer. */
const MODELLED: { name: SplitName; nodes: number; sizes: number[] }[] = [
  { name: '6D carts, degree 3', nodes: 24, sizes: [1, 2, 3, 6] },
  { name: '6D carts, degree 3', nodes: 28, sizes: [4, 7] },
  { name: '6D carts, degree 3', nodes: 32, sizes: [8] },
  { name: '6D carts, degree 1', nodes: 32, sizes: [8, 16] },
  { name: '6D carts, degree 1', nodes: 40, sizes: [20] },
];

const percent = (share: number, digits: number): string => `${(100 * share).toFixed(digits)}%`;

function linkTable({ link }: HaloReport): string {
  const links = { 'Shared memory, measured': link, 'Network, assumed': NETWORK };
  return markdownTable(
    ['Link', '`shift`, µs', 'Per byte, ns', '`largest`, µs'],
    Object.entries(links).map(([name, { shift, perByte, largest }]) => [
      name,
      ...[1e6 * shift, 1e9 * perByte, 1e6 * largest].map((cost) => cost.toPrecision(3)),
    ]),
  );
}

function runTable({ runs }: HaloReport): string {
  return markdownTable(
    [
      'Run',
      'Stages',
      'MiB sent per stage',
      'Reductions per stage',
      'Seconds',
      'Halo',
      'Reductions',
      'Waiting',
    ],
    Object.entries(runs).map(([name, { stats, sentBytes, reductions, seconds }]) => [
      name,
      stats.stages,
      (sentBytes / stats.stages / MIB).toPrecision(3),
      (reductions / stats.stages).toFixed(1),
      stats.seconds.toPrecision(3),
      ...[seconds.shift, seconds.largest, seconds.waiting].map((part) => percent(part / stats.seconds, 2)),
    ]),
  );
}

function modelTable({ link, runs }: HaloReport): string {
  const lines = MODELLED.flatMap(({ name, nodes, sizes }) =>
    sizes.map((size) => {
      const { degree } = SPLIT_PROBLEMS[name];
      const predictions = [link, NETWORK].map((own) =>
        predict(name, runs[name], nodes / (degree + 1), size, own),
      );
      const [{ bytes, sentBytes }] = predictions;
      const fits = bytes < WASM_BYTES;
      return [
        nodes,
        degree,
        size,
        (bytes / GIB).toFixed(1) + (fits ? '' : ', too large'),
        (sentBytes / MIB).toFixed(0),
        ...predictions.flatMap(({ seconds, efficiency }) =>
          fits ? [seconds.toFixed(0), percent(efficiency, 0)] : ['', ''],
        ),
      ];
    }),
  );
  return markdownTable(
    [
      'Nodes per axis',
      'Degree',
      'Ranks',
      'GiB per rank',
      'MiB sent per stage',
      'Shared memory, seconds',
      'Efficiency',
      'Network, seconds',
      'Efficiency',
    ],
    lines,
  );
}

/** What ranks spend on talking, measured on two, and a model of larger runs. */
export async function haloCosts(): Promise<string> {
  if (!(await hasMpich())) return `Skipped: MPICH's ${TWO_RANKS[0]} was not found.`;
  const report = await launch<HaloReport>('halo-run.ts', [], TWO_RANKS);
  return [
    linkTable(report),
    runTable(report),
    'A model of the 6D carts, not a measurement. Ranks split the first axis only, so each needs a layer of cells, and that layer and its halo must fit in 4 GiB.',
    modelTable(report),
  ].join('\n\n');
}
