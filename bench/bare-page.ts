// The script of a page with the app's workers and nothing else.
import { browserHost } from '../src/workers/browser-host';
import { Engine } from '../src/workers/engine';
import { measureOn } from './measure';

Object.assign(globalThis, { measure: measureOn(new Engine(browserHost)) });
