// An HTTP service that solves A x = b off the event loop, with a context for each request.
//
//   node examples/solver-service.mjs
//   curl -d '{"a": [[2, 1], [1, "NaN"]], "b": [3, 4]}' http://127.0.0.1:8080/solve
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { createContext, LinalgError, withContext } from 'blas-ec';
import { getQueueDepth, solve } from 'blas-ec/promises';

const MAX_BODY_BYTES = 16 * 2 ** 20;
const MAX_QUEUE_DEPTH = 2000;
const DEADLINE_MS = 30_000;

class HttpError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

// JSON has no Inf or NaN, so they travel as strings.
const NON_FINITE = ['NaN', 'Infinity', '-Infinity'];
const replace = (_, value) =>
  typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;

/** JSON.parse with a reviver would be ten times slower, and all that time nobody else is served. */
function revive(list, depth = 2) {
  for (let i = 0; i < list.length; i++) {
    const value = list[i];
    if (typeof value === 'string' && NON_FINITE.includes(value)) list[i] = Number(value);
    else if (depth > 1 && Array.isArray(value)) revive(value, depth - 1);
  }
  return list;
}

async function readSystem(request) {
  const chunks = [];
  let length = 0;
  // An oversized body is still drained, so that the client gets to read the refusal.
  for await (const chunk of request) {
    if ((length += chunk.length) <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (length > MAX_BODY_BYTES) throw new HttpError(413, `the body is over ${MAX_BODY_BYTES} bytes`);
  const { a, b } = JSON.parse(Buffer.concat(chunks).toString()) ?? {};
  // A strided matrix could claim any size with one number, so only nested arrays are taken.
  if (Array.isArray(a) && Array.isArray(b)) return { a: revive(a), b: revive(b) };
  throw new HttpError(400, 'the body must be { "a": [[…], …], "b": […] }');
}

function statusOf(error) {
  if (error instanceof HttpError) return error.status;
  if (error.name === 'TimeoutError') return 504;
  if (error instanceof LinalgError) return 422;
  return [SyntaxError, TypeError, RangeError].some((type) => error instanceof type) ? 400 : 500;
}

async function answer(request, signal) {
  if (request.url !== '/solve') throw new HttpError(404, 'the only path is /solve');
  if (request.method !== 'POST') throw new HttpError(405, 'use POST');
  const { a, b } = await readSystem(request);
  if (getQueueDepth() >= MAX_QUEUE_DEPTH) throw new HttpError(503, 'too many solves are waiting');
  return solve(a, b, { signal });
}

async function handle(request, response) {
  const reports = [];
  const context = createContext({
    onReport: ({ routine, info, message, findings }) =>
      reports.push({ routine, info, message, findings }),
  });
  // A solve stops when its time is up, or when its client hangs up.
  const stop = new AbortController();
  const late = () => stop.abort(new DOMException('the solve took too long', 'TimeoutError'));
  const deadline = setTimeout(late, DEADLINE_MS);
  response.on('close', () => {
    clearTimeout(deadline);
    stop.abort();
  });

  const send = (status, body) => {
    response.writeHead(status, { 'content-type': 'application/json' });
    response.end(JSON.stringify({ ...body, reports }, replace));
  };
  try {
    send(200, { x: await withContext(context, () => answer(request, stop.signal)) });
  } catch (error) {
    send(statusOf(error), { error: error.message });
  }
}

export function createSolverService() {
  return createServer(handle);
}

if (process.argv[1] && import.meta.url === pathToFileURL(process.argv[1]).href) {
  const server = createSolverService().listen(process.env.PORT ?? 8080, '127.0.0.1', () => {
    console.log(`Listening on http://127.0.0.1:${server.address().port}/solve`);
  });
}
