export type Point = readonly [x: number, y: number];
export type Line = readonly Point[];
export type Interval = readonly [low: number, high: number];

/** Colours are `#rrggbb`. */
interface Paint {
  color: string;
  opacity?: number;
}

/** What lies inside closed rings. A hole turns the other way. */
export interface Fill extends Paint {
  kind: 'fill';
  lines: readonly Line[];
}

/** Lines with round joins and ends. */
export interface Stroke extends Paint {
  kind: 'stroke';
  lines: readonly Line[];
  width: number;
  /** The lengths of a dash and of a gap. */
  dash?: readonly [number, number];
}

export interface Text extends Paint {
  kind: 'text';
  text: string;
  /** On the baseline. */
  at: Point;
  size: number;
  anchor: 'start' | 'middle' | 'end';
  /** Reads upward. */
  isVertical?: boolean;
}

export type Mark = Fill | Stroke | Text;

/** In whole pixels. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A picture in pixels from the top left, on white: all that a back end needs to know. */
export interface Scene {
  title: string;
  width: number;
  height: number;
  frame: Box;
  /** Painted first, in order, and cut at the frame. */
  data: readonly Mark[];
  annotations: readonly Mark[];
}

export const rectangle = (x0: number, y0: number, x1: number, y1: number): Point[] => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
  [x0, y0],
];

export const segment = (x0: number, y0: number, x1: number, y1: number): Point[] => [
  [x0, y0],
  [x1, y1],
];

/** Turns the same way as `rectangle`. */
export function circle([x, y]: Point, radius: number): Point[] {
  const sides = Math.ceil(6 + 3 * radius);
  return Array.from({ length: sides }, (_, side) => {
    const angle = (2 * Math.PI * side) / sides;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}

/** The stretches of a line whose points pass a test. */
export function runs(line: Line, holds: (point: Point) => boolean): Line[] {
  const found: Point[][] = [[]];
  for (const point of line)
    if (holds(point)) found[found.length - 1].push(point);
    else if (found[found.length - 1].length > 0) found.push([]);
  return found.filter(({ length }) => length > 0);
}
