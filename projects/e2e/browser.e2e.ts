// One file runs all of these, so that the app is built once and most tests share a warm worker.
import type { Page } from 'playwright-core';
import { describeAssetsCommand } from './browser/assets-command';
import { describeCompiler } from './browser/compiler';
import { HostApp } from './browser/host-app';
import { describeLoader } from './browser/loader';
import { describeSandbox } from './browser/sandbox';
import { describeServerRendering } from './browser/server-rendering';
import { describeStores } from './browser/stores';
import { newVisitor } from './support/browser';

const app = new HostApp();
let page: Page;

beforeAll(async () => {
  await app.start();
  page = await app.open(await newVisitor());
});
afterAll(() => app.stop());

describe('the worker compiler', () => describeCompiler(app, () => page));
describe('the stores', () => describeStores(app));
describe('the loader', () => describeLoader(() => page));
describe('the sandbox', () => describeSandbox(() => page));
describe('on a server', () => describeServerRendering(app));
describe('the assets command', () => describeAssetsCommand(app));
