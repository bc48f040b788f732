import { AxisSensorRecord } from '../../../../build/abi.js';
import type { Archive } from '../../../base/archive.js';
import { range } from '../../../base/lists.js';
import { TINY } from '../../../formula/graph.js';
import type { BoxMesh } from '../../../mesh/box-mesh.js';
import type { Peers } from '../../../mesh/peers.js';
import type { Heap } from '../../../runtime/heap.js';
import type { AddressOf } from '../../../runtime/records.js';
import type { Runtime } from '../../../runtime/runtime.js';
import { gradientScales } from '../common/scheme.js';
import { SCALE_GROWTH } from '../common/speeds.js';

/** By degree: the roughness of φ′, as a share of its scale, at which blending starts. */
const TOLERANCES = [NaN, 0.1, 0.05, 0.02, 0.01, 0.005, 0.004, 0.003];

/**
 * On finer axes the tolerance falls as √h. A fixed one would leave a weak kink unblended on every mesh, and
 * with it an error that does not converge; the roughness of smooth data falls faster still.
 */
export const refinement = (cellsAcross: number): number => Math.min(1, Math.sqrt(20 / cellsAcross));

/**
 * A line's own slope sets its scale once it is this many times gentler than the steepest. With a round number,
 * a plain corner would sit exactly on a threshold, and rounding would decide.
 */
const LOCAL_RANGE = 9.7;

/** The scale never falls below this share of the steepest slope, so that noise is not rough. */
export const FLOOR = 1e-4;
const FLOOR_IN_F32 = 1e-2;

const {
  highestSlope: [HIGHEST],
  lowestSlope: [LOWEST],
  largestJump: [JUMP],
} = AxisSensorRecord.fields;

/** Sets what counts as rough from the slopes that the last measurement saw. */
export class Sensor {
  /** One AxisSensor address per thread and axis. */
  readonly records: AddressOf<'AxisSensor'>[][];
  private readonly heap: Heap;
  scales: number[];
  private tolerances: number[] = [];
  private level = 0;
  /** Per level of a tree, what its last measurement saw along each axis. */
  private seen: { highest: number[]; lowest: number[] }[] = [];
  private variations: number[];
  /** From the initial data, so a resumed run finds it again. */
  private ceilings?: number[];

  /** Without `isOn`, nothing is ever rough. For `mayJump`, see `SCALE_GROWTH`. */
  constructor(
    { heap, scheduler }: Runtime,
    private readonly peers: Peers,
    private readonly mesh: BoxMesh,
    private readonly degree: number,
    private readonly isOn: boolean,
    private readonly mayJump: boolean,
  ) {
    this.heap = heap;
    this.records = range(scheduler.size).map(() =>
      mesh.counts.map(() => heap.allocate(AxisSensorRecord.bytes) as AddressOf<'AxisSensor'>),
    );
    this.scales = mesh.counts.map(() => 0);
    this.variations = this.scales;
    this.enterLevel(0, 0);
  }

  /** `depth` is the highest level that has cells. */
  enterLevel(level: number, depth: number): void {
    this.level = level;
    this.seen.splice(depth + 1);
    this.tolerances = this.mesh.counts.map(
      (count) => TOLERANCES[this.degree] * refinement(count * 2 ** level),
    );
    this.arm();
  }

  serialize(archive: Archive): void {
    this.scales = archive.value('scales', this.scales);
    this.variations = archive.value('sensor.variations', this.variations);
    this.seen = [...archive.value('sensor.slopes', [...this.seen])];
    this.arm();
  }

  beginMeasurement(): void {
    for (const records of this.records) {
      for (const sensor of records) {
        this.heap.writeLanes(sensor + HIGHEST, -Infinity);
        this.heap.writeLanes(sensor + LOWEST, Infinity);
        this.heap.writeLanes(sensor + JUMP, 0);
      }
    }
  }

  /** Returns the largest jump. */
  endMeasurement(): number {
    const axes = range(this.mesh.dimension);
    const seen = this.peers.largest(
      axes.flatMap((axis) => [
        this.largest(axis, HIGHEST, 1),
        this.largest(axis, LOWEST, -1),
        this.largest(axis, JUMP, 1),
      ]),
    );
    this.seen[this.level] = {
      highest: axes.map((axis) => seen[3 * axis]),
      lowest: axes.map((axis) => -seen[3 * axis + 1]),
    };
    const highest = axes.map((_, axis) =>
      this.seen.reduce((most, own) => Math.max(most, own.highest[axis]), -Infinity),
    );
    const lowest = axes.map((_, axis) =>
      this.seen.reduce((least, own) => Math.min(least, own.lowest[axis]), Infinity),
    );
    const jump = Math.max(...axes.map((axis) => seen[3 * axis + 2]));
    this.scales = gradientScales(
      highest.map((high, axis) => Math.max(high, -lowest[axis])),
      this.mesh.lengths,
    );
    // Half the range, not the size: a steep ramp under the data must not hide its kinks.
    this.variations = gradientScales(
      highest.map((high, axis) => (high - lowest[axis]) / 2),
      this.mesh.lengths,
    );
    if (this.mayJump) this.ceilings ??= this.scales.map((scale) => SCALE_GROWTH * scale || Infinity);
    this.arm();
    return jump;
  }

  /** Of a sensor's field times a sign, over threads and lanes. */
  private largest(axis: number, offset: number, sign: number): number {
    const { heap } = this;
    let best = -Infinity;
    for (const records of this.records)
      for (let at = records[axis] + offset, end = at + 16; at < end; at += heap.realBytes)
        best = Math.max(best, sign * heap.readReal(at));
    return best;
  }

  private arm(): void {
    const { heap, variations } = this;
    this.tolerances.forEach((tolerance, axis) => {
      // Flat data has no scale, and nothing in it is rough.
      const scale = this.scales[axis] > TINY ? this.scales[axis] : Infinity;
      const least = this.isOn ? (heap.lanes === 4 ? FLOOR_IN_F32 : FLOOR) * tolerance * scale : Infinity;
      const limits = {
        maxTolerance: Math.max(
          least,
          tolerance * Math.min(variations[axis], this.ceilings?.[axis] ?? Infinity),
        ),
        minTolerance: least,
        localTolerance: LOCAL_RANGE * tolerance,
        slopeScale: scale,
        inverseLength: 1 / this.mesh.lengths[axis],
      };
      for (const records of this.records) heap.writeFields(AxisSensorRecord, records[axis], limits);
    });
  }
}
