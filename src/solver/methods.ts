import type { MethodOptions } from '../base/types/problem.js';
import { Galerkin } from '../methods/galerkin/method.js';
import type { Method, OnInitial } from '../methods/method.js';
import type { ResolvedProblem } from '../problem/resolve.js';

const METHODS: Record<
  MethodOptions['scheme'],
  new (problem: ResolvedProblem, onInitial: OnInitial) => Method
> = {
  hybrid: Galerkin,
  'cheng-wang': Galerkin,
  'cheng-shu': Galerkin,
  'hu-shu': Galerkin,
  'li-shu': Galerkin,
};

/** Sets the problem's method up at t = 0. */
export const createMethod = (problem: ResolvedProblem, onInitial: OnInitial): Method =>
  new METHODS[problem.method.scheme](problem, onInitial);
