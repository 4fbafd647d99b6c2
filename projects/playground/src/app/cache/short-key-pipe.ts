import { Pipe, type PipeTransform } from '@angular/core';

/** A key of the cache without the hash of the options, which is the same for all. */
@Pipe({ name: 'shortKey' })
export class ShortKeyPipe implements PipeTransform {
  transform(key: string): string {
    return key.replace(/^build:[^:]+:/, 'build:…:');
  }
}
