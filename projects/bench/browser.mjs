// Times the built playground in Chromium: a first visit, reloads, and edits of a template.
// Usage: node projects/bench/browser.mjs [PROFILES]
/* global document, MutationObserver, window */
/** @import { FrameLocator, Page } from 'playwright-core' */
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { chromiumOptions } from '../e2e/support/chromium.mjs';
import { serveFolder } from '../e2e/support/static-server.mjs';
import { medianOf } from './measure.mjs';

const PROFILES = Number(process.argv[2] ?? 3);
const REPEATS = 5;
/** Lets the browser finish what the step before left running. */
const REST_MILLISECONDS = 1500;

if (!Number.isInteger(PROFILES) || PROFILES < 1) {
  console.error(`The number of profiles is "${process.argv[2]}". Give a positive integer.`);
  process.exit(2);
}

/** Runs in each frame. The frame notes the time itself, so that no polling is counted. */
function noteWhenRunning() {
  if (window === window.top) return;
  new MutationObserver((_, observer) => {
    if (!document.querySelector('app-root button')) return;
    console.log(`running ${performance.timeOrigin + performance.now()}`);
    observer.disconnect();
  }).observe(document, { childList: true, subtree: true });
}

/** @type {(page: Page) => FrameLocator} */
const previewIn = (page) => page.frameLocator('iframe[title=Preview]');

/**
 * The time that the status line gives for a build, which must have compiled so many modules.
 * @type {(page: Page, compiled: number | string) => Promise<number>}
 */
async function buildTime(page, compiled) {
  const status = await page.getByRole('status').innerText();
  const [, milliseconds] = new RegExp(`^${compiled} compiled.* (\\d+) ms`).exec(status) ?? [];
  if (!milliseconds) throw new Error(`Expected ${compiled} compiled, but the status is ${status}.`);
  return Number(milliseconds);
}

/**
 * From the start of the navigation until the sample app is in the preview.
 * @type {(page: Page, navigate: () => Promise<unknown>) => Promise<number>}
 */
async function timeToPreview(page, navigate) {
  await page.waitForTimeout(REST_MILLISECONDS);
  const logged = page.waitForEvent('console', (message) => message.text().startsWith('running '));
  await navigate();
  const runningAt = Number((await logged).text().split(' ')[1]);
  return runningAt - (await page.evaluate(() => performance.timeOrigin));
}

/** @type {(page: Page, heading: string) => Promise<number>} */
async function timeOfEdit(page, heading) {
  await page.waitForTimeout(REST_MILLISECONDS);
  await page.getByRole('textbox', { name: 'Editor' }).getByText('<h1>').click();
  await page.keyboard.press('End');
  await page.keyboard.insertText(`<h2>${heading}</h2>`);
  await previewIn(page).getByText(heading).waitFor();
  return buildTime(page, 1);
}

/** @type {(page: Page, url: string, times: Record<string, number[]>) => Promise<void>} */
async function measure(page, url, times) {
  times.firstVisit.push(await timeToPreview(page, () => page.goto(url)));
  times.firstCompile.push(await buildTime(page, '[1-9]\\d*'));
  for (let turn = 0; turn < REPEATS; turn++) {
    times.warmEdit.push(await timeOfEdit(page, `Edit ${turn}`));
  }
  for (let turn = 0; turn < REPEATS; turn++) {
    times.reload.push(await timeToPreview(page, () => page.reload()));
    times.reloadBuild.push(await buildTime(page, 0));
  }
  times.coldEdit.push(await timeOfEdit(page, 'After a reload'));
}

/**
 * A profile on disk, as a visitor has: a private window keeps IndexedDB in memory.
 * @type {(work: (page: Page) => Promise<void>) => Promise<string | undefined>}
 */
async function inNewProfile(work) {
  const profile = mkdtempSync(join(tmpdir(), 'build-cache-'));
  const context = await chromium.launchPersistentContext(profile, chromiumOptions());
  try {
    context.setDefaultTimeout(120_000);
    await context.addInitScript(noteWhenRunning);
    await work(context.pages()[0]);
    return context.browser()?.version();
  } finally {
    await context.close();
    rmSync(profile, { recursive: true, force: true });
  }
}

const LABELS = {
  firstVisit: 'First visit, to a running preview',
  reload: 'Reload, to a running preview',
  firstCompile: 'First compile',
  reloadBuild: 'Build after a reload',
  warmEdit: 'Warm edit of app.html',
  coldEdit: 'First edit after a reload',
};

/** @type {Record<string, number[]>} */
const times = Object.fromEntries(Object.keys(LABELS).map((name) => [name, []]));
const server = await serveFolder('dist/playground/browser');
let version;
try {
  for (let turn = 0; turn < PROFILES; turn++) {
    version = await inNewProfile((page) => measure(page, server.url, times));
  }
} finally {
  server.close();
}

console.log(`Chromium ${version}, ${cpus().length} × ${cpus()[0].model}, served on loopback\n`);
console.log('| Step | Median (ms) | Range (ms) | Runs |\n| --- | --: | --: | --: |');
for (const [name, label] of Object.entries(LABELS)) {
  const values = times[name].map(Math.round);
  const range = `${Math.min(...values)}–${Math.max(...values)}`;
  console.log(`| ${label} | ${medianOf(values)} | ${range} | ${values.length} |`);
}
const speedUp = medianOf(times.firstVisit) / medianOf(times.reload);
const share = (100 * medianOf(times.warmEdit)) / medianOf(times.firstCompile);
console.log(`\nA reload is ${speedUp.toFixed(1)} times as fast as a first visit.`);
console.log(`A warm edit takes ${share.toFixed(0)}% of the first compile.`);
