import { messageOf } from 'angular-build-cache/internal';
import type { Manifest } from 'angular-build-cache/worker';
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { installedVersions } from '../compiler/peers';
import { nodeCodec } from '../codec';
import { loadBundler } from './bundler';
import { bundleSandbox } from './sandbox-bundle';
import { collectTypings } from './typings';
import { bundleWorker } from './worker-bundle';

/** Only files of such a name are removed, as the folder may be shared with anything. */
const OWN_FILE = /^(worker|typings|sandbox)-[0-9a-f]{16}\.js(on)?$/;

/** Makes the assets from the packages of the current folder. Resolves to the size of each. */
export async function writeAssets(options: {
  out: string;
  types: readonly string[];
  sass: boolean;
}): Promise<[name: string, bytes: number][]> {
  const installed = installedVersions();
  if (options.sass && !installed.sass) {
    throw new Error('angular-build-cache: --sass needs the package sass. Install 1.70 or later.');
  }
  const versions = { ...installed, sass: options.sass ? installed.sass : undefined };
  const bundle = await loadBundler();
  const { texts, specifiers } = await collectTypings(process.cwd(), options.types);
  const [worker, sandbox] = await Promise.all([
    bundleWorker(bundle, versions.sass),
    bundleSandbox(bundle, specifiers),
  ]);
  const contents = { worker, typings: JSON.stringify(Object.fromEntries(texts)), sandbox };
  const parts = Object.keys(contents) as (keyof typeof contents)[];

  // By content, so that no cache can pair a manifest with the files of another.
  const nameOf = (part: keyof typeof contents): string =>
    `${part}-${nodeCodec.hash(contents[part]).slice(0, 16)}.${part === 'typings' ? 'json' : 'js'}`;
  const manifest: Manifest = {
    format: 3,
    versions,
    files: { worker: nameOf('worker'), typings: nameOf('typings'), sandbox: nameOf('sandbox') },
    hashes: Object.fromEntries(texts.map(([path, text]) => [path, nodeCodec.hash(text)])),
  };
  await replaceAssets(
    options.out,
    new Map([
      ...parts.map((part) => [manifest.files[part], contents[part]] as const),
      // Last, so that it never names a file that is not there yet.
      ['manifest.json', JSON.stringify(manifest)],
    ]),
  );
  return parts.map((part) => [part, Buffer.byteLength(contents[part])]);
}

async function replaceAssets(out: string, files: ReadonlyMap<string, string>): Promise<void> {
  try {
    await mkdir(out, { recursive: true });
    for (const [name, text] of files) await writeFile(join(out, name), text);
    for (const name of await readdir(out)) {
      if (OWN_FILE.test(name) && !files.has(name)) await rm(join(out, name));
    }
  } catch (cause) {
    const message = `cannot write to ${out}: ${messageOf(cause)}. Name another folder with --out.`;
    throw new Error(`angular-build-cache: ${message}`, { cause });
  }
}
