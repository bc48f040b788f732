import * as v from 'valibot';

// What a link holds. Links outlive releases: no field may change its meaning or its default. A new field needs a
// default that leaves old links as they were, and a new version in link.ts.

export const MAX_AXES = 6;
export const MAX_DRAWINGS = 100;

const text = (fallback = '') => v.optional(v.string(), fallback);
const flag = (fallback = false) => v.optional(v.boolean(), fallback);
const choice = <const Options extends readonly [string, ...string[]]>(options: Options) =>
  v.optional(v.picklist(options), options[0]);
const list = <Item extends v.GenericSchema>(item: Item, least: number, most: number) =>
  v.pipe(v.array(item), v.minLength(least), v.maxLength(most));
const finite = v.pipe(v.number(), v.finite());
const axisNumber = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MAX_AXES - 1));

/** Numbers are kept as typed, since they may be formulas. `rate` is the axis's entry in the dynamics. */
const axisSchema = v.strictObject({
  name: v.string(),
  lower: text('-1'),
  upper: text('1'),
  cells: text('20'),
  periodic: flag(),
  rate: text('0'),
});

/** A wall runs through all its points, a box has two corners, and a disk its centre and a point on its rim. */
const drawingSchema = v.strictObject({
  tool: v.picklist(['wall', 'box', 'disk']),
  axes: list(axisNumber, 1, 2),
  points: list(list(finite, 2, 2), 1, 1000),
  /** Half a wall's width, and the least half-width of the others. */
  radius: v.pipe(finite, v.gtValue(0)),
});

const sceneSchema = v.strictObject({
  title: text(),
  kind: choice(['equation', 'reach']),
  axes: list(axisSchema, 1, MAX_AXES),
  mesh: choice(['boxes', 'simplices', 'uneven-square', 'graded-square', 'graded-disk']),
  hamiltonian: text(),
  /** φ at the start, which for dynamics is the target. */
  initial: text(),
  control: text(),
  disturbance: text(),
  goal: choice(['reach', 'avoid']),
  obstacle: text(),
  drawings: v.optional(list(drawingSchema, 0, MAX_DRAWINGS), () => []),
  parameters: text(),
  time: text('1'),
  degree: text('3'),
  scheme: choice(['hybrid', 'cheng-wang', 'cheng-shu', 'hu-shu', 'li-shu']),
  levels: text('0'),
  narrowBand: flag(),
  arrivalTime: flag(),
  /** The problem's other fields, as JSON. */
  more: text(),
});

const viewSchema = v.strictObject({
  /** The time shown, as a share of the end time. */
  moment: v.optional(v.pipe(finite, v.minValue(0), v.maxValue(1)), 1),
  across: v.optional(axisNumber, 0),
  up: v.optional(axisNumber, 1),
  /** The slice passes through this state. */
  state: v.optional(list(finite, 0, MAX_AXES), () => []),
  isPicked: flag(),
  solid: flag(),
  yaw: v.optional(finite, -0.6),
  pitch: v.optional(finite, 0.45),
  front: flag(),
  arrival: flag(),
  mesh: flag(),
  band: flag(),
  troubled: flag(),
});

export const setupSchema = v.strictObject({ scene: sceneSchema, view: v.optional(viewSchema, {}) });

export type Axis = v.InferOutput<typeof axisSchema>;
export type Drawing = v.InferOutput<typeof drawingSchema>;
export type Scene = v.InferOutput<typeof sceneSchema>;
export type View = v.InferOutput<typeof viewSchema>;
export type Setup = v.InferOutput<typeof setupSchema>;
export type PartialSetup = v.InferInput<typeof setupSchema>;

export const withDefaults = (setup: PartialSetup): Setup => v.parse(setupSchema, setup);

/** The papers' own meshes have a fixed shape, and take only the first axis's number of cells. */
export const hasFixedShape = ({ mesh }: Scene): boolean => mesh !== 'boxes' && mesh !== 'simplices';
