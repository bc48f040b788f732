import { byId } from './dom.js';

const notice = byId('notice', HTMLElement);
const link = byId('link', HTMLInputElement);

export function hideNotice(): void {
  notice.hidden = true;
}

/** A line under the header, with an address to copy if one is given. */
export function showNotice(text: string, address?: string): void {
  notice.hidden = false;
  byId('notice-text', HTMLElement).textContent = text;
  link.hidden = !address;
  link.value = address ?? '';
  notice.scrollIntoView({ block: 'nearest' });
  if (!address) return;
  link.focus();
  link.select();
}

byId('dismiss', HTMLElement).onclick = () => {
  hideNotice();
  byId('share', HTMLElement).focus();
};
