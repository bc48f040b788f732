import { PointBatch } from '../../../formula/point-batch';
import { At } from '../../../base/simd';
import { DataFace, EXTRAPOLATED, Grid, Kind } from '../../../mesh/grid';

// The faces of Hu and Shu's scheme, in one or two dimensions. A batch holds the points of `count` faces as their lower
// cells see them, and then as their upper ones do.

@unmanaged
class Face {
  axis: i32;
  /** Cells, or for one of them a boundary code. */
  lower: i32;
  upper: i32;
  /** For a cell that is larger than the face: the matrix to the face's nodes, then the projection back. Otherwise zero. */
  lowerPart: usize;
  upperPart: usize;

  @inline cell(side: i32): i32 {
    return side ? this.upper : this.lower;
  }
  @inline part(side: i32): usize {
    return side ? this.upperPart : this.lowerPart;
  }
}

@unmanaged
class Faces {
  grid: Grid;
  batch: PointBatch;
  /** Per face, and their f64 weights. */
  nodes: i32;
  weights: usize;
  /** Per cell, face and node: the derivatives along the reference axes, and φ. */
  traces: usize;
  /** Per cell, face, gradient component and node: the numerical flux, times the cell's width along that component over its width across the face. */
  fluxes: usize;
  /** Per cell: each gradient component's jump, integrated over the inflow, and the inflow's size. */
  inflows: usize;
  boundaryData: usize;
  /** f64 per axis: the largest speed, the largest over the cell's width, and the global flux's speed or zero.
   * Then the largest jump times the width. */
  numbers: usize;

  /** Of the cell on one side of a face, at its own nodes. */
  @inline trace(cell: i32, axis: i32, side: i32): usize {
    const dimension = this.grid.dimension;
    return (
      this.traces +
      ((<usize>((cell * dimension + axis) * 2 + 1 - side) * <usize>(this.nodes * (dimension + 1))) << 3)
    );
  }

  /** Adds one component's flux at a face's node to the cells on both sides. */
  @inline add(face: Face, component: i32, node: i32, flux: f64): void {
    const grid = this.grid,
      nodes = this.nodes;
    for (let side = 0; side < 2; side++) {
      const cell = face.cell(side),
        part = face.part(side);
      if (cell < 0) continue;
      const row = ((cell * grid.dimension + face.axis) * 2 + 1 - side) * grid.dimension + component;
      const to = this.fluxes + ((<usize>row * <usize>nodes) << 3);
      const own =
        component == face.axis
          ? flux
          : (flux * grid.inverseWidth(cell, face.axis)) / grid.inverseWidth(cell, component);
      if (!part) store<f64>(to + ((<usize>node) << 3), own);
      for (let other = 0; part && other < nodes; other++)
        store<f64>(
          to + ((<usize>other) << 3),
          At.f64(to, other) + At.f64(part, (nodes + other) * nodes + node) * own,
        );
    }
  }

  /** The address of a batch's value in the row at `row`. */
  @inline at(row: usize, count: i32, index: i32, side: i32, node: i32): usize {
    return row + ((<usize>((side * count + index) * this.nodes + node)) << 3);
  }
}

const FACE_BYTES = offsetof<Face>();

/** Fills the batch's gradients, and φ. Beyond a boundary the normal slope is the one that its condition implies. */
export function loadFaces(faces: Faces, list: usize, count: i32): void {
  const grid = faces.grid,
    batch = faces.batch;
  const dimension = grid.dimension,
    nodes = faces.nodes;
  const valueRow = batch.result + batch.rowBytes;
  for (let index = 0; index < count; index++) {
    const face = changetype<Face>(list + <usize>index * FACE_BYTES);
    for (let side = 0; side < 2; side++) {
      const own = face.cell(side) < 0 ? 1 - side : side;
      const cell = face.cell(own),
        part = face.part(own);
      const trace = faces.trace(cell, face.axis, own);
      for (let row = 0; row <= dimension; row++) {
        const scale = row < dimension ? grid.inverseWidth(cell, row) : 1.0;
        const to = faces.at(
          row < dimension ? batch.gradient + <usize>row * batch.rowBytes : valueRow,
          count,
          index,
          side,
          0,
        );
        for (let node = 0; node < nodes; node++) {
          let value = part ? 0.0 : At.f64(trace, row * nodes + node);
          if (part)
            for (let other = 0; other < nodes; other++)
              value += At.f64(part, node * nodes + other) * At.f64(trace, row * nodes + other);
          store<f64>(to + ((<usize>node) << 3), scale * value);
        }
      }
      if (own == side) continue;
      const code = face.cell(side);
      const outward: f64 = side ? 1 : -1;
      const scale = grid.inverseWidth(cell, face.axis);
      for (let node = 0; node < nodes; node++) {
        const at = faces.at(batch.gradient + <usize>face.axis * batch.rowBytes, count, index, side, node);
        const value = At.f64(trace, dimension * nodes + node);
        let slope = outward * load<f64>(at);
        if (code == EXTRAPOLATED)
          slope = (value - At.f64(faces.trace(cell, face.axis, side), dimension * nodes + node)) * scale;
        else if (DataFace.kind(code) == Kind.Wall) slope = max(slope, 0);
        else if (DataFace.kind(code) == Kind.Neumann)
          slope = At.f64(faces.boundaryData, DataFace.index(code) * nodes + node);
        else
          slope +=
            (At.f64(faces.boundaryData, DataFace.index(code) * nodes + node) - value) *
            scale *
            <f64>grid.order;
        store<f64>(at, outward * slope);
      }
    }
  }
}

/**
 * Adds the Lax–Friedrichs flux (H⁻ + H⁺ − α (p⁺ − p⁻)) / 2 to both cells' faces, and raises the `numbers`.
 * The global flux also damps the other component, as Zhu and Qiu's does. That wears away the curl between cells.
 */
export function addFluxes(faces: Faces, list: usize, count: i32): void {
  const grid = faces.grid,
    batch = faces.batch,
    nodes = faces.nodes;
  const toUpper = (<usize>(count * nodes)) << 3,
    jumpAt = faces.numbers + 24 * <usize>grid.dimension;
  for (let index = 0; index < count; index++) {
    const face = changetype<Face>(list + <usize>index * FACE_BYTES);
    const row = <usize>face.axis * batch.rowBytes,
      numbers = faces.numbers + 24 * <usize>face.axis;
    const scale = grid.inverseWidth(face.lower < 0 || face.lowerPart ? face.upper : face.lower, face.axis);
    for (let node = 0; node < nodes; node++) {
      const at = faces.at(0, count, index, 0, node);
      const local = max(
        abs(load<f64>(batch.speed + row + at)),
        abs(load<f64>(batch.speed + row + toUpper + at)),
      );
      const speed = max(local, load<f64>(numbers, 16));
      const jump = load<f64>(batch.gradient + row + toUpper + at) - load<f64>(batch.gradient + row + at);
      const flux =
        0.5 * (load<f64>(batch.result + at) + load<f64>(batch.result + toUpper + at) - speed * jump);
      if (local > load<f64>(numbers)) store<f64>(numbers, local);
      if (speed * scale > load<f64>(numbers, 8)) store<f64>(numbers, speed * scale, 8);
      if (abs(jump) > load<f64>(jumpAt) * scale && (face.lower | face.upper) >= 0)
        store<f64>(jumpAt, abs(jump) / scale);
      faces.add(face, face.axis, node, flux);
      if (grid.dimension == 1 || load<f64>(numbers, 16) == 0) continue;
      const others = batch.gradient + batch.rowBytes - row + at;
      faces.add(face, 1 - face.axis, node, -0.5 * speed * (load<f64>(others + toUpper) - load<f64>(others)));
    }
  }
}

/** Adds to the cells' `inflows`. A face is one unless the mean of the speeds on its two sides points out. */
export function addInflows(faces: Faces, list: usize, count: i32): void {
  const grid = faces.grid,
    batch = faces.batch,
    dimension = grid.dimension;
  const toUpper = (<usize>(count * faces.nodes)) << 3;
  for (let index = 0; index < count; index++) {
    const face = changetype<Face>(list + <usize>index * FACE_BYTES);
    if ((face.lower | face.upper) < 0) continue;
    const size =
      dimension == 1 ? 1.0 : 1 / grid.inverseWidth(face.lowerPart ? face.upper : face.lower, 1 - face.axis);
    for (let node = 0; node < faces.nodes; node++) {
      const at = faces.at(0, count, index, 0, node);
      const speeds = batch.speed + <usize>face.axis * batch.rowBytes + at;
      for (let side = 0; side < 2; side++) {
        const inward: f64 = side ? 1 : -1;
        if (!(inward * (load<f64>(speeds) + load<f64>(speeds + toUpper)) >= 0)) continue;
        const weight = size * At.f64(faces.weights, node);
        let sum = faces.inflows + ((<usize>(face.cell(side) * (dimension + 1))) << 3);
        for (
          let axis = 0, slopes = batch.gradient + at;
          axis < dimension;
          axis++, slopes += batch.rowBytes, sum += 8
        )
          store<f64>(
            sum,
            load<f64>(sum) + weight * inward * (load<f64>(slopes + toUpper) - load<f64>(slopes)),
          );
        store<f64>(sum, load<f64>(sum) + weight);
      }
    }
  }
}

/**
 * The KXRCF indicator, Zhu and Qiu's section 3: lists the cells where a component's mean jump over the inflow passes
 * radius^(k/2) times its size, and `noise`. Returns their number.
 */
export function listTroubled(faces: Faces, cells: usize, count: i32, noise: f64, list: usize): i32 {
  const grid = faces.grid,
    dimension = grid.dimension,
    nodes = faces.nodes;
  let found = 0;
  for (let index = 0; index < count; index++) {
    const cell = At.i32(cells, index);
    const sums = faces.inflows + ((<usize>(cell * (dimension + 1))) << 3);
    let square: f64 = 0,
      factor: f64 = 1;
    for (let axis = 0; axis < dimension; axis++)
      square += 0.25 / (grid.inverseWidth(cell, axis) * grid.inverseWidth(cell, axis));
    for (let power = 1; power < grid.order; power++) factor *= sqrt(sqrt(square));
    let isTroubled = false;
    for (let axis = 0; axis < dimension; axis++) {
      let size =
        dimension == 1 ? abs(At.f64(faces.trace(cell, 0, 0), 1) - At.f64(faces.trace(cell, 0, 1), 1)) : 0.0;
      for (let face = 0; face < 4 && dimension > 1; face++) {
        for (let node = 0; node < nodes; node++)
          size = max(size, abs(At.f64(faces.trace(cell, face >> 1, face & 1), axis * nodes + node)));
      }
      if (
        abs(At.f64(sums, axis)) >
        At.f64(sums, dimension) * (factor * size * grid.inverseWidth(cell, axis) + noise)
      )
        isTroubled = true;
    }
    if (isTroubled) store<i32>(list + <usize>(4 * found++), cell);
  }
  return found;
}
