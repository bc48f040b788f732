/** i32 cell numbers in the kernels' memory. */
export interface CellList {
  address: number;
  count: number;
}

export interface Grid {
  readonly cells: number;
  readonly cellNodes: number;
  active: CellList;
}
