import type { Archive } from '../../../base/archive.js';
import { gaussLegendre } from '../../../mesh/basis/legendre.js';
import { AderStep } from '../ader/step.js';
import type { Discretization, Scheme } from '../common/scheme.js';
import { Integration, type Review } from './integration.js';

/** Enough for the mean of boundary data over a step of fourth order. */
const IN_TIME = gaussLegendre(2);

/** One stage a step, on modes. The scheme's own right-hand side serves only to look at a state. */
export class Ader extends Integration {
  readonly order: number;
  private readonly step: AderStep;
  /** Where the state is up to date. */
  private held: 'nodes' | 'modes' | 'both' = 'nodes';
  private hasNodalTrial = false;

  /** Unless hooks or a limiter work on each step's nodal values, they are made only when asked for. */
  constructor(
    context: Discretization,
    scheme: Scheme,
    private readonly hasHooks: boolean,
  ) {
    super(context, scheme);
    this.order = context.method.degree + 1;
    this.step = new AderStep(context);
  }

  override get state(): number {
    if (this.held === 'modes') {
      this.step.fields.intoNodal(this.step.fields.state, super.state);
      this.held = 'both';
    }
    return super.state;
  }

  *attempt(time: number, dt: number, readsResult: boolean): Generator<void, Review> {
    const { fields } = this.step;
    const { boundary } = this.context;
    if (this.held === 'nodes') fields.fromNodal(this.state, fields.state);
    boundary.sampleAt(IN_TIME.nodes.map((share) => time + share * dt));
    boundary.combine(IN_TIME.weights);
    const { error, ...measurement } = this.step.take(time, dt);
    this.stagesRun++;
    this.hasNodalTrial = this.hasHooks || this.scheme.limit !== undefined || readsResult;
    if (this.hasNodalTrial) fields.intoNodal(fields.trial, this.trial);
    this.scheme.limit?.(this.trial);
    yield;
    const { least, greatest } = fields.bounds(fields.trial);
    const review = this.hasNodalTrial
      ? this.review(readsResult ? this.read(this.trial, time + dt) : measurement, this.trial)
      : { ...measurement, least, greatest, isRough: false };
    return { ...review, error: Number.isNaN(least) ? NaN : error };
  }

  override accept(): void {
    const { fields } = this.step;
    super.accept();
    [fields.state, fields.trial] = [fields.trial, fields.state];
    this.held = this.hasNodalTrial ? 'nodes' : 'modes';
  }

  override serialize(archive: Archive): void {
    super.serialize(archive);
    this.step.serialize(archive);
    this.held = archive.value('ader.hasModes', this.held !== 'nodes') ? 'both' : 'nodes';
    if (this.held === 'both') this.step.fields.serialize(archive, this.increments);
  }

  override worstNode(): { position: number[]; increment: number } {
    const { runtime, grid } = this.context;
    if (this.stagesRun > 0) {
      this.step.fields.intoNodal(this.step.fields.trial, this.increments);
      const [increments, from] = [this.increments, this.state].map((field) =>
        runtime.heap.f64(field, grid.nodes),
      );
      from.forEach((value, node) => (increments[node] -= value));
    }
    return super.worstNode();
  }
}
