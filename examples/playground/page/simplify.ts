/** Douglas and Peucker's thinning of a line. Each segment of a wall costs the solver a term at every node. */
export function simplify(points: number[][], tolerance: number): number[][] {
  if (points.length < 3) return points;
  const [first, last] = [points[0], points[points.length - 1]];
  const [dx, dy] = [last[0] - first[0], last[1] - first[1]];
  const distances = points.map(([x, y]) => {
    const share = Math.min(
      Math.max(((x - first[0]) * dx + (y - first[1]) * dy) / (dx * dx + dy * dy) || 0, 0),
      1,
    );
    return Math.hypot(x - first[0] - share * dx, y - first[1] - share * dy);
  });
  const farthest = distances.indexOf(Math.max(...distances));
  if (distances[farthest] <= tolerance) return [first, last];
  return [
    ...simplify(points.slice(0, farthest + 1), tolerance),
    ...simplify(points.slice(farthest), tolerance).slice(1),
  ];
}
