import { Gunzip } from 'minizlib';

/** Each gives what has been unzipped since the last. */
interface Unzipping {
  write(zipped: Buffer): Buffer[];
  end(): Buffer[];
  close(): void;
}

export function openGunzip(refuse: (cause: string) => never): Unzipping {
  // Node's own zlib can stream only asynchronously.
  const stream = new Gunzip({ chunkSize: 1 << 16 } as ConstructorParameters<typeof Gunzip>[0]);
  const ready: Buffer[] = [];
  let damage: Error | undefined;
  stream.on('data', (piece: Buffer) => ready.push(piece));
  stream.on('error', (error) => (damage ??= error as Error));
  const take = () => (damage ? refuse(damage.message.replace('zlib: ', '')) : ready.splice(0));
  return {
    write(zipped) {
      stream.write(zipped);
      return take();
    },
    end() {
      stream.end();
      return take();
    },
    close: () => stream.close(),
  };
}
