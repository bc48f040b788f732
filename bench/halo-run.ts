// Times MPI's calls on two ranks, alone and inside real runs. Prints a HaloReport.
import { type Ranks, reach, type ReachProblem, type Stats } from 'hjdg';
import { world } from 'hjdg/mpi';
import { SPLIT_PROBLEMS, type SplitName } from './halo-problems.js';
import { median } from './timing.js';

/** What messages cost, in seconds. */
export interface Link {
  shift: number;
  perByte: number;
  largest: number;
}

/** Rank 0's view of a run. */
export interface Traffic {
  stats: Stats;
  shifts: number;
  reductions: number;
  sentBytes: number;
  seconds: { shift: number; largest: number; waiting: number };
}

export interface HaloReport {
  link: Link;
  runs: Record<SplitName, Traffic>;
}

/** Too large for the caches, as a layer in six dimensions is. */
const LONG_MESSAGE = 2 ** 26;

const ranks = await world();
if (ranks.size !== 2) throw new Error(`This needs two ranks, not ${ranks.size}.`);

function secondsOf(call: () => unknown): number {
  const start = performance.now();
  call();
  return (performance.now() - start) / 1000;
}

const typical = (calls: number, call: () => unknown): number =>
  median(Array.from({ length: calls }, () => secondsOf(call)));

/** Both ways at once, as for a rank between two others. */
function shiftSeconds(bytes: number, calls: number): number {
  const [send, receive] = [new Uint8Array(bytes).fill(1), new Uint8Array(bytes)];
  return typical(calls, () => ranks.shift(send, 1 - ranks.rank, receive, 1 - ranks.rank));
}

function measureLink(): Link {
  // A run's longest reduction: three numbers for each of six axes.
  const values = new Float64Array(18);
  const shift = shiftSeconds(8, 2001);
  return {
    shift,
    perByte: (shiftSeconds(LONG_MESSAGE, 15) - shift) / LONG_MESSAGE,
    largest: typical(2001, () => ranks.largest(values)),
  };
}

async function measureRun(problem: ReachProblem): Promise<Traffic> {
  const seconds = { shift: 0, largest: 0, waiting: 0 };
  const counts = { shifts: 0, reductions: 0, sentBytes: 0 };
  // The ranks meet before each call, so that waiting for the slower one is not taken for the call's cost.
  const meet = (): void => void (seconds.waiting += secondsOf(() => ranks.largest(new Float64Array(1))));
  const watched: Ranks = {
    ...ranks,
    shift(send, ...rest) {
      meet();
      seconds.shift += secondsOf(() => ranks.shift(send, ...rest));
      counts.shifts++;
      counts.sentBytes += send.length;
    },
    largest(values) {
      meet();
      let result = values;
      seconds.largest += secondsOf(() => (result = ranks.largest(values)));
      counts.reductions++;
      return result;
    },
  };
  const { stats } = await reach({ ...problem, ranks: watched });
  return { stats, seconds, ...counts };
}

const link = measureLink();
const runs: Record<string, Traffic> = {};
for (const [name, problem] of Object.entries(SPLIT_PROBLEMS)) {
  await reach({ ...problem, time: problem.time / 50, ranks });
  runs[name] = await measureRun(problem);
}
if (ranks.rank === 0) console.log(JSON.stringify({ link, runs }));
