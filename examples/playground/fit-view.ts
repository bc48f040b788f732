import type { Box } from './messages.js';
import type { View } from './scene.js';

export const clamp = (value: number, least: number, greatest: number): number =>
  Math.min(Math.max(value, least), greatest);

/** The nearest view that makes sense in a box, which may have changed since the view was chosen. */
export function fitView(view: View, { lower, upper }: Box): View {
  const dimension = lower.length;
  const across = view.across < dimension ? view.across : 0;
  const up = view.up < dimension && view.up !== across ? view.up : Number(across === 0);
  const state = lower.map((low, axis) =>
    clamp(view.state[axis] ?? (low + upper[axis]) / 2, low, upper[axis]),
  );
  return { ...view, across, up, state, solid: view.solid && dimension > 2 };
}

/** The axes that a fitted view draws. */
export function drawnAxes({ across, up, solid, state }: View): number[] {
  if (state.length === 1) return [0];
  return solid ? [across, up, state.findIndex((_, axis) => axis !== across && axis !== up)] : [across, up];
}
