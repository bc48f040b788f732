import { drawnAxes } from '../fit-view.js';
import { type Extent, INTERVALS } from '../messages.js';
import type { View } from '../scene.js';
import { byId, element, figure } from './dom.js';

const OVERLAYS = ['front', 'arrival', 'mesh', 'band', 'troubled'] as const;
const SLICE_STEPS = 48;

/** The controls round the picture. They report changes, and show only what they are given. */
export class ViewControls {
  readonly #moment = byId('moment', HTMLInputElement);
  readonly #state = byId('state', HTMLInputElement);
  readonly #slices = byId('slices', HTMLElement);
  #view?: View;
  #boxKey = '';

  constructor(private readonly onChange: (change: Partial<View>) => void) {
    this.#moment.max = String(INTERVALS);
    this.#moment.oninput = () => onChange({ moment: this.#moment.valueAsNumber / INTERVALS });
    for (const name of OVERLAYS) {
      const box = byId(name, HTMLInputElement);
      box.onchange = () => onChange({ [name]: box.checked });
    }
    byId('solid-choice', HTMLElement).onchange = ({ target }) =>
      onChange({ solid: (target as HTMLInputElement).value === 'solid' });
    for (const [own, other] of [
      ['across', 'up'],
      ['up', 'across'],
    ] as const) {
      const select = byId(own, HTMLSelectElement);
      select.onchange = () => {
        const isSwap = this.#view?.[other] === select.selectedIndex;
        onChange({ [own]: select.selectedIndex, ...(isSwap && { [other]: this.#view?.[own] }) });
      };
    }
    this.#state.oninput = () => {
      const state = this.#state.value
        .split(/[\s,;()]+/)
        .filter(Boolean)
        .map(Number);
      const isState = state.length === this.#view?.state.length && state.every(Number.isFinite);
      this.#state.ariaInvalid = String(!isState && state.length > 0);
      onChange(isState ? { state, isPicked: true } : { isPicked: false });
    };
    this.#state.onblur = () => this.#showState();
  }

  show(view: View, extent: Extent): void {
    this.#view = view;
    const { names, lower, upper } = extent;
    const key = JSON.stringify([names, lower, upper]);
    if (key !== this.#boxKey) this.#rebuild(extent);
    this.#boxKey = key;

    this.#moment.valueAsNumber = Math.round(view.moment * INTERVALS);
    const isPlane = names.length > 1 && !view.solid;
    const applies = {
      front: isPlane,
      arrival: isPlane && extent.hasArrivalTimes,
      mesh: !view.solid,
      band: !view.solid && extent.hasBand,
      troubled: !view.solid,
    };
    for (const name of OVERLAYS)
      Object.assign(byId(name, HTMLInputElement), {
        checked: view[name] && applies[name],
        disabled: !applies[name],
      });
    byId('solid-choice', HTMLElement).hidden = byId('plane', HTMLElement).hidden = names.length < 3;
    byId('solid-choice', HTMLElement).querySelectorAll('input')[Number(view.solid)].checked = true;
    byId('across', HTMLSelectElement).selectedIndex = view.across;
    byId('up', HTMLSelectElement).selectedIndex = view.up;
    this.#slices.querySelectorAll('label').forEach((row, axis) => {
      const [, slider, text] = row.children;
      row.hidden = drawnAxes(view).includes(axis);
      (slider as HTMLInputElement).valueAsNumber = Math.round(
        ((view.state[axis] - lower[axis]) / (upper[axis] - lower[axis])) * SLICE_STEPS,
      );
      text.textContent = slider.ariaValueText = figure(view.state[axis]);
    });
    if (document.activeElement !== this.#state) this.#showState();
  }

  showTime(time: number): void {
    byId('clock', HTMLElement).textContent = this.#moment.ariaValueText = `t = ${figure(time)}`;
  }

  #showState(): void {
    this.#state.value = this.#view?.isPicked ? this.#view.state.map((own) => figure(own)).join(', ') : '';
    this.#state.ariaInvalid = null;
  }

  #rebuild({ names, lower, upper }: Extent): void {
    for (const id of ['across', 'up'])
      byId(id, HTMLElement).replaceChildren(...names.map((name) => element('option', {}, name)));
    const rows = names.map((name, axis) => {
      const slider = element('input', {
        type: 'range',
        max: String(SLICE_STEPS),
        ariaLabel: `Slice at ${name}`,
      });
      slider.oninput = () => {
        const level = lower[axis] + (slider.valueAsNumber / SLICE_STEPS) * (upper[axis] - lower[axis]);
        this.onChange({ state: this.#view?.state.map((own, other) => (other === axis ? level : own)) });
      };
      return element(
        'label',
        { className: 'row slider' },
        element('span', {}, name),
        slider,
        element('span', { className: 'figure' }),
      );
    });
    this.#slices.replaceChildren(...(names.length > 2 ? rows : []));
  }
}
