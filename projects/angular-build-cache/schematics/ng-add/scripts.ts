import type { Tree } from '@angular-devkit/schematics';

const MANIFEST = '/package.json';

type Scripts = Partial<Record<string, string>>;

export function readScripts(tree: Tree): Scripts {
  return (tree.readJson(MANIFEST) as { scripts?: Scripts }).scripts ?? {};
}

/** Whether a script runs `command`, with or without flags that someone has added since. */
export function runs(script: string | undefined, command: string): boolean {
  return `${script ?? ''} `.includes(`${command} `);
}

/** Makes the script end with `command`, unless it runs that already. */
export function addToScript(tree: Tree, name: string, command: string): void {
  const script = readScripts(tree)[name];
  if (runs(script, command)) return;
  writeScripts(tree, { [name]: script ? `${script} && ${command}` : command });
}

export function writeScripts(tree: Tree, changed: Scripts): void {
  const manifest = {
    ...(tree.readJson(MANIFEST) as object),
    scripts: { ...readScripts(tree), ...changed },
  };
  const indent = /^[ \t]+/m.exec(tree.readText(MANIFEST))?.[0] ?? 2;
  tree.overwrite(MANIFEST, `${JSON.stringify(manifest, null, indent)}\n`);
}

/** Double quotes, as they work in the shells of Windows too. */
export const quoted = (path: string): string => (/^[\w./@-]+$/.test(path) ? path : `"${path}"`);
