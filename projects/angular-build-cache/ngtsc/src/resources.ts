import { type Files, Recorder } from 'angular-build-cache/internal';
import type ts from 'typescript';

export interface ResourcePolicy {
  /** Takes the place of Angular's own search. */
  find?(module: string, url: string, files: Recorder): string | null;
  /** The module has no use for this resource, so it is not even looked for. */
  skips(module: string, url: string): boolean;
  /** What Angular gets in place of a file's text, if anything. */
  standInFor(path: string): string | undefined;
}

/** Gives Angular templates and styles, and records which module needed what. */
export class Resources {
  private readonly owners = new Map<string, { recorder: Recorder; paths: Set<string> }>();
  private readonly read = new Set<string>();
  private searching: Recorder | undefined;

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
              this.policy.find
                ? this.policy.find(module, url, this.searching!)
                : search(url, module),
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
  askedFor(module: string): Recorder {
    const all = new Recorder(this.files);
    const owner = this.owners.get(module);
    if (owner) all.include(owner.recorder);
    for (const path of this.usedBy(module)) if (this.read.has(path)) all.hashOf(path);
    return all;
  }

  private find(module: string, search: () => string | null): string | null {
    const owner = this.owners.get(module) ?? {
      recorder: new Recorder(this.files),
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
