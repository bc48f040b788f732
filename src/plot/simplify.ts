import type { Line } from './scene.js';

/** Douglas and Peucker's thinning: drops the points that lie within `tolerance` of what remains. */
export function simplify(line: Line, tolerance: number): Line {
  if (line.length < 3) return line;
  const isKept = new Uint8Array(line.length);
  // Short stretches bound the work, which is quadratic on a zigzag.
  const pending: number[][] = [];
  for (let first = 0; first < line.length - 1; first += 1024)
    pending.push([first, Math.min(first + 1024, line.length - 1)]);
  for (let stretch; (stretch = pending.pop());) {
    const [first, last] = stretch;
    isKept[first] = isKept[last] = 1;
    const [x0, y0] = line[first];
    const [dx, dy] = [line[last][0] - x0, line[last][1] - y0];
    let [farthest, greatest] = [0, tolerance ** 2];
    for (let at = first + 1; at < last; at++) {
      const [x, y] = [line[at][0] - x0, line[at][1] - y0];
      const share = Math.min(Math.max((x * dx + y * dy) / (dx * dx + dy * dy) || 0, 0), 1);
      const squared = (x - share * dx) ** 2 + (y - share * dy) ** 2;
      if (squared > greatest) [farthest, greatest] = [at, squared];
    }
    if (farthest > 0) pending.push([first, farthest], [farthest, last]);
  }
  return line.filter((_, at) => isKept[at]);
}
