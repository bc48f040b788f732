import type { Tableau } from '../../../problem/tableaux.js';
import type { Context, Measurement, Scheme } from '../common/scheme.js';
import { Integration, type Review } from './integration.js';

export class RungeKutta extends Integration {
  readonly order: number;

  constructor(
    context: Context,
    scheme: Scheme,
    private readonly tableau: Tableau,
  ) {
    super(context, scheme);
    this.order = tableau.order;
  }

  *attempt(time: number, dt: number, readsResult: boolean): Generator<void, Review> {
    const { stages, sampleTimes } = this.tableau;
    const { boundary } = this.context;
    boundary.sampleAt(sampleTimes.map((share) => time + share * dt));
    let from = this.state;
    let measurement: Measurement | undefined;
    for (const stage of stages) {
      boundary.combine(stage.boundaryWeights);
      measurement = this.scheme.accumulate(
        from,
        time + stage.time * dt,
        this.increments,
        stage.carry,
        dt,
        stage === stages.at(-1),
      );
      this.stagesRun++;
      this.advance(from, stage.weight, stage.keep, stage.errorWeight);
      from = this.trial;
      this.scheme.limit?.(from);
      yield;
    }
    return this.review(readsResult ? this.read(from, time + dt) : (measurement as Measurement), from);
  }
}
