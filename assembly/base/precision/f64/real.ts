/** The type of nodal values. asconfig.json makes this file global, or its twin. */
export type real = f64;
