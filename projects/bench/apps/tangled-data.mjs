// The models and services of the tangled app, each behind a barrel. Both lead back to components.
/** @import { Counts, Sources } from '../types' */
import { barrel, range } from './text.mjs';

/** @type {(counts: Counts) => Sources} */
export function domainFiles({ models }) {
  return {
    ...Object.fromEntries(range(models).map((n) => [`domain/cargo${n}.ts`, model(n)])),
    'domain/preferences.ts': `import type { Panel1 } from '../kit/panel1';
export interface Preferences { locale: string; pinned: Panel1[] }\n`,
    'domain/index.ts': barrel([...range(models).map((n) => `cargo${n}`), 'preferences']),
    'ambient.d.ts': `import type { Cargo0 } from './domain';
declare global {
  var lastScanned: Cargo0 | undefined;
}\n`,
  };
}

/** @type {(counts: Counts) => Sources} */
export function serviceFiles({ services, desks }) {
  const names = range(services).map((n) => `cargo${n}-api`);
  return {
    ...Object.fromEntries(names.map((name, n) => [`api/${name}.ts`, service(n, desks)])),
    'api/index.ts': barrel(names),
  };
}

/**
 * The models form a tree, so that a field of one is part of the types of others.
 * @type {(n: number) => string}
 */
function model(n) {
  const outer = Math.floor((n - 1) / 3);
  return `${n > 0 ? `import type { Cargo${outer} } from './cargo${outer}';` : ''}
export const CARGO${n}_STAGES = ['booked', 'afloat', 'landed'] as const;
export enum Cargo${n}Priority { Normal, Express }
export interface Cargo${n} {
  reference: string;
  stage: (typeof CARGO${n}_STAGES)[number];
  priority: Cargo${n}Priority;
  tonnes: number;
  arrival: Date;
  ${n > 0 ? `packedIn?: Cargo${outer};` : ''}
}\n`;
}

/**
 * No method states what it returns, so its type hangs on its body.
 * @type {(n: number, desks: number) => string}
 */
function service(n, desks) {
  const [listed, booked] = [`Cargo${3 * n}`, `Cargo${3 * n + 1}`];
  const desk = Math.floor(n / 4) % desks;
  const opener = `  async showDetails(host: ViewContainerRef) {
    const { Desk${desk}Screen0 } = await import('../desk${desk}/screen0');
    return host.createComponent(Desk${desk}Screen0).instance;
  }\n`;
  return `import { HttpClient } from '@angular/common/http';
import { inject, Injectable${n % 4 === 0 ? ', ViewContainerRef' : ''} } from '@angular/core';
import { catchError, of, retry } from 'rxjs';
import { ${listed}, ${booked} } from '../domain';
@Injectable({ providedIn: 'root' })
export class Cargo${n}Api {
  private readonly client = inject(HttpClient);
  find(text: string, page: number) {
    return this.client.get<${listed}[]>('cargo${n}', { params: { text, page } }).pipe(catchError(() => of<${listed}[]>([])));
  }
  book(draft: Partial<${booked}>) {
    return this.client.post<${booked}>('cargo${n}', draft);
  }
  release(reference: string) {
    return this.client.patch<boolean>('cargo${n}/release', { reference }).pipe(retry(2));
  }
${n % 4 === 0 ? opener : ''}}\n`;
}
