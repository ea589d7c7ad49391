// The child process of a search. It makes each climb that it is sent, and answers with the outcome.
import { climb } from './climb';
import { TARGETS } from './targets';

process.on('message', ({ seed, settings }) => {
  const targets = Object.fromEntries(settings.targets.map((name) => [name, TARGETS[name]]));
  const { user, system } = process.cpuUsage();
  const outcome = climb(seed, { ...settings, targets });
  const used = process.cpuUsage({ user, system });
  process.send({ ...outcome, cpuSeconds: (used.user + used.system) / 1e6 });
});
