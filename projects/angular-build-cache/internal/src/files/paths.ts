import { relative, resolve } from 'pathe';

// Paths are absolute and have forward slashes, except in records, where they are relative.

const PACKAGES = 'node_modules/';

export const SOURCE_ENDING = /\.([cm]?[jt]s|[jt]sx|json)$/;

export const isDeclarationFile = (path: string): boolean => /\.d\.([^/.]+\.)?[cm]?ts$/.test(path);

export const isSheet = (path: string): boolean => /\.(css|s[ac]ss|less)$/.test(path);

export const isInside = (directory: string, path: string): boolean =>
  path === directory || path.startsWith(directory.endsWith('/') ? directory : `${directory}/`);

export const isInPackage = (path: string): boolean => `/${path}/`.includes(`/${PACKAGES}`);

/** That of the system which an absolute path is from. */
export const separatorOf = (path: string): string => (/^\/(?!\/)/.test(path) ? '/' : '\\');

export const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** The top of the file system is `/`, or on Windows a drive such as `C:/`; it is its own parent. */
export function parentOf(path: string): string {
  const end = path.lastIndexOf('/');
  return path.slice(0, end > path.indexOf('/') ? end : end + 1);
}

/** A folder and every folder above it, the nearest first. */
export function ancestorsOf(directory: string): string[] {
  const parent = parentOf(directory);
  return parent === directory ? [directory] : [directory, ...ancestorsOf(parent)];
}

/** `resolve`, with a short cut for paths as records have them, of which a restart meets thousands. */
export function locate(directory: string, path: string): string {
  let start = 0;
  for (; path.startsWith('../', start); start += 3) directory = parentOf(directory);
  const rest = path.slice(start);
  const isPlain = !/(^|\/)\.{0,2}(\/|$)|[\\:]/.test(rest) && !directory.endsWith('/');
  return isPlain ? `${directory}/${rest}` : resolve(directory, rest);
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
