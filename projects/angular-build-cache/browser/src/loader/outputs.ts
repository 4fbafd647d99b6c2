import { show } from 'angular-build-cache/internal';
import { parse } from 'es-module-lexer/minimal/js';
import { dirname, join } from 'pathe';

/** What a module is after resolving: an output of the build, or a package of the host. */
export type Target = { kind: 'output'; path: string } | { kind: 'host'; specifier: string };

/** The lexer's marks for what is not a dynamic import. */
const STATIC_IMPORT = -1;
const IMPORT_META = -2;

/** The outputs of a build as ES modules: what they import, and their text with that redirected. */
export class Outputs {
  private readonly texts: Map<string, string>;
  private readonly lexed = new Map<string, ReturnType<typeof parse>[0]>();

  constructor(
    outputs: Readonly<Record<string, string>>,
    private readonly hostSpecifiers: ReadonlySet<string>,
  ) {
    this.texts = new Map(Object.entries(outputs));
  }

  /** Finds a file as a bundler does, since TypeScript leaves specifiers as they were written. */
  find(path: string, importer?: string): string {
    const stem = join(importer === undefined ? '.' : dirname(importer), path);
    const candidates = [stem.replace(/\.(m?)ts$/, '.$1js'), `${stem}.js`, join(stem, 'index.js')];
    const found = candidates.find((it) => /\.(m?js|json)$/.test(it) && this.texts.has(it));
    if (found) return found;
    const asker = importer === undefined ? '' : `, which ${show(importer)} imports`;
    const remedy = stem.endsWith('.json')
      ? 'TypeScript emits JSON only with an outDir.'
      : `It has: ${show([...this.texts.keys()].filter((it) => /\.m?js$/.test(it)))}.`;
    throw new Error(
      `angular-build-cache: the build has no module ${show(path)}${asker}. ${remedy}`,
    );
  }

  resolve(specifier: string, importer: string): Target {
    if (/^\.\.?(\/|$)/.test(specifier)) {
      return { kind: 'output', path: this.find(specifier, importer) };
    }
    if (this.hostSpecifiers.has(specifier)) return { kind: 'host', specifier };
    throw new Error(
      `angular-build-cache: ${show(importer)} imports ${show(specifier)}, which the host does not provide. ` +
        'Add it to the modules of loadBuild or, for a sandbox, to --types of the assets command.',
    );
  }

  staticImportsOf(path: string): Target[] {
    return this.importsOf(path)
      .filter(({ d }) => d === STATIC_IMPORT)
      .map(({ n }) => this.resolve(n!, path));
  }

  /** Static imports lead to `urlOf` their target, and `import(x)` becomes `importer(path, x)`. */
  rewrite(path: string, urlOf: (target: Target) => string, importer: string): string {
    const text = this.texts.get(path)!;
    if (path.endsWith('.json')) return `export default JSON.parse(${JSON.stringify(text)});`;
    let rewritten = '';
    let position = 0;
    for (const { n: specifier, s: start, ss: statement, se: end, d: mark } of this.importsOf(
      path,
    )) {
      if (mark === IMPORT_META) continue;
      if (mark === STATIC_IMPORT) {
        const url = JSON.stringify(urlOf(this.resolve(specifier!, path)));
        rewritten += text.slice(position, start - 1) + url;
        // Past any `with { type: 'json' }`, as every module is JavaScript by now.
        position = end;
      } else {
        rewritten += `${text.slice(position, statement)}${importer}(${JSON.stringify(path)}, `;
        position = mark + 1;
      }
    }
    return rewritten + text.slice(position);
  }

  private importsOf(path: string): ReturnType<typeof parse>[0] {
    if (!this.lexed.has(path)) {
      this.lexed.set(path, path.endsWith('.json') ? [] : parse(this.texts.get(path)!, path)[0]);
    }
    return this.lexed.get(path)!;
  }
}
