// The packages that scripts/install-peers.mjs puts in a folder of their own.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { root } from './child';
import { describeIf } from './requirements';

const folder = resolve(root, process.env.BLAS_EC_PEERS ?? 'build-peers');

export const hasPeers = existsSync(join(folder, '.stamp'));
export const INSTALL_PEERS = 'run npm run install:peers';

export const peerPath = (name) => join(folder, 'node_modules', name);

export const describeWithPeers = (title, suite) =>
  describeIf(hasPeers, title, INSTALL_PEERS, suite);
