import { checkFinite, checkLength } from '../base/checks/check.js';
import { isNumberList } from '../base/checks/guards.js';
import { describe, formatPoint, HjdgError, invalid } from '../base/errors.js';
import type { Domain, Places } from './domain.js';

/** The places of a point that a user gave as the argument `field`. */
export function locate(mesh: Domain, point: ArrayLike<number>, field = 'point'): Places {
  if (!isNumberList(point))
    throw invalid(field, `expected a list of coordinates, such as [0.5], but got ${describe(point)}.`);
  checkLength(field, point, mesh.dimension, 'the mesh');
  checkFinite(field, point);
  const places = mesh.locatePoint(point);
  if (places) return places;
  const position = Array.from(point);
  const message = `(${position.join(', ')}) is outside the mesh, which spans ${formatPoint(mesh.lower)} to ${formatPoint(mesh.upper)}. Move the point, or use a larger mesh.`;
  throw new HjdgError('outside-mesh', message, { field, position });
}
