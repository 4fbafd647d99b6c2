import { ancestorsOf, isInPackage, isInside, locate, parentOf } from 'angular-build-cache/internal';
import { createRequire, isBuiltin } from 'node:module';
import { isAbsolute, normalize, resolve } from 'pathe';
import { packageDirectory } from '../../compiler/peers';
import type { ApplicationOptions, PostcssRun } from '../internals/shapes';
import { packageNameOf } from './path-mappings';
import { textAt } from './snapshot';
import type { UnseenReads } from './unseen-reads';

/** Tailwind 3 and 4. They tell PostCSS what they read, which not every plugin does. */
const KNOWN_PLUGINS = ['tailwindcss', '@tailwindcss/postcss'];
const VARIABLES = /^(NODE_ENV|DEBUG|TAILWIND_\w+)$/;

const SHEET = /\.(css|s[ac]ss|less)$/;
const CODE_IN_SHEET = /@(?:plugin|config)\s+["']([^"']+)/g;
const SOURCE_IN_SHEET = /(?:@source\s+|\bsource\(\s*)["']([^"']+)/g;
const IMPORT_IN_SHEET = /@(?:import|reference)\s+["']([^"']+)/g;
const IMPORT_IN_CODE = /\b(?:require\s*\(|import\s*\(?|from)\s*["']([^"']+)["']/g;
/** What lets a configuration come out differently although no file that it names has changed. */
const IMPURE =
  /\b(process\.(env|argv)|import\.meta\.env|Date\b|Math\.random|fetch\s*\(|(require|import)\s*\(\s*[^"'\s]|createGlobPatternsForDependencies)/;

export const unknownPluginIn = ({ postcssConfiguration }: ApplicationOptions): string | undefined =>
  postcssConfiguration?.config.plugins.find(([name]) => !KNOWN_PLUGINS.includes(name))?.[0];

export const usesTailwind = (options: ApplicationOptions): boolean =>
  !!(options.postcssConfiguration ?? options.tailwindConfiguration);

export const usesTailwind3 = ({
  postcssConfiguration,
  tailwindConfiguration,
}: ApplicationOptions): boolean =>
  postcssConfiguration?.config.plugins.some(([name]) => name === 'tailwindcss') ??
  !!tailwindConfiguration;

// Tailwind 3 keeps the classes that a sheet with `@tailwind` defines in its layers, and a later
// sheet without one can `@apply` them.
export const lendsLayers = (css: string): boolean =>
  css.includes('@tailwind') && /@layer\s+(base|components|utilities)/.test(css);
export const borrowsLayers = (css: string): boolean =>
  css.includes('@apply') && !css.includes('@tailwind');

/** The installed Tailwind and its variables, as a part of a key. */
export function tailwindSetup(options: ApplicationOptions, env: NodeJS.ProcessEnv): string {
  const from = options.postcssConfiguration?.configPath ?? options.tailwindConfiguration?.file;
  if (!from) return '';
  const require = createRequire(from);
  const versions = [...KNOWN_PLUGINS, '@tailwindcss/oxide', 'lightningcss', 'postcss'].map(
    (name) => {
      const folder = packageDirectory(name, require);
      return (
        folder && (JSON.parse(textAt(`${folder}/package.json`)!) as { version: string }).version
      );
    },
  );
  return JSON.stringify([
    versions,
    Object.entries(env)
      .filter(([name]) => VARIABLES.test(name))
      .sort(),
  ]);
}

/** Adds what Tailwind read for a sheet. Gives the reason if that cannot be known. */
export function addTailwindReads(
  { path, css, messages, hasPrinted }: PostcssRun,
  reads: UnseenReads,
): string | undefined {
  if (hasPrinted) return 'Tailwind prints to the terminal';
  const files = messages.flatMap(({ type, file }) =>
    type === 'dependency' && file ? normalize(file) : [],
  );
  const folders = messages.flatMap(({ dir, glob = '' }) =>
    dir ? { dir: normalize(dir), glob } : [],
  );
  for (const file of files) reads.add('bytes', file);
  for (const { dir, glob } of folders) addFolder(dir, glob, reads);
  // Tailwind 4 scans the current folder unless it is told otherwise, and leaves that one undeclared.
  const here = resolve('.');
  if (
    folders.some(({ dir }) => parentOf(dir) === here) ||
    files.some((it) => parentOf(it) === here)
  )
    addFolder(here, '*', reads);

  const sheets = [
    [path, css],
    ...files.filter((it) => SHEET.test(it)).map((it) => [it, textAt(it) ?? '']),
  ];
  // Tailwind 3 declares its configuration, and seeks one in the current folder if it has none.
  const ofVersion3 = messages.flatMap(({ plugin, file }) =>
    plugin === 'tailwindcss' && file ? normalize(file) : [],
  );
  const code = new Set(ofVersion3.filter((it) => /\.[cm]?[jt]s$/.test(it)));
  reads.add('matches', resolve('tailwind.config'));
  for (const [sheet, text] of sheets) {
    for (const [, pattern] of text.matchAll(SOURCE_IN_SHEET))
      addSource(resolve(parentOf(sheet), pattern), reads);
    for (const [, name] of text.matchAll(IMPORT_IN_SHEET)) addImport(name, sheet, reads, false);
    for (const [, name] of text.matchAll(CODE_IN_SHEET))
      addImport(name, sheet, reads).forEach((it) => code.add(it));
  }
  for (const file of code) {
    const text = textAt(file) ?? '';
    const names = [...text.matchAll(IMPORT_IN_CODE)].map(([, name]) => name);
    if (IMPURE.test(text) || names.some((it) => isBuiltin(it) && !/^(node:)?(path|url)$/.test(it)))
      return 'the configuration of Tailwind may read more than it declares';
    for (const name of names) addImport(name, file, reads).forEach((it) => code.add(it));
  }
  return undefined;
}

/** Tailwind 4 declares nothing for a source that matches no file as yet. */
function addSource(pattern: string, reads: UnseenReads): void {
  const [start] = pattern.split(/[*{?[]/);
  const path = start === pattern ? pattern : parentOf(`${start}_`);
  reads.add('matches', path);
  if (start !== pattern) reads.add('tree', path);
  else if (reads.view.snapshot.isFolder(path) || !reads.view.snapshot.bytes(path))
    addFolder(path, '*', reads);
}

function addFolder(folder: string, glob: string, reads: UnseenReads): void {
  const { snapshot, root } = reads.view;
  const isDeep = glob.includes('/') || glob.includes('**');
  reads.add(isDeep ? 'tree' : 'listing', folder);
  // Tailwind 4 scans this one too, but names only the files that are there.
  if (!isDeep && snapshot.has(folder, 'public')) reads.add('tree', locate(folder, 'public'));
  // These decide which of the files Tailwind 4 scans.
  for (const it of [...(isDeep ? snapshot.foldersUnder(folder) : []), ...ancestorsOf(folder)]) {
    const ignore = locate(it, '.gitignore');
    const isListed = isInside(folder, it);
    if (snapshot.has(it, '.gitignore') ? reads.mayRead(ignore) : !isListed && isInside(root, it))
      reads.add('bytes', ignore);
  }
}

/** A package counts by its manifest. Gives the project's own files that the name may lead to. */
function addImport(name: string, from: string, reads: UnseenReads, isCode = true): string[] {
  const { snapshot } = reads.view;
  if (isBuiltin(name) || /^(\w+:)?\/\//.test(name)) return [];
  if (!name.startsWith('.') && !isAbsolute(name)) {
    for (const above of snapshot.foldersWithPackages(parentOf(from))) {
      const manifest = locate(above, `node_modules/${packageNameOf(name)}/package.json`);
      if (reads.mayRead(manifest)) reads.add('bytes', manifest);
      // A package of the workspace changes under one version.
      if (snapshot.bytes(manifest) && !isInPackage(snapshot.realPathOf(manifest)) && isCode)
        return addImport(createRequire(from).resolve(name), from, reads, isCode);
    }
    return [];
  }
  const path = resolve(parentOf(from), name);
  const files = [path, `${path}/index`].flatMap(
    (it) => (reads.add('matches', it), snapshot.filesLike(it)),
  );
  for (const file of files) reads.add('bytes', file);
  return files;
}
