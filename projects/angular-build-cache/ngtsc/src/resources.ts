import { type Files, ProbeRecorder } from 'angular-build-cache/internal';
import { dirname, join } from 'pathe';
import type ts from 'typescript';

export interface ResourcePolicy {
  /** A resource is only where its URL leads from the module, as under the Angular CLI. */
  readonly looksBesideOnly: boolean;
  /** The module has no use for this resource, so it is not even looked for. */
  skips(module: string, url: string): boolean;
  /** What Angular gets in place of a file's text, if anything. */
  standInFor(path: string): string | undefined;
}

/** Gives Angular templates and styles, and notes which module needed what. */
export class Resources {
  private readonly owners = new Map<string, { recorder: ProbeRecorder; paths: Set<string> }>();
  private readonly read = new Set<string>();
  private searching: ProbeRecorder | undefined;

  constructor(
    private readonly files: Files,
    private readonly policy: ResourcePolicy,
  ) {}

  attachTo(host: ts.CompilerHost): ts.CompilerHost {
    const resourceHost = {
      // Angular tries several places for a resource, and an absent one may appear later.
      fileExists: (path: string): boolean =>
        this.searching && !path.endsWith('/package.json')
          ? this.searching.kindOf(path) === 'file'
          : host.fileExists(path),
      resourceNameToFileName: (
        url: string,
        module: string,
        search: (url: string, module: string) => string | null,
      ): string | null =>
        this.policy.skips(module, url)
          ? `/${url}`
          : this.find(module, () =>
              this.policy.looksBesideOnly ? this.beside(module, url) : search(url, module),
            ),
      readResource: (path: string): string => {
        const standIn = this.policy.standInFor(path);
        if (standIn === undefined) this.read.add(path);
        return standIn ?? this.files.textOf(path) ?? '';
      },
    };
    return { ...host, ...resourceHost };
  }

  usedBy(module: string): string[] {
    return [...(this.owners.get(module)?.paths ?? [])];
  }

  /** All that was asked of the file system for a module's resources. */
  askedFor(module: string): ProbeRecorder {
    const all = new ProbeRecorder(this.files);
    const owner = this.owners.get(module);
    if (owner) all.include(owner.recorder);
    for (const path of this.usedBy(module)) if (this.read.has(path)) all.hashOf(path);
    return all;
  }

  private beside(module: string, url: string): string | null {
    const path = join(dirname(module), url);
    return this.searching!.kindOf(path) === 'file' && !/\.(tsx|[cm]?ts)$/i.test(path) ? path : null;
  }

  private find(module: string, search: () => string | null): string | null {
    const owner = this.owners.get(module) ?? {
      recorder: new ProbeRecorder(this.files),
      paths: new Set<string>(),
    };
    this.owners.set(module, owner);
    this.searching = owner.recorder;
    try {
      const path = search();
      if (path !== null) owner.paths.add(path);
      return path;
    } finally {
      this.searching = undefined;
    }
  }
}
