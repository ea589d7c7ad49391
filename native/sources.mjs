// Prints the C++ sources of the named folders: the one list that binding.gyp and CMakeLists.txt share.
import { readdirSync } from 'node:fs';

for (const folder of process.argv.slice(2)) {
  for (const file of readdirSync(new URL(folder, import.meta.url), { recursive: true }).sort()) {
    if (file.endsWith('.cc')) console.log(`native/${folder}/${file}`);
  }
}
