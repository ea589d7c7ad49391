import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/child';

const docs = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));

export const PAGES = ['README.md', 'CONTRIBUTING.md', ...docs.map((name) => `docs/${name}`)];
