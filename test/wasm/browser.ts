// Real Chromium, and a server on this machine for it to load from.
import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect } from 'vitest';

export const CHROMIUM = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
};

async function serve(folder) {
  const server = createServer((request, response) => {
    const path = join(folder, new URL(request.url, 'http://localhost').pathname);
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return response.writeHead(404).end();
    response.writeHead(200, { 'content-type': TYPES[extname(path)] ?? 'text/plain' });
    response.end(readFileSync(path));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

/** For a suite. It gives `visit(folder, path, task)`, which fails if the page throws anything. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking'];
    browser = await chromium.launch({ executablePath: CHROMIUM, args });
  });
  afterAll(() => browser?.close());

  return async (folder, path, task) => {
    const [server, page] = [await serve(folder), await browser.newPage()];
    const errors = [];
    page.on('pageerror', ({ message }) => errors.push(message));
    try {
      await page.goto(`http://127.0.0.1:${server.address().port}/${path}`);
      expect(errors).toEqual([]);
      await task(page);
      expect(errors).toEqual([]);
    } finally {
      await page.close();
      server.close();
    }
  };
}
