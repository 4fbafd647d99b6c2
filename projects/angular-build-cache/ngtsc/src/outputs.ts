import { relativePath } from 'angular-build-cache/internal';
import type ts from 'typescript';

export function collectInto(files: [string, string][], root: string): ts.WriteFileCallback {
  return (path, text, byteOrderMark) =>
    void files.push([relativePath(root, path), byteOrderMark ? `\uFEFF${text}` : text]);
}
