import { HjdgError } from 'hjdg';
import type { Fault } from '../messages.js';
import type { Scene } from '../scene.js';

/** A mistake in the form that the library never sees. */
export class FormError extends Error {
  constructor(
    readonly control: string,
    message: string,
    readonly column?: number,
  ) {
    super(message);
  }
}

/** Without the field's name and the excerpt, since the form shows both itself. */
export const plainMessage = ({ message, field }: HjdgError): string =>
  message.slice(field ? field.length + 2 : 0).split('\n')[0];

/** The control that holds one of the problem's fields. */
function controlOf(field: string, scene: Scene): string | undefined {
  const [, name, part, index] = /^(\w*)(?:\.(\w+))?(?:\[(\d)\])?/.exec(field) ?? [];
  const axis = `axes.${index ?? 0}`;
  if (name === 'dynamics') return `${axis}.rate`;
  if (name === 'axes') return `${axis}.name`;
  if (name === 'mesh') return ['lower', 'upper', 'cells'].includes(part) ? `${axis}.${part}` : 'mesh';
  if (name === 'hamiltonian' && scene.kind === 'reach') return `${axis}.rate`;
  if (name === 'target') return 'initial';
  if (name === 'times') return 'time';
  if (name === 'adapt' && (!part || part === 'levels')) return 'levels';
  if (scene.more.includes(`"${name}"`)) return 'more';
  return Object.hasOwn(scene, name) ? name : undefined;
}

export function faultOf(error: unknown, scene: Scene): Fault {
  if (error instanceof FormError)
    return { message: error.message, control: error.control, column: error.column };
  if (!(error instanceof HjdgError)) return { message: String(error) };
  const control = error.field && controlOf(error.field, scene);
  // A column there counts within one of several formulas.
  if (!control || control === 'more') return { message: error.message.split('\n')[0], control };
  return { message: plainMessage(error), control, column: error.column };
}
