// The package gives its source for types, and that does not compile as a CommonJS module.
export default class Constrainautor {
  constructor(triangulation: object, edges: readonly [number, number][]);
  isConstrained(halfedge: number): boolean;
}
