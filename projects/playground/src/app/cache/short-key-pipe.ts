import { Pipe, type PipeTransform } from '@angular/core';

/** The file that a key of the cache stands for, without the prefix that all of them share. */
@Pipe({ name: 'shortKey' })
export class ShortKeyPipe implements PipeTransform {
  transform(key: string): string {
    return key.replace(/^build:[^:]+:(node_modules\/)?/, '');
  }
}
