// Verifies the ad-hoc code signature of a Mach-O file, without which macOS on Arm loads nothing. The
// layout is that of Apple's cs_blobs.h, and is big-endian.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';

const EMBEDDED_SIGNATURE = 0xfade0cc0;
const CODE_DIRECTORY = 0xfade0c02;
const AD_HOC = 0x2;
const SHA_256 = 2;

function codeDirectoryIn(signature) {
  assert.equal(signature.readUInt32BE(0), EMBEDDED_SIGNATURE);
  const directory = signature.subarray(signature.readUInt32BE(16));
  assert.equal(directory.readUInt32BE(0), CODE_DIRECTORY);
  return {
    flags: directory.readUInt32BE(12),
    hashes: directory.subarray(directory.readUInt32BE(16)),
    pageCount: directory.readUInt32BE(28),
    signedBytes: directory.readUInt32BE(32),
    hashBytes: directory[36],
    hashType: directory[37],
    pageBytes: 2 ** directory[39],
  };
}

/** `offset` and `size` are those of the load command LC_CODE_SIGNATURE. */
export function assertSigned(file, offset, size) {
  assert.equal(offset + size, file.length, 'the signature must end the file');
  const { flags, hashes, pageCount, signedBytes, hashBytes, hashType, pageBytes } = codeDirectoryIn(
    file.subarray(offset),
  );
  assert(flags & AD_HOC, 'the signature is not ad hoc');
  assert.equal(hashType, SHA_256);
  assert.equal(signedBytes, offset, 'the signature must cover all that comes before it');
  assert.equal(pageCount, Math.ceil(signedBytes / pageBytes));
  const signed = file.subarray(0, signedBytes);
  for (let page = 0; page < pageCount; page++) {
    const contents = signed.subarray(page * pageBytes, (page + 1) * pageBytes);
    const stored = hashes.subarray(page * hashBytes, (page + 1) * hashBytes);
    assert(
      createHash('sha256').update(contents).digest().equals(stored),
      `page ${page} has changed`,
    );
  }
}
