// A virtual machine often names only the maker of its processor, but ratios differ by generation.
import { existsSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';

/** The first that fits, by CPUID's family and model. */
const GENERATIONS: [
  vendor: string,
  family: number,
  models: (model: number) => boolean,
  name: string,
][] = [
  ['AuthenticAMD', 23, (model) => model < 0x30, 'Zen 1'],
  ['AuthenticAMD', 23, () => true, 'Zen 2'],
  ['AuthenticAMD', 25, (model) => model < 0x10 || (model >= 0x20 && model < 0x60), 'Zen 3'],
  ['AuthenticAMD', 25, () => true, 'Zen 4'],
  ['AuthenticAMD', 26, () => true, 'Zen 5'],
  ['GenuineIntel', 6, (model) => model === 85, 'Skylake or Cascade Lake'],
  ['GenuineIntel', 6, (model) => model === 106, 'Ice Lake'],
  ['GenuineIntel', 6, (model) => model === 143, 'Sapphire Rapids'],
  ['GenuineIntel', 6, (model) => model === 207, 'Emerald Rapids'],
];

export function processorName(): string {
  const name = cpus()[0].model.trim();
  const text = existsSync('/proc/cpuinfo') ? readFileSync('/proc/cpuinfo', 'utf8') : '';
  const field = (key: string) => new RegExp(`^${key}\\s*: (.*)`, 'm').exec(text)?.[1];
  const [vendor, family, model] = [
    field('vendor_id'),
    Number(field('cpu family')),
    Number(field('model')),
  ];
  if (!vendor) return name;
  const known = GENERATIONS.find(
    (entry) => entry[0] === vendor && entry[1] === family && entry[2](model),
  );
  return `${name} (${known?.[3] ?? `family ${family}, model ${model}`})`;
}
