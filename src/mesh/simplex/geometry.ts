/** Triangles or tetrahedra: `dimension` coordinates per vertex, and one more vertex number per cell. */
export interface Simplices {
  dimension: number;
  vertices: Float64Array;
  simplices: Int32Array;
}

/** Makes the error for a flaw. `explain` completes a sentence about `cell`, and can name other cells. */
export type Fault = (cell: number, explain: (name: (cell: number) => string) => string) => Error;

/** Below this share of the box around it, a cell's volume is rounding. */
const FLATTEST = 1e-12;

/** Each cell's volume, and the gradients of its barycentric coordinates. That of face f points inward from it. */
export function measure(
  { dimension, vertices, simplices }: Simplices,
  fault: Fault,
): { volumes: Float64Array; gradients: Float64Array } {
  const corners = dimension + 1;
  const volumes = new Float64Array(simplices.length / corners);
  const gradients = new Float64Array(simplices.length * dimension);
  // A triangle is measured as a tetrahedron of unit height.
  const edges = Float64Array.of(0, 0, 0, 0, 0, 0, 0, 0, 1);
  for (let cell = 0; cell < volumes.length; cell++) {
    let [box, noise] = [1, FLATTEST];
    for (let axis = 0; axis < dimension; axis++) {
      const origin = vertices[simplices[cell * corners] * dimension + axis];
      let extent = 0;
      for (let edge = 0; edge < dimension; edge++) {
        edges[3 * edge + axis] = vertices[simplices[cell * corners + edge + 1] * dimension + axis] - origin;
        extent = Math.max(extent, Math.abs(edges[3 * edge + axis]));
      }
      box *= extent;
      noise = Math.max(noise, (64 * Number.EPSILON * Math.abs(origin)) / extent);
    }
    const first = cell * corners * dimension;
    let determinant = 0;
    for (let edge = 0; edge < dimension; edge++) {
      const [a, b] = [3 * ((edge + 1) % 3), 3 * ((edge + 2) % 3)];
      for (let axis = 0; axis < dimension; axis++) {
        const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
        const cofactor = edges[a + i] * edges[b + j] - edges[a + j] * edges[b + i];
        gradients[first + (edge + 1) * dimension + axis] = cofactor;
        if (edge === 0) determinant += cofactor * edges[axis];
      }
    }
    if (!(Math.abs(determinant) > Math.max(noise * box, 1e-200) && box < 1e200))
      throw fault(
        cell,
        () =>
          `has no ${dimension === 2 ? 'area' : 'volume'} that floating point can hold. Remove it, move its vertices apart, or rescale the mesh.`,
      );
    for (let entry = dimension; entry < corners * dimension; entry++) {
      gradients[first + entry] /= determinant;
      gradients[first + (entry % dimension)] -= gradients[first + entry];
    }
    volumes[cell] = Math.abs(determinant) / (dimension === 2 ? 2 : 6);
  }
  return { volumes, gradients };
}

/** Of the listed vertices. */
export function boundsOf(
  dimension: number,
  vertices: Float64Array,
  listed: ArrayLike<number>,
): [number[], number[]] {
  const [lower, upper] = [Infinity, -Infinity].map((end) => new Array<number>(dimension).fill(end));
  for (let at = 0; at < listed.length; at++) {
    for (let axis = 0; axis < dimension; axis++) {
      const x = vertices[listed[at] * dimension + axis];
      if (x < lower[axis]) lower[axis] = x;
      if (x > upper[axis]) upper[axis] = x;
    }
  }
  return [lower, upper];
}
