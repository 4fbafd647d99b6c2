import {
  CannotSlice,
  type ComponentStyle,
  messageOf,
  relativePath,
} from 'angular-build-cache/internal';
import { dirname } from 'pathe';
import type ts from 'typescript';
import { type Compilation, isComponent, recordsIn } from './angular-shapes';
import type { OnDemandAnalysis } from './on-demand-analysis';
import { precede, withMethods } from './shape';

const STYLE_TAG = /<(\S*:)?(style|link)/i;

interface StyleContext {
  readonly type: 'style' | 'template';
  readonly containingFile: string;
  readonly className: string;
  readonly order?: number;
}

interface ResourceLoader {
  preload(path: string, context: StyleContext): unknown;
  preprocessInline(text: string, context: StyleContext): unknown;
  load(path: string): string;
}

/**
 * The Angular CLI analyses a component in two steps, and has its styles bundled in the first, even
 * if the second then fails or leaves the class to the JIT compiler. This gives those of a file.
 */
export function analyseAsTheCliDoes(
  compilation: Compilation,
  analysis: OnDemandAnalysis,
): (file: ts.SourceFile) => Promise<ComponentStyle[]> {
  const { components } = analysis;
  withMethods<typeof components>(components, 'component handler', ['preanalyze', 'analyze']);
  const styles = new Map<ts.Node, Promise<ComponentStyle[] | Error>>();

  const analyse = components.analyze.bind(components);
  components.analyze = (node, decorator) => {
    const isKnown =
      analysis.scopeOnly.has(node.getSourceFile().fileName) && analysis.templateOf(node);
    if (!isKnown) styles.set(node, preanalyse(components, node, decorator));
    return analyse(node, decorator);
  };

  // Components wait for their styles, so no other class finds one while it is analysed.
  const { localReader } = compilation.scopeRegistry;
  const readDirective = localReader.getDirectiveMetadata.bind(localReader);
  localReader.getDirectiveMetadata = (ref) => {
    if (!analysis.isUnderway) return readDirective(ref);
    const file = ref.node.getSourceFile();
    if (!analysis.isWhole) analysis.analyse(file);
    const record = recordsIn(compilation, file).find(({ node }) => node === ref.node);
    return record?.traits.some(isComponent) ? null : readDirective(ref);
  };

  return async (file) => {
    const all = await Promise.all(
      recordsIn(compilation, file).map(({ node }) => styles.get(node) ?? []),
    );
    // The CLI then gives up its whole compilation, in words of its own.
    const failure = all.find((it) => it instanceof Error);
    if (failure)
      throw new CannotSlice(`Angular cannot read a component's styles: ${failure.message}`);
    return all.flat() as ComponentStyle[];
  };
}

/** Throws at once if the template cannot be read. The class then does not count as a component. */
function preanalyse(
  components: OnDemandAnalysis['components'],
  node: ts.ClassDeclaration,
  decorator: unknown,
): Promise<ComponentStyle[] | Error> {
  const module = node.getSourceFile().fileName;
  const fromFolder = (path: string): string => relativePath(dirname(module), path);
  const [sheets, inline]: ComponentStyle[][] = [[], []];
  // A loader for this class alone, as the steps of several classes interleave.
  const resourceLoader = Object.create(components.resourceLoader) as ResourceLoader;
  const { preload } = withMethods<ResourceLoader>(resourceLoader, 'resource loader', [
    'preload',
    'load',
  ]);
  // Angular looks for the styles in a template file only if it had to wait for that, as in the CLI.
  // It parses the template once more to do so.
  resourceLoader.preload = (path, context) => {
    const loading = preload.call(resourceLoader, path, context);
    const hasStyles = context.type === 'template' && STYLE_TAG.test(resourceLoader.load(path));
    return hasStyles ? Promise.resolve(loading) : loading;
  };
  precede(resourceLoader, ['preload'], (path: string, { type, className }: StyleContext) => {
    if (type === 'style') sheets.push({ className, sheet: fromFolder(path) });
  });
  precede(resourceLoader, ['preprocessInline'], (text: string, context: StyleContext) => {
    const { className, order, containingFile } = context;
    const template = containingFile === module ? undefined : fromFolder(containingFile);
    inline.push({ className, text, order, template });
  });
  const handler = Object.create(components, {
    resourceLoader: { value: resourceLoader },
  }) as typeof components;
  return Promise.resolve(handler.preanalyze(node, decorator)).then(
    () => [...sheets, ...inline],
    (error: unknown) => new Error(messageOf(error)),
  );
}
