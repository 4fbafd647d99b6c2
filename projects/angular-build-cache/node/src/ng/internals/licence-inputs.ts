import type { Metafile } from 'esbuild';

/** Each output keeps the first file of a package that adds to it, as that one decides the order. */
export function withOneFilePerPackage(metafile: Metafile): Metafile {
  const outputs = Object.entries(metafile.outputs).map(([name, output]) => {
    const seen = new Set<string>();
    const inputs = Object.entries(output.inputs).filter(
      ([path, { bytesInOutput }]) =>
        bytesInOutput > 0 && seen.size < seen.add(packageOf(path) ?? path).size,
    );
    return [name, { ...output, inputs: Object.fromEntries(inputs) }] as const;
  });
  return { ...metafile, outputs: Object.fromEntries(outputs) };
}

function packageOf(path: string): string | undefined {
  const segments = path.split('/');
  const name = segments.lastIndexOf('node_modules') + 1;
  if (name === 0 || segments.includes('..', name)) return undefined;
  return segments.slice(0, name + (segments[name]?.startsWith('@') ? 2 : 1)).join('/');
}
