/** Changes a tree between steps. */
export interface Remesher {
  /** Fits the mesh to the state, and returns the new cells. They hold their parents' polynomials. */
  remesh(state: number): number[];
  /** Gives the tree a shape from `Tree.shape`. Its cells get no values. */
  reshape(shape: Uint8Array): void;
  /** Call after leaves got values from elsewhere. */
  settle?(state: number): void;
}
