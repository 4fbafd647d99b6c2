import { CAFE } from '../browser/programs';

export const ALL_COMPILED = '7 compiled, 0 reused';
export const ALL_REUSED = '0 compiled, 7 reused';
export const ONE_COMPILED = '1 compiled, 6 reused';

export const withHeading = (heading: string): string =>
  CAFE['app.html'].replace('Corner Café', heading);
