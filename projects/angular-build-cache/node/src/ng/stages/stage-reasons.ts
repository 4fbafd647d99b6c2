import type { Miss } from 'angular-build-cache/internal';

const BY_DEPENDENCY: Record<string, (name: string) => string> = {
  blobs: () => 'the cache has lost some of its files',
  output: (name) => `\`${name.slice(1)}\` came out differently`,
  layers: () => 'the layers of a global sheet changed',
  root: () => 'it names the place of the workspace, which is another',
  'current folder': () => 'the build runs in another folder',
  start: () => 'the messages or the options of the compilation changed',
  module: (name) => `the code of \`${name}\` changed`,
  import: (name) => `\`${(JSON.parse(name) as string[])[0]}\` leads elsewhere`,
  above: () => 'a folder above the workspace or its packages changed',
  folder: (name) => `the package.json, the tsconfig or the packages of \`${name || '.'}\` changed`,
  listing: (name) => `a file came or went in \`${name || '.'}\``,
  tree: (name) => `a file came or went under \`${name || '.'}\``,
  matches: (name) => `a file came or went at \`${name}\``,
};

/** Why a stage did its work, in words that follow "because". */
export function reasonFor(miss: Miss): string {
  switch (miss.cause) {
    case 'new':
      return 'it is new to the cache';
    case 'version':
      return 'its record is from an earlier release';
    case 'unusable':
      return 'its record could not be used';
    case 'key':
      return `its ${miss.changes.map(({ label }) => label).join(' and ')} changed`;
    case 'dependency': {
      const [type, name] = miss.dependency;
      try {
        return Object.hasOwn(BY_DEPENDENCY, type)
          ? BY_DEPENDENCY[type](name)
          : `\`${name}\` changed`;
      } catch {
        return reasonFor({ cause: 'unusable' });
      }
    }
  }
}
