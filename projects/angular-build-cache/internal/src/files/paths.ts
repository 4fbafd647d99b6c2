import { dirname, relative } from 'pathe';

// Paths are absolute and have forward slashes, except in records, where they are relative.

const PACKAGES = 'node_modules/';

export const isDeclarationFile = (path: string): boolean => /\.d\.([^/.]+\.)?[cm]?ts$/.test(path);

export const isInside = (directory: string, path: string): boolean =>
  path === directory || path.startsWith(directory.endsWith('/') ? directory : `${directory}/`);

export const isInPackage = (path: string): boolean => `/${path}/`.includes(`/${PACKAGES}`);

/** A folder and every folder above it, the nearest first. */
export function ancestorsOf(directory: string): string[] {
  const ancestors = [directory];
  while (!/^([A-Za-z]:)?\/?$/.test(directory) && dirname(directory) !== directory) {
    ancestors.push((directory = dirname(directory)));
  }
  return ancestors;
}

/** `relative`, with a short cut for the common case, which a build meets for every file. */
export function relativePath(directory: string, path: string): string {
  return path.startsWith(`${directory}/`)
    ? path.slice(directory.length + 1)
    : relative(directory, path);
}

/**
 * The name that records know a file or folder by: its path from the root, or from `node_modules`,
 * because where a package really lies differs between machines and package managers.
 */
export function subjectOf(root: string, path: string): string {
  const fromRoot = relativePath(root, path);
  const start = `/${fromRoot}`.lastIndexOf(`/${PACKAGES}`);
  return start < 0 ? fromRoot : fromRoot.slice(start);
}

export const isLibrarySubject = (subject: string): boolean => subject.startsWith(PACKAGES);
