import { NG_CASES } from './ng/cases';

it.concurrent.each(NG_CASES)('the cached ng %s', (_, test) => test());
