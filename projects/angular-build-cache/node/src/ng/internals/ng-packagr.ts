import type * as Rx from 'rxjs';
import { manifestIn, PrivatePackage } from './private-package';
import type { Graph, GraphNode, PackagerOptions } from './packager-shapes';

const PIPELINE = 'ng-package/package.transform';
/** Marks the pipeline, in case a process has two copies of this library. */
const REPLACED = Symbol.for('angular-build-cache.replaced');

type Transform = Rx.MonoTypeOperatorFunction<Graph>;

/** Hears of the builds of one package: there is one, or one for each edit. */
export interface PackageListener {
  /** Comes when the last entry point is written. */
  built(): Promise<void>;
  /** It may come more than once for one error. */
  failed(error: unknown): Promise<void>;
  close(): Promise<void>;
}

/** The folder of ng-packagr, if a module that was just loaded is its pipeline. */
export function packagerAt(filename: string): string | undefined {
  const [path, ending] = [filename.replaceAll('\\', '/'), `/src/lib/${PIPELINE}.js`];
  if (!path.endsWith(ending)) return undefined;
  const directory = path.slice(0, -ending.length);
  return manifestIn(directory).name === 'ng-packagr' ? directory : undefined;
}

/** One installed copy of ng-packagr. */
export class NgPackagr extends PrivatePackage {
  readonly styleModules = {
    bundler: 'styles/bundler-context',
    plugins: 'styles/stylesheets/stylesheet-plugin-factory',
    sass: 'styles/sass/sass-service',
  };

  constructor(directory: string) {
    super('ng-packagr', directory, 'src/lib');
  }

  /**
   * Has `open` give a listener for each package, before its first build. This must come as the
   * pipeline is loaded: the injector's providers take its factory only once.
   */
  wrapPackages(
    open: (project: string, options: PackagerOptions) => Promise<PackageListener | undefined>,
  ): void {
    const pipeline = this.load(PIPELINE);
    if (pipeline[REPLACED]) return;
    type Factory = (
      project: string,
      options: PackagerOptions,
      ...steps: [configure: Transform, analyse: Transform, buildEntryPoint: Transform]
    ) => Transform;
    const rx = this.require('rxjs') as typeof Rx;
    const onError = (hear: (error: unknown) => Promise<void>): Transform =>
      rx.catchError((error: unknown) => hear(error).then(() => Promise.reject(error as Error)));
    const after = (work: (graph: Graph) => Promise<void> | false): Transform =>
      rx.concatMap(async (graph: Graph) => (await work(graph), graph));

    const listened = (
      original: Factory,
      to: PackageListener,
      args: Parameters<Factory>,
    ): Transform => {
      const [project, options, configure, analyse, buildEntryPoint] = args;
      // A watching build catches the errors of these two by itself.
      const failing = onError((error) => to.failed(error));
      const ending = after((graph) => this.isBuilt(graph) && to.built());
      return rx.pipe(
        original(
          project,
          options,
          configure,
          rx.pipe(analyse, failing),
          rx.pipe(buildEntryPoint, failing, ending),
        ),
        onError((error) => to.failed(error).then(() => to.close())),
        // Nx, for one, ends the process as soon as a build is done.
        after(() => !options.watch && to.close()),
        rx.finalize(() => void to.close()),
      );
    };
    this.replace<Factory>('packageTransformFactory', [PIPELINE], (original) => {
      this.expect(original.length === 5, 'packageTransformFactory');
      return (...args) =>
        (source) =>
          rx
            .defer(() => open(args[0], args[1]))
            .pipe(
              rx.concatMap((to) => (to ? listened(original, to, args) : original(...args))(source)),
            );
    });
    pipeline[REPLACED] = true;
  }

  private isBuilt(graph: Graph): boolean {
    const isEntryPoint = this.take<(node: GraphNode) => boolean>(
      'isEntryPoint',
      'ng-package/nodes',
    );
    return !graph.find((node) => isEntryPoint(node) && node.state !== 'done');
  }
}
