import { solve } from 'blas-ec';
import { ddot } from 'blas-ec/nblas';
import * as portable from 'blas-ec/portable';
import { check } from './checks.mjs';

/* global Worker */
const worker = new Worker(new URL('./worker.mjs', import.meta.url), { type: 'module' });
const inWorker = new Promise((resolve, reject) => {
  worker.onmessage = ({ data }) => resolve(data);
  worker.onerror = reject;
});

// With no init, the first call compiles the module.
const dot = ddot(20, new Float64Array(20).fill(2), 1, new Float64Array(20).fill(3), 1);
globalThis.results = Promise.all([check(), inWorker, solve === portable.solve, dot]);
