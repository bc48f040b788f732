// Scales a measured run on two ranks to finer meshes and more ranks. docs/performance.md has the assumptions.
import { SPLIT_PROBLEMS, type SplitName } from './halo-problems.js';
import type { Link, Traffic } from './halo-run.js';

export interface Prediction {
  /** The WebAssembly memory of the fullest rank. */
  bytes: number;
  /** By a rank with most neighbours, per stage. */
  sentBytes: number;
  seconds: number;
  /** One rank's time, had it the memory, over the time of all ranks together. */
  efficiency: number;
}

/** The layers of the fullest rank. Each reserves two for its halo, even at an end of the box. */
function fullest(layers: number, size: number): { owned: number; held: number } {
  const owned = Math.ceil(layers / size);
  return { owned, held: size > 1 ? owned + 2 : owned };
}

/** The measured problem with `layers` cells along every axis, on `size` ranks. */
export function predict(
  name: SplitName,
  { stats, seconds, shifts, reductions, sentBytes }: Traffic,
  layers: number,
  size: number,
  link: Link,
): Prediction {
  const { cells } = SPLIT_PROBLEMS[name].mesh;
  const [measured, wanted] = [fullest(cells[0], 2), fullest(layers, size)];
  const finer = layers / cells[0];
  const layerGrowth = finer ** (cells.length - 1);
  const computing = stats.seconds - seconds.shift - seconds.largest - seconds.waiting;
  const layerSeconds = (layerGrowth * computing) / measured.owned / stats.stages;
  // An exchange is two shifts, and the measured rank sent a layer in one of them.
  const layerBytes = (layerGrowth * sentBytes) / (shifts / 2);
  const talking =
    shifts * (link.shift + link.perByte * layerBytes) +
    reductions * Math.ceil(Math.log2(size)) * link.largest;
  const stageSeconds = wanted.owned * layerSeconds + (size > 1 ? talking / stats.stages : 0);
  return {
    bytes: (stats.bytes * layerGrowth * wanted.held) / measured.held,
    sentBytes: (Math.min(size - 1, 2) * layerGrowth * sentBytes) / stats.stages,
    seconds: stageSeconds * stats.stages * finer,
    efficiency: (layers * layerSeconds) / (size * stageSeconds),
  };
}
