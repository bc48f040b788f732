import { PointSources } from '../../problem/distance/point-sources.js';
import type { TravelEquation } from '../../problem/equation.js';
import type { ArrivalField } from '../../solution/arrival-field.js';
import { DerivedField, type MeshField } from '../../solution/mesh-field.js';

/** The front's arrival times, put right where a polynomial cannot follow them: at walls and at point sources. */
export const travelTimes = (
  arrival: ArrivalField,
  { source, speedAt }: TravelEquation,
  endTime: number,
  isSettled: boolean,
): MeshField =>
  new DerivedField(arrival.mesh, arrival.order, (places) => {
    const x = arrival.mesh.pointAt(places);
    // Beside a wall, the speed knows better than φ which side a point is on.
    const estimate = isSettled ? arrival.estimate(places).time : arrival.value(places);
    const time = estimate > 0 && speedAt(x) === 0 ? Infinity : estimate;
    const near = source instanceof PointSources ? source.bracket(x) : undefined;
    return near && near.upper <= endTime ? Math.min(Math.max(time, near.lower), near.upper) : time;
  });
