import type { Fault } from '../messages.js';
import { type Axis, hasFixedShape, MAX_AXES, type Scene } from '../scene.js';
import { byId, element } from './dom.js';

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

const NEW_NAMES = ['x', 'y', 'z', 'x4', 'x5', 'x6'];

/** The text about a column, with the name or symbol there marked. */
function excerpt(text: string, column: number): HTMLElement {
  const [at, from] = [column - 1, Math.max(0, column - 25)];
  const [token = ' '] = /^([\p{L}\d_.]+|.)/u.exec(text.slice(at)) ?? [];
  const end = at + token.length;
  return element(
    'span',
    { className: 'excerpt' },
    (from > 0 ? '…' : '') + text.slice(from, at),
    element('mark', {}, token),
    text.slice(end, end + 16) + (text.length > end + 16 ? '…' : ''),
  );
}

/** Edits a scene in place. Each control is named for the field that it holds, as in `axes.0.lower`. */
export class Form {
  readonly #form = byId('problem', HTMLFormElement);
  #scene: Scene;

  constructor(scene: Scene, onEdit: (control: string) => void) {
    this.#scene = scene;
    this.#form.addEventListener('input', ({ target }) => {
      const control = target as Control;
      const [holder, key] = this.#place(control);
      holder[key] = control.type === 'checkbox' ? (control as HTMLInputElement).checked : control.value;
      this.#relabel();
      onEdit(control.name);
    });
    this.#form.addEventListener('submit', (event) => event.preventDefault());
    const changeAxes = (change: (axes: Axis[]) => void) => () => {
      change(this.#scene.axes);
      this.show(this.#scene);
      onEdit('axes');
    };
    byId('add-axis', HTMLElement).onclick = changeAxes((axes) => {
      const name = [NEW_NAMES[axes.length], ...NEW_NAMES].find((one) =>
        axes.every((axis) => axis.name !== one),
      );
      axes.push({ name: name ?? '', lower: '-1', upper: '1', cells: '4', periodic: false, rate: '0' });
    });
    byId('remove-axis', HTMLElement).onclick = changeAxes((axes) => axes.pop());
  }

  show(scene: Scene): void {
    this.#scene = scene;
    const rows = scene.axes.map((_, index) => {
      const input = (part: keyof Axis, label: string, type = 'text'): HTMLElement =>
        element('input', { name: `axes.${index}.${part}`, ariaLabel: `Axis ${index + 1} ${label}`, type });
      const parts = [
        input('name', 'name'),
        input('lower', 'from'),
        input('upper', 'to'),
        input('cells', 'cells'),
      ];
      return element('div', { className: 'axis' }, ...parts, input('periodic', 'wraps', 'checkbox'));
    });
    const rates = scene.axes.map((_, index) =>
      element(
        'label',
        { className: 'field' },
        element('span'),
        element('textarea', { name: `axes.${index}.rate`, rows: 1 }),
      ),
    );
    byId('axes', HTMLElement).replaceChildren(...rows);
    byId('rates', HTMLElement).replaceChildren(...rates);
    for (const control of this.#controls()) {
      const [holder, key] = this.#place(control);
      if (control.type === 'radio') (control as HTMLInputElement).checked = control.value === holder[key];
      else if (control.type === 'checkbox') (control as HTMLInputElement).checked = holder[key] === true;
      else control.value = String(holder[key]);
    }
    this.#relabel();
  }

  /** Puts a fault under its control in place of the last. False if it belongs to none that can be seen. */
  mark(fault?: Fault): boolean {
    document.getElementById('fault')?.remove();
    for (const control of this.#controls()) {
      control.removeAttribute('aria-invalid');
      control.removeAttribute('aria-describedby');
    }
    const control = this.#controls().find(({ name }) => name === fault?.control);
    if (!fault || !control || control.closest('[hidden]')) return false;
    const message = fault.message.charAt(0).toUpperCase() + fault.message.slice(1);
    const note = element('p', { id: 'fault', className: 'fault', role: 'alert' }, message);
    if (fault.column) note.append(excerpt(control.value, fault.column));
    (control.closest('.axis, .columns') ?? control.closest('label') ?? control).after(note);
    control.setAttribute('aria-invalid', 'true');
    control.setAttribute('aria-describedby', note.id);
    const details = control.closest('details');
    if (details) details.open = true;
    return true;
  }

  #controls(): Control[] {
    return [...this.#form.querySelectorAll<Control>('[name]')];
  }

  #place({ name }: Control): [holder: Record<string, unknown>, key: string] {
    const [field, index, part] = name.split('.');
    return field === 'axes' ? [this.#scene.axes[Number(index)], part] : [this.#scene, field];
  }

  #relabel(): void {
    const { axes, kind } = this.#scene;
    for (const part of this.#form.querySelectorAll<HTMLElement>('[data-kind]'))
      part.hidden = part.dataset.kind !== kind;
    this.#form
      .querySelectorAll('#rates label > span')
      .forEach((label, index) => (label.textContent = `d${axes[index].name}/dt`));
    byId('gradient-names', HTMLElement).textContent =
      `∇φ = (${axes.map(({ name }) => `p${name}`).join(', ')})`;
    byId('add-axis', HTMLButtonElement).disabled = axes.length === MAX_AXES;
    byId('remove-axis', HTMLButtonElement).disabled = axes.length === 1;
    for (const control of this.#controls())
      control.disabled =
        hasFixedShape(this.#scene) && /\.(lower|upper|periodic|[1-9]\.cells)$/.test(control.name);
  }
}
