import type * as Testing from '@angular-devkit/schematics/testing';
import { resolve } from 'node:path';
import type { NgAddOptions } from '../ng-add/index';

// The devkit imports this spinner, an ES module, for installs, which the test runner never starts.
jest.mock('ora', () => ({}));
const { SchematicTestRunner } = jest.requireActual<typeof Testing>(
  '@angular-devkit/schematics/testing',
);

const COLLECTION = resolve('dist/angular-build-cache/schematics/collection.json');

/** A workspace in memory, on which the built schematics run. */
export class TestWorkspace {
  readonly runner = new SchematicTestRunner('angular-build-cache', COLLECTION);
  tree!: Testing.UnitTestTree;
  /** Of the last run. */
  notes: string[] = [];
  warnings: string[] = [];

  static async create(): Promise<TestWorkspace> {
    const workspace = new TestWorkspace();
    workspace.runner.logger.subscribe(({ level, message }) =>
      (level === 'warn' ? workspace.warnings : workspace.notes).push(message),
    );
    await workspace.generate('workspace', {
      name: 'work',
      version: '21.0.0',
      newProjectRoot: 'projects',
    });
    return workspace;
  }

  async generate(schematic: string, options: object): Promise<void> {
    this.tree = await this.runner.runExternalSchematic(
      '@schematics/angular',
      schematic,
      options,
      this.tree,
    );
  }

  ngAdd(options: NgAddOptions = {}): Promise<void> {
    return this.run('ng-add', options);
  }

  remove(): Promise<void> {
    return this.run('remove', {});
  }

  write(files: Record<string, string>): void {
    for (const [path, text] of Object.entries(files)) {
      if (this.tree.exists(path)) this.tree.overwrite(path, text);
      else this.tree.create(path, text);
    }
  }

  replaceIn(path: string, from: string | RegExp, to: string): void {
    expect(this.tree.readText(path)).toMatch(from);
    this.tree.overwrite(path, this.tree.readText(path).replace(from, to));
  }

  manifest(): Record<string, Record<string, string>> {
    return this.tree.readJson('/package.json') as Record<string, Record<string, string>>;
  }

  updateManifest(fields: object): void {
    this.write({
      '/package.json': `${JSON.stringify({ ...this.manifest(), ...fields }, null, 2)}\n`,
    });
  }

  contents(): Record<string, string> {
    return Object.fromEntries(this.tree.files.map((path) => [path, this.tree.readContent(path)]));
  }

  async expectNoChangeFrom(options: NgAddOptions): Promise<void> {
    const before = this.contents();
    await this.ngAdd(options);
    expect(this.contents()).toEqual(before);
    expect(this.runner.tasks).toEqual([]);
  }

  /** Adds and removes, which must leave every byte as it was. */
  async expectRoundTrip(options: NgAddOptions = {}): Promise<void> {
    const before = this.contents();
    await this.ngAdd(options);
    expect(this.contents()).not.toEqual(before);
    for (let run = 0; run < 2; run++) {
      await this.remove();
      expect(this.contents()).toEqual(before);
    }
  }

  private async run(schematic: string, options: object): Promise<void> {
    [this.notes, this.warnings] = [[], []];
    this.tree = await this.runner.runSchematic(schematic, options, this.tree);
  }
}
