// The functions with which a C program gives a library the memory that `compare` gave it.
import { FENCE, FENCE_BYTE } from '../call';
import { MULTIPLIERS } from '../noise';

export const SOIL_STACK = `// A variable that the library never sets will hold a huge number.
static void soil_stack(void) {
  volatile long long words[2048];
  for (int i = 0; i < 2048; i++) words[i] = 0x7f7f7f7f7f7f7f7f;
}`;

export const FENCED = `// Lays the arrays side by side, with ${FENCE} bytes of NaN around each.
static void *fenced(size_t bytes, const void *values) {
  static _Alignas(16) unsigned char memory[1 << 18];
  static size_t used = ${FENCE};
  if (used == ${FENCE}) memset(memory, ${FENCE_BYTE}, sizeof memory);
  void *array = memory + used;
  used += (bytes + 7) / 8 * 8 + ${FENCE};
  return values ? memcpy(array, values, bytes) : memset(array, 0, bytes);
}`;

export const CHECK_FENCES = `static void check_fences(const char *name, const void *array, size_t bytes) {
  const unsigned char *start = array;
  int intact = 1;
  for (int i = 0; i < ${FENCE}; i++) intact &= (start[-1 - i] & start[bytes + i]) == ${FENCE_BYTE};
  if (!intact) printf("memory beside %s has changed\\n", name);
}`;

export const GUARDED = `enum { GUARD = 1 << 18, OPEN = PROT_READ | PROT_WRITE };
static struct { const char *name; char *end; } guards[64];

static void name_array(int number, siginfo_t *fault, void *context) {
  for (int i = 0; guards[i].name; i++)
    if ((size_t)((char *)fault->si_addr - guards[i].end) < GUARD)
      fprintf(stderr, "the call went past the end of %s\\n", guards[i].name);
  raise(number);
}

// The array ends where pages with this protection begin.
static void *guarded(const char *name, int protection, size_t bytes, const void *values) {
  static int count;
  size_t room = (bytes / GUARD + 1) * GUARD;
  char *block = mmap(NULL, room + 2 * GUARD, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
  mprotect(block, room, OPEN);
  mprotect(block + room, GUARD, protection);
  guards[count].name = name;
  guards[count++].end = block + room;
  struct sigaction action = {.sa_sigaction = name_array, .sa_flags = SA_SIGINFO | SA_RESETHAND};
  sigaction(SIGSEGV, &action, NULL);
  return values ? memcpy(block + room - bytes, values, bytes) : block + room - bytes;
}`;

export const NOISE = `static double noise(unsigned index) {
  unsigned mixed = index * ${MULTIPLIERS[0]}u;
  return (signed char)((mixed ^ mixed >> 15) * ${MULTIPLIERS[1]}u >> 24) / 1024.0;
}`;
