import { ENTRIES } from '../examples.js';
import { readLink, writeLink } from '../link.js';
import { byId, element } from './dom.js';
import { hideNotice, showNotice } from './notice.js';
import { Playground } from './playground.js';

const examples = byId('examples', HTMLSelectElement);
const setFragment = (fragment: string): void =>
  history.replaceState(null, '', location.pathname + location.search + fragment);

/** The address follows the form, so that a reload loses nothing. */
function keepInAddress(): void {
  hideNotice();
  writeLink(playground.shared).then(setFragment, () => setFragment(''));
}

const playground = new Playground(ENTRIES[0].setup, () => {
  examples.value = '';
  keepInAddress();
});

function openExample(index: number): void {
  examples.value = String(index);
  playground.open(ENTRIES[index].setup);
}

async function openAddress(): Promise<void> {
  hideNotice();
  if (!location.hash) return openExample(0);
  try {
    playground.open(await readLink(location.hash));
    examples.value = '';
  } catch (error) {
    openExample(0);
    showNotice(`${(error as Error).message} The first example is shown instead.`);
  }
}

async function share(): Promise<void> {
  setFragment(await writeLink(playground.shared));
  try {
    await navigator.clipboard.writeText(location.href);
    showNotice('The link is copied. It holds the whole problem and this view.', location.href);
  } catch {
    showNotice('Copy this link. It holds the whole problem and this view.', location.href);
  }
}

const groups = [...new Set(ENTRIES.map(({ group }) => group))].map((label) =>
  element(
    'optgroup',
    { label },
    ...ENTRIES.flatMap((entry, index) =>
      entry.group === label ? [element('option', { value: String(index) }, entry.setup.scene.title)] : [],
    ),
  ),
);
examples.append(element('option', { value: '', disabled: true }, 'Choose an example…'), ...groups);
examples.onchange = () => {
  openExample(Number(examples.value));
  keepInAddress();
};
byId('share', HTMLElement).onclick = () => void share().catch(({ message }: Error) => showNotice(message));
addEventListener('hashchange', () => void openAddress());
await openAddress();
