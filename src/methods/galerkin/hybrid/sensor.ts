import { AxisLimitsRecord, LOCAL_RANGE, SENSOR_BYTES } from '../../../../build/abi.js';
import type { Archive } from '../../../base/archive.js';
import { range } from '../../../base/lists.js';
import { TINY } from '../../../formula/graph.js';
import type { BoxMesh } from '../../../mesh/box-mesh.js';
import type { AddressOf } from '../../../runtime/records.js';
import { type Context, gradientScales } from '../common/scheme.js';
import { SCALE_GROWTH } from '../common/speeds.js';
import { Surroundings } from '../common/surroundings.js';

/** By degree: the roughness of φ′, as a share of its scale, at which blending starts. */
const TOLERANCES = [NaN, 0.1, 0.05, 0.02, 0.01, 0.005, 0.004, 0.003];

/**
 * On finer axes the tolerance falls as √h. A fixed one would leave a weak kink unblended on every mesh, and
 * with it an error that does not converge; the roughness of smooth data falls faster still.
 */
export const refinement = (cellsAcross: number): number => Math.min(1, Math.sqrt(20 / cellsAcross));

/** The scale never falls below this share of the steepest slope, so that noise is not rough. */
export const FLOOR = 1e-4;
const FLOOR_IN_F32 = 1e-2;

/** Sets what counts as rough from the slopes that the last measurement saw. */
export class Sensor {
  /** Per axis. */
  readonly limits: AddressOf<'AxisLimits'>[];
  /** Per thread and axis, the address of a `Sensor` record for each region. */
  readonly sensors: number[][];
  readonly surroundings: Surroundings;
  scales: number[];
  private tolerances: number[] = [];
  private level = 0;
  private variations: number[];
  /** From the initial data, so a resumed run finds it again. */
  private ceilings?: number[];

  /** Without `isOn`, nothing is ever rough. For `mayJump`, see `SCALE_GROWTH`. With `isLocal`, it heeds a cell's surroundings. */
  constructor(
    private readonly context: Context,
    private readonly mesh: BoxMesh,
    private readonly isOn: boolean,
    private readonly mayJump: boolean,
    isLocal: boolean,
  ) {
    const { heap, scheduler } = context.runtime;
    this.surroundings = new Surroundings(context, mesh, mesh.lengths, isLocal);
    this.limits = mesh.counts.map(() => heap.allocate(AxisLimitsRecord.bytes) as AddressOf<'AxisLimits'>);
    this.sensors = range(scheduler.size).map(() =>
      mesh.counts.map(() => heap.allocate(SENSOR_BYTES * this.surroundings.regions.count)),
    );
    this.scales = mesh.counts.map(() => 0);
    this.variations = this.scales;
    this.enterLevel(0, 0);
  }

  /** `depth` is the highest level that has cells. */
  enterLevel(level: number, depth: number): void {
    this.level = level;
    this.surroundings.keepLevels(depth);
    this.tolerances = this.mesh.counts.map(
      (count) => TOLERANCES[this.context.method.degree] * refinement(count * 2 ** level),
    );
    this.arm();
  }

  serialize(archive: Archive): void {
    this.scales = archive.value('scales', this.scales);
    this.variations = archive.value('sensor.variations', this.variations);
    this.surroundings.serialize(archive);
    this.arm();
  }

  beginMeasurement(): void {
    const { kernels } = this.context.runtime;
    for (const own of this.sensors)
      for (const sensors of own) kernels.clearSensors(sensors, this.surroundings.regions.count);
    this.surroundings.begin();
  }

  /** Returns the largest jump. */
  endMeasurement(field: number, troubledCells: number): number {
    const {
      surroundings,
      mesh: { lengths },
    } = this;
    const [jump, troubled] = this.context.peers.largest([this.read(), troubledCells]);
    surroundings.end(field, troubled > 0, this.level);
    const { highest, lowest } = surroundings;
    // Data that is flat but for its jumps takes its scale from them.
    const scalesOf = (slopes: number[]): number[] =>
      gradientScales(slopes, lengths).map((scale, axis) => Math.max(scale, jump / lengths[axis]));
    this.scales = scalesOf(highest.map((high, axis) => Math.max(high, -lowest[axis])));
    // Half the range, not the size: a steep ramp under the data must not hide its kinks.
    this.variations = scalesOf(highest.map((high, axis) => (high - lowest[axis]) / 2));
    if (this.mayJump) this.ceilings ??= this.scales.map((scale) => SCALE_GROWTH * scale || Infinity);
    this.arm();
    return jump;
  }

  /** Notes what every thread saw, and returns the largest jump. */
  private read(): number {
    const { kernels } = this.context.runtime;
    const {
      regions,
      notes: [notes],
    } = this.surroundings;
    let largest = 0;
    for (const own of this.sensors)
      for (let axis = 0; axis < own.length; axis++)
        largest = Math.max(
          largest,
          kernels.readSensors(own[axis], regions.count, this.limits[axis], own.length, axis, notes),
        );
    return largest;
  }

  private arm(): void {
    const { heap, kernels } = this.context.runtime;
    const { regions, address } = this.surroundings;
    const floor = heap.lanes === 4 ? FLOOR_IN_F32 : FLOOR;
    this.tolerances.forEach((tolerance, axis) => {
      // Flat data has no scale, and nothing in it is rough.
      const scale = this.scales[axis] > TINY ? this.scales[axis] : Infinity;
      const least = this.isOn ? floor * tolerance * scale : Infinity;
      const inverseLength = 1 / this.mesh.lengths[axis];
      const limits = {
        maxTolerance: Math.max(
          least,
          tolerance * Math.min(this.variations[axis], this.ceilings?.[axis] ?? Infinity),
        ),
        minTolerance: least,
        localTolerance: LOCAL_RANGE * tolerance,
        perVariation: tolerance * inverseLength,
        perSteepness: least < Infinity ? floor * tolerance * inverseLength : Infinity,
        slopeScale: scale,
        inverseLength,
      };
      heap.writeFields(AxisLimitsRecord, this.limits[axis], limits);
      for (const own of this.sensors)
        kernels.armSensors(own[axis], regions.count, this.limits[axis], address);
    });
  }
}
