import * as v from 'valibot';
import { type Setup, setupSchema } from './scene.js';

// A link's fragment is "v", the version, a point, and the set-up as deflated JSON in base64url. Deflate's checksum
// shows damage.

const VERSION = 1;
const MAX_LINK_LENGTH = 32_000;
const MAX_JSON_BYTES = 200_000;

/** Its message is for the person who holds the link. */
export class LinkError extends Error {}

const damaged = (detail = 'it may have been cut short when it was copied'): LinkError =>
  new LinkError(`This link is damaged: ${detail}. Ask for it again.`);
const oversized = (): LinkError => new LinkError('This link is too large to open.');

/** Stops at the limit, since a short link can inflate a thousandfold. */
async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0; size <= MAX_JSON_BYTES;) {
    const { done, value } = await reader.read();
    if (done) return new Blob(chunks).text();
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel();
  throw oversized();
}

export async function writeLink(setup: Setup): Promise<string> {
  const json = new Blob([JSON.stringify(setup)]);
  const deflated = await new Response(
    json.stream().pipeThrough(new CompressionStream('deflate')),
  ).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(deflated), (byte) => String.fromCharCode(byte)).join(''));
  const fragment = `#v${VERSION}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
  if (json.size > MAX_JSON_BYTES || fragment.length > MAX_LINK_LENGTH)
    throw new LinkError(
      'This problem is too large for a link. Remove some drawings, or download the problem.',
    );
  return fragment;
}

export async function readLink(fragment: string): Promise<Setup> {
  if (fragment.length > MAX_LINK_LENGTH) throw oversized();
  const [, version, payload] = /^#v([1-9]\d{0,5})\.(.*)$/.exec(fragment) ?? [];
  if (!version) throw damaged('it does not start with a version');
  if (Number(version) > VERSION) {
    throw new LinkError(
      `This link is of version ${version}, and this playground reads up to version ${VERSION}. Open it in a newer one.`,
    );
  }
  let content: unknown;
  try {
    const binary = atob(payload.replaceAll('-', '+').replaceAll('_', '/'));
    content = JSON.parse(await inflate(Uint8Array.from(binary, (character) => character.charCodeAt(0))));
  } catch (error) {
    throw error instanceof LinkError ? error : damaged();
  }
  const parsed = v.safeParse(setupSchema, content, { abortEarly: true });
  if (parsed.success) return parsed.output;
  throw damaged(`its ${v.getDotPath(parsed.issues[0])?.slice(0, 60) ?? 'content'} is not valid`);
}
