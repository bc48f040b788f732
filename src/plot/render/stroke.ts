import { circle, type Line, type Point, type Stroke } from '../scene.js';

function dashed(line: Line, pattern: readonly [number, number]): Line[] {
  const pieces: Point[][] = [[line[0]]];
  let [isGap, left] = [false, pattern[0]];
  for (let end = 1; end < line.length; end++) {
    const [[x0, y0], [x1, y1]] = [line[end - 1], line[end]];
    const length = Math.hypot(x1 - x0, y1 - y0);
    for (; left < length; left += pattern[Number(isGap)]) {
      const point: Point = [x0 + ((x1 - x0) * left) / length, y0 + ((y1 - y0) * left) / length];
      if (isGap) pieces.push([]);
      pieces[pieces.length - 1].push(point);
      isGap = !isGap;
    }
    left -= length;
    if (!isGap) pieces[pieces.length - 1].push(line[end]);
  }
  return pieces;
}

/** A bar along each segment and a disc at each point. All turn the same way, so they fill to their union. */
export function* outlineStroke({ lines, width, dash }: Stroke): Generator<Line> {
  const radius = width / 2;
  for (const line of dash ? lines.flatMap((whole) => dashed(whole, dash)) : lines)
    for (const [at, [x, y]] of line.entries()) {
      // On a hairline the discs would not show.
      if (width > 0.8) yield circle([x, y], radius);
      if (at === 0) continue;
      const [x0, y0] = line[at - 1];
      const share = radius / Math.hypot(x - x0, y - y0);
      if (share === Infinity) continue;
      const [nx, ny] = [share * (y - y0), share * (x0 - x)];
      yield [
        [x0 + nx, y0 + ny],
        [x + nx, y + ny],
        [x - nx, y - ny],
        [x0 - nx, y0 - ny],
      ];
    }
}
