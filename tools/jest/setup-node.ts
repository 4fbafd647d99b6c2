// The services' decorators are compiled just in time here.
import '@angular/compiler';

jest.setTimeout(process.env['E2E'] ? 600_000 : 120_000);
