import { check } from './checks.mjs';

void check().then((result) => console.log(JSON.stringify(result)));
