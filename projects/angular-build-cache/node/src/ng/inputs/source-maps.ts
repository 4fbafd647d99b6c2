import { parentOf } from 'angular-build-cache/internal';
import { fileURLToPath } from 'node:url';
import { normalize, resolve } from 'pathe';
import { objectOf } from '../../files/read-json';
import { textAt } from './snapshot';
import type { UnseenReads } from './unseen-reads';

const COMMENT = /[#@] sourceMappingURL=([^\s*'"`]+)/g;

/** A bundle's map takes in those of its inputs, and the sources that they name but do not have. */
export function addSourceMapsOf(path: string, code: string, reads: UnseenReads): void {
  const url = [...code.matchAll(COMMENT)].at(-1)?.[1];
  if (url === undefined || /^https?:/.test(url)) return;
  const isInline = url.startsWith('data:');
  const map = isInline ? path : locateUrl(parentOf(path), url);
  if (!isInline) reads.add('bytes', map);
  const json = isInline ? Buffer.from(url.split(',')[1] ?? '', 'base64').toString() : textAt(map);
  const { sources = [], sourcesContent, sourceRoot = '' } = parseLeniently(json);
  for (const [index, source] of [sources].flat().entries()) {
    if (
      typeof objectOf(sourcesContent)[index] === 'string' ||
      /^(?!file)\w+:\/\//.test(String(source))
    )
      continue;
    reads.add('bytes', locateUrl(resolve(parentOf(map), String(sourceRoot)), String(source)));
  }
}

const locateUrl = (folder: string, url: string): string =>
  url.startsWith('file:') ? normalize(fileURLToPath(url)) : resolve(folder, decodeURI(url));

function parseLeniently(json = ''): Record<string, unknown> {
  try {
    return objectOf(JSON.parse(json));
  } catch {
    return {};
  }
}
