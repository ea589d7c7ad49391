// Serves a git repository over HTTP on the loopback address, since package managers treat a file URL
// otherwise than the URLs that users have.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** Has git's own CGI program answer a request. */
async function answer(repository, request, response) {
  const { pathname, search } = new URL(request.url, 'http://127.0.0.1');
  const env = {
    PATH: process.env.PATH,
    GIT_HTTP_EXPORT_ALL: '1',
    PATH_TRANSLATED: pathname.replace('/blas-ec.git', repository),
    QUERY_STRING: search.slice(1),
    REQUEST_METHOD: request.method,
    CONTENT_TYPE: request.headers['content-type'],
    HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
  };
  const git = spawn('git', ['http-backend'], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  request.pipe(git.stdin);
  const output = await buffer(git.stdout);
  const end = output.indexOf('\r\n\r\n');
  const lines = output.toString('latin1', 0, end).split('\r\n');
  const { Status = '200', ...headers } = Object.fromEntries(lines.map((line) => line.split(': ')));
  response.writeHead(parseInt(Status), headers).end(output.subarray(end + 4));
}

/** Gives the repository's URL. The server does not keep this process alive. */
export async function serveGit(repository) {
  const server = createServer((request, response) => answer(repository, request, response));
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${server.address().port}/blas-ec.git`;
}
