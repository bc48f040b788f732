import type { Solution } from 'hjdg';
import { writeCsv, writeNpz, writeVtu } from 'hjdg/io';
import { type PlotOptions, plotPng, plotSvg } from 'hjdg/plot';
import type { FileRequest, Format } from '../messages.js';
import { obstacleAt } from './obstacle.js';
import { probe } from './probe.js';
import { heldCoordinates, type Result, sliceOf } from './result.js';

/** Values in a file of grids, over all its times. */
const MAX_VALUES = 2_000_000;

/** An interval per node, thinned to fit. */
function gridShape({ task: { nodes } }: Result, times: number): number[] {
  const thinning = Math.max(1, (nodes.reduce((a, b) => a * b, times) / MAX_VALUES) ** (1 / nodes.length));
  return nodes.map((count) => Math.ceil(count / thinning) + 1);
}

const plainLists = (_: string, value: unknown): unknown =>
  value instanceof Float64Array || value instanceof Int32Array ? [...value] : value;

/** The view's slice, up to the time shown. */
function plotOptions(result: Result, shown: Solution, { view, title }: FileRequest): PlotOptions {
  const { parameters, tables } = result.task.problem;
  const path = view.isPicked ? probe(result, shown, view.state).path : undefined;
  return {
    title: title || undefined,
    slice: heldCoordinates(shown, { ...view, solid: false }),
    show: view.arrival && shown.hasArrivalTimes && shown.dimension > 1 ? 'arrivalTime' : 'value',
    obstacle: obstacleAt(result, shown.time),
    parameters,
    tables,
    paths: shown.dimension > 1 ? path?.pieces : undefined,
    mesh: view.mesh,
  };
}

export function fileOf(result: Result, request: FileRequest): Blob {
  const { format, view } = request;
  const { solution, task } = result;
  const shown = result.at(view);
  const writers: Record<Format, () => string | Uint8Array> = {
    svg: () => plotSvg(shown, plotOptions(result, shown, request)),
    png: () => plotPng(shown, plotOptions(result, shown, request)),
    npz: () => writeNpz(solution, { shape: gridShape(result, solution.times.length) }),
    csv: () => writeCsv(shown, { shape: gridShape(result, 10) }),
    vtu: () => writeVtu(shown.dimension > 3 ? sliceOf(shown, { ...view, solid: true }) : shown),
    json: () => `${JSON.stringify(task.problem, plainLists, 2)}\n`,
  };
  const content = writers[format]();
  return new Blob([typeof content === 'string' ? content : new Uint8Array(content)]);
}
