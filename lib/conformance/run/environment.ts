const THREAD_VARIABLES = ['OPENBLAS', 'OMP', 'BLIS', 'MKL'].map((name) => `${name}_NUM_THREADS`);

/** The environment of a child that is to load one back end and no other. */
export function environmentFor(selector: string, threads?: number): NodeJS.ProcessEnv {
  return {
    ...process.env,
    ...Object.fromEntries(threads ? THREAD_VARIABLES.map((name) => [name, `${threads}`]) : []),
    BLAS_EC_BACKEND: selector,
    // Its reports would count as the library's own printing.
    BLAS_EC_FLAGS: undefined,
    // Reading these would double the time that each child takes to start.
    NODE_EXTRA_CA_CERTS: undefined,
    GFORTRAN_UNBUFFERED_PRECONNECTED: 'y',
  };
}
