import { V } from '../../../base/simd';
import { Noted, Notes, Surroundings } from '../common/surroundings';

/** The sensor's limits along one axis, from the whole mesh. */
@unmanaged
export class AxisLimits {
  /** A line is rough past `localTolerance` times its own slope, kept within the other two. */
  maxTolerance: f64;
  minTolerance: f64;
  localTolerance: f64;
  /** What turns two numbers of `Surroundings` into lower values for the first two. */
  perVariation: f64;
  perSteepness: f64;
  /** The steepest slope, infinite while φ is flat; and one over the axis's length. */
  slopeScale: f64;
  inverseLength: f64;
  /** Dirichlet data may imply a slope of `slopeCap` times the steepest, or `leastCap` if that is more. */
  slopeCap: f64;
  leastCap: f64;
  /** Though the sensor is off, a Neumann slope that φ does not have is rough. */
  sensesNeumann: bool;
  /** A kink across a hump of H matters even where φ is far steeper beside it. */
  hasHumps: bool;
}

/** What one thread has seen along one axis in one region, and the limits there. */
@unmanaged
export class Sensor {
  highestSlope: v128;
  lowestSlope: v128;
  largestJump: v128;
  /** Roughness, before it is set against a tolerance. */
  largestDefect: v128;
  maxTolerance: f64;
  minTolerance: f64;
  localTolerance: f64;

  @inline static of(sensors: usize, region: i32): Sensor {
    return changetype<Sensor>(sensors + <usize>region * SENSOR_BYTES);
  }
}

export const SENSOR_BYTES: usize = 96;

const LENIENCY_AT_HUMPS: f64 = 0.1;

/** Suits the limits to each region's surroundings. */
export function armSensors(sensors: usize, regions: i32, limits: AxisLimits, surroundings: usize): void {
  if (offsetof<Sensor>() > SENSOR_BYTES) ERROR('SENSOR_BYTES must hold a Sensor.');
  for (let region = 0; region < regions; region++) {
    const sensor = Sensor.of(sensors, region),
      near = Surroundings.of(surroundings, region);
    const most = limits.perVariation * near.variation,
      least = limits.perSteepness * near.steepness;
    sensor.minTolerance = least < limits.minTolerance ? least : limits.minTolerance;
    sensor.maxTolerance = max(sensor.minTolerance, most < limits.maxTolerance ? most : limits.maxTolerance);
    sensor.localTolerance =
      limits.localTolerance * min(near.leniency, limits.hasHumps ? LENIENCY_AT_HUMPS : 1);
  }
}

export function clearSensors(sensors: usize, regions: i32): void {
  for (let region = 0; region < regions; region++) {
    const sensor = Sensor.of(sensors, region);
    sensor.highestSlope = V.splat(-Infinity);
    sensor.lowestSlope = V.splat(Infinity);
    sensor.largestJump = sensor.largestDefect = V.zero();
  }
}

/** Notes what the sensors of one axis have seen, and returns the largest jump. */
export function readSensors(
  sensors: usize,
  regions: i32,
  limits: AxisLimits,
  dimension: i32,
  axis: i32,
  notes: usize,
): f64 {
  let jump = V.zero();
  for (let region = 0; region < regions; region++) {
    const sensor = Sensor.of(sensors, region);
    Notes.widen(
      notes,
      region,
      dimension,
      Noted.Slopes + axis,
      V.largest(sensor.highestSlope),
      V.least(sensor.lowestSlope),
    );
    Notes.widen(
      notes,
      region,
      dimension,
      Noted.Roughness,
      V.largest(sensor.largestDefect) / limits.inverseLength,
      0,
    );
    jump = V.max(jump, sensor.largestJump);
  }
  return V.largest(jump);
}
