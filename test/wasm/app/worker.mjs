import { check } from './checks.mjs';

void check().then((result) => globalThis.postMessage(result));
