/** What `chooseMethod` fills in. A checkpoint holds the options that ran, so changing these misreads none. */
export const DEFAULTS = {
  scheme: 'hybrid',
  degree: 3,
  precision: 'f64',
  limiter: 'none',
  penalty: 0.25,
  /** Gauss points per axis beyond the degree. */
  extraPoints: 1,
  samples: 15,
  adapt: { kinks: true, front: false },
  byScheme: {
    hybrid: { space: 'tensor', integrator: 'rk4' },
    'cheng-wang': { space: 'total', integrator: 'rk3' },
    'cheng-shu': { space: 'tensor', integrator: 'rk3' },
    'hu-shu': { space: 'total', integrator: 'rk3' },
    'li-shu': { space: 'total', integrator: 'rk3' },
  },
} as const;
