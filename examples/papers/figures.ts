import type { Norms } from 'hjdg';

export const figure = (error: number): string => error.toExponential(2);

/** One "computed / printed = ratio" per norm. */
export const compared = (computed: Norms, printed: Norms): string[] =>
  (['l1', 'l2', 'linf'] as const).map(
    (norm) =>
      `${figure(computed[norm])} / ${figure(printed[norm])} = ${(computed[norm] / printed[norm]).toFixed(2)}`,
  );
