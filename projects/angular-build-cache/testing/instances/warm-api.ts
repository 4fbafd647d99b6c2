import { ɵcompilerFeature } from 'angular-build-cache';
import type { Platform } from 'angular-build-cache/internal';
import { createBuildCache, withDiskStore } from 'angular-build-cache/node';
import { Compiler } from 'angular-build-cache/ngtsc';
import { nodePlatform } from '../../node/src/compiler/angular-compiler';
import { installedVersions, loadSass } from '../../node/src/compiler/peers';
import { NodeDisk } from '../../node/src/files/node-disk';
import { nodeCodec } from '../../node/src/codec';
import type { Api } from '../replay/replay';

const compiler = new Compiler({
  hash: nodeCodec.hash,
  loadSass: () => loadSass(installedVersions().sass),
});

export const warmPlatform = (root: string): Platform => ({
  ...nodePlatform(root, new NodeDisk()),
  open: async (task) => compiler.open(task),
});

/** The Node entry point, except that instances share parsed typings, which saves a second for each. */
export const warmApi: Api = {
  createBuildCache,
  withDiskStore,
  withAngularCompiler: (options) => ɵcompilerFeature(() => warmPlatform(options!.root!)),
};
