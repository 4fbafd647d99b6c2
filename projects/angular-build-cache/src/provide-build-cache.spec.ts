import { createEnvironmentInjector, EnvironmentInjector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  AngularBuildCacheService,
  ModuleCompilerService,
  provideBuildCache,
  withLimits,
  withTransform,
} from 'angular-build-cache';

const childOf = (parent: EnvironmentInjector, ...features: Parameters<typeof provideBuildCache>) =>
  createEnvironmentInjector([provideBuildCache(...features)], parent);

describe('provideBuildCache', () => {
  it('gives an injector its own pair of services', () => {
    const child = childOf(TestBed.inject(EnvironmentInjector));
    child.get(ModuleCompilerService).compile(['a']);
    expect(child.get(AngularBuildCacheService).hasCache('a')).toBe(true);
    expect(TestBed.inject(AngularBuildCacheService).size).toBe(0);
  });

  it("takes no feature from a parent's pair", () => {
    const parent = childOf(
      TestBed.inject(EnvironmentInjector),
      withLimits({ maxEntries: 1 }),
      withTransform(() => 'from the parent'),
    );
    const child = childOf(parent);
    const outputs = child.get(ModuleCompilerService).compile(['a', 'b']);
    expect(outputs).toEqual({ a: 'compiled: a', b: 'compiled: b' });
    expect(child.get(AngularBuildCacheService).size).toBe(2);
  });

  it('refuses what is not a feature, and two of a kind', () => {
    expect(() => provideBuildCache(withLimits as never)).toThrow(/a function is not a feature/);
    expect(() => provideBuildCache(undefined as never)).toThrow(/undefined is not a feature/);
    expect(() => provideBuildCache(withLimits({}), withLimits({}))).toThrow(
      /two "limits" features/,
    );
  });
});
