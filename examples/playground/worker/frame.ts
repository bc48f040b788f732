import type { Solution } from 'hjdg';
import { drawnAxes } from '../fit-view.js';
import type { Box, Frame } from '../messages.js';
import type { View } from '../scene.js';
import { cellOutlines } from './cell-outlines.js';
import { obstacleAt, shapeField } from './obstacle.js';
import { probe } from './probe.js';
import { type Result, sliceOf } from './result.js';

/** Samples along each drawn axis, by the solution's dimension. A sample costs more in each higher one. */
const SIZES = [801, 161, 101, 71, 49, 33];

/** x0 y0 x1 y1 … of a regular grid over the drawn axes, through the state. */
function gridPoints({ lower, upper }: Box, axes: number[], state: number[], size: number): Float64Array {
  const count = size ** axes.length;
  const points = new Float64Array(count * state.length);
  for (let index = 0; index < count; index++) {
    points.set(state, index * state.length);
    axes.forEach((axis, at) => {
      const share = (Math.floor(index / size ** (axes.length - 1 - at)) % size) / (size - 1);
      points[index * state.length + axis] = (1 - share) * lower[at] + share * upper[at];
    });
  }
  return points;
}

function arrivalTimes(solution: Solution, points: Float64Array): Float64Array {
  const { dimension } = solution;
  return solution
    .values(points)
    .map((value, index) =>
      Number.isNaN(value)
        ? NaN
        : solution.arrivalTime(points.subarray(index * dimension, (index + 1) * dimension)),
    );
}

async function pictureOf(result: Result, shown: Solution, view: View): Promise<Frame['picture']> {
  const { extent, solution } = result;
  const axes = drawnAxes(view);
  const pick = <Item>(list: Item[]): Item[] => axes.map((axis) => list[axis]);
  const box = { axes, names: pick(extent.names), lower: pick(extent.lower), upper: pick(extent.upper) };
  const slice = [axes, view.state.filter((_, axis) => !axes.includes(axis))];

  if (view.solid) {
    const surface = result.remember(['surface', slice, shown.time], () => sliceOf(shown, view).isosurface());
    const places = axes.map((axis) => axes.filter((other) => other < axis).length);
    const vertices = surface.vertices.map((_, at, all) => all[at - (at % 3) + places[at % 3]]);
    return { kind: 'solid', ...box, vertices, triangles: surface.triangles };
  }

  const size = SIZES[shown.dimension - 1];
  const points = result.remember(['points', slice], () => gridPoints(box, axes, view.state, size));
  const valuesOf = (one: Solution): Float64Array =>
    result.remember(['values', slice, one.time], () => one.values(points));
  const shape = obstacleAt(result, shown.time);
  const sampled = {
    ...box,
    size,
    values: valuesOf(shown),
    initial: valuesOf(solution.at(0)),
    obstacle: shape
      ? await result.remember(['obstacle', slice, shape], async () =>
          (await shapeField(result, shape, view))?.values(points),
        )
      : undefined,
    cells:
      view.mesh || view.troubled || (view.band && extent.hasBand)
        ? cellOutlines(shown, axes, view.state, extent.upper)
        : [],
  };
  if (axes.length === 1) return { kind: 'curve', ...sampled };
  const arrival =
    view.arrival && solution.hasArrivalTimes
      ? result.remember(['arrival', slice, solution.time], () => arrivalTimes(solution, points))
      : undefined;
  return { kind: 'plane', ...sampled, arrival, endTime: extent.endTime };
}

/** All that the page needs to draw a fitted view. */
export async function frameOf(result: Result, view: View): Promise<Frame> {
  const shown = result.at(view);
  return {
    time: shown.time,
    picture: await pictureOf(result, shown, view),
    probe: view.isPicked ? probe(result, shown, view.state) : undefined,
  };
}
