import type { Inputs, Stats, Trajectory } from 'hjdg';
import type { Scene, View } from './scene.js';

// What passes between the page and its worker.

/** The times kept of a run cut it into this many equal parts. */
export const INTERVALS = 60;

export interface Box {
  names: string[];
  lower: number[];
  upper: number[];
}

/** What there is to look at so far. */
export interface Extent extends Box {
  time: number;
  endTime: number;
  isReach: boolean;
  hasArrivalTimes: boolean;
  hasBand: boolean;
  stats: Stats;
  warnings: string[];
}

export interface Fault {
  message: string;
  /** The name of the form's control at fault. */
  control?: string;
  /** Where in its text, counting from 1. */
  column?: number;
}

export interface Progress {
  fraction: number;
  extent?: Extent;
}

export interface Outcome {
  /** Missing if the run never began. */
  extent?: Extent;
  fault?: Fault;
  isCancelled?: boolean;
}

export interface CellOutline {
  corners: number[][];
  isTroubled: boolean;
  isActive: boolean;
}

/** `axes` are the numbers of those drawn, in the order of the box's. */
interface Drawn extends Box {
  axes: number[];
}

/** Samples are evenly spaced, include both ends, and run fastest along the last axis. */
interface Sampled extends Drawn {
  size: number;
  values: Float64Array;
  initial: Float64Array;
  obstacle?: Float64Array;
  cells: CellOutline[];
}

export interface Curve extends Sampled {
  kind: 'curve';
}

export interface Plane extends Sampled {
  kind: 'plane';
  arrival?: Float64Array;
  endTime: number;
}

export interface Solid extends Drawn {
  kind: 'solid';
  vertices: Float64Array;
  triangles: Uint32Array;
}

export interface Path extends Pick<Trajectory, 'reached' | 'reason'> {
  /** Cut where the path wraps round a periodic axis. */
  pieces: number[][][];
  duration: number;
  control: Inputs;
  disturbance: Inputs;
}

export interface Probe {
  state: number[];
  /** NaN outside the mesh. */
  value: number;
  gradient?: number[];
  arrivalTime?: number;
  path?: Path;
}

export interface Frame {
  time: number;
  picture: Curve | Plane | Solid;
  probe?: Probe;
}

export type Format = 'npz' | 'csv' | 'vtu' | 'svg' | 'png' | 'json';

export interface FileRequest {
  format: Format;
  view: View;
  title: string;
}

export interface Methods {
  solve(scene: Scene): Promise<Outcome>;
  abort(): Promise<void>;
  frame(view: View): Promise<Frame | undefined>;
  file(request: FileRequest): Promise<Blob>;
}

export type Request = {
  [Name in keyof Methods]: { id: number; method: Name; argument: Parameters<Methods[Name]>[0] };
}[keyof Methods];

export type Reply = { id: number } & ({ result: unknown } | { error: string } | { progress: Progress });
