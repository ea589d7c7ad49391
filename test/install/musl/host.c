// Stands in for a Node.js that is linked against musl: loads the addon, and runs the calls that
// bridge.cjs sends to its standard input. Usage: host ADDON VENDOR_FOLDER
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "node-api.h"

enum { kMostArrays = 8, kTextBytes = 256 };

// It is followed by the addon's frame and control, and then by the memory of the arrays.
struct request {
  uint32_t bytes;
  uint32_t offsets[kMostArrays];
};

_Noreturn static void fail(const char* complaint) {
  fprintf(stderr, "host: %s\n", complaint);
  exit(EXIT_FAILURE);
}

static void expect(bool holds, const char* complaint) {
  if (!holds) fail(complaint);
}

static void receive(void* memory, size_t bytes) {
  expect(fread(memory, 1, bytes, stdin) == bytes, "a request is cut short");
}

static void send_text(napi_value value) {
  char text[kTextBytes] = {0};
  if (value->data) snprintf(text, sizeof text, "%s", (const char*)value->data);
  fwrite(text, 1, sizeof text, stdout);
  fflush(stdout);
}

static napi_value call_with_text(napi_value function, char* text) {
  napi_value string = new_value((struct napi_value__){.type = napi_string, .data = text});
  return call(function, 1, &string);
}

static void check_vendors(napi_value vendors, char* folder) {
  call_with_text(property(vendors, "setBundleFolder"), folder);
  napi_value paths = call(property(vendors, "libraryPaths"), 0, NULL);
  expect(paths->length == 0, "the addon would load the OpenBLAS that is meant for glibc");
  napi_value best = call(property(vendors, "open"), 0, NULL);
  expect(best->type == napi_undefined, "the addon has chosen a vendor");

  // This takes two C++ exceptions through the addon's own unwinder.
  napi_value error = call_with_text(property(vendors, "open"), "./absent.so");
  expect(error->data && strstr(error->data, "no such file"), "a missing library is no error");
}

static void serve(napi_value exports, const struct request* request) {
  napi_value frame = property(exports, "frame");
  napi_value control = property(exports, "control");
  char* memory = aligned_alloc(64, request->bytes);
  receive(frame->data, frame->length * sizeof(double));
  receive(control->data, control->length * sizeof(int32_t));
  receive(memory, request->bytes);

  struct napi_value__ arrays[kMostArrays];
  napi_value views[kMostArrays];
  for (int i = 0; i < kMostArrays; ++i) {
    arrays[i] = (struct napi_value__){.type = napi_object, .data = memory + request->offsets[i]};
    views[i] = &arrays[i];
  }
  napi_value complaint = call(property(exports, "callRoutineOnViews"), kMostArrays, views);

  fwrite(frame->data, sizeof(double), frame->length, stdout);
  fwrite(memory, 1, request->bytes, stdout);
  send_text(complaint);
  free(memory);
}

int main(int count, char** arguments) {
  expect(count == 3, "usage: host ADDON VENDOR_FOLDER");
  void* addon = dlopen(arguments[1], RTLD_NOW);
  if (!addon) fail(dlerror());
  const napi_addon_register_func start = dlsym(addon, "napi_register_module_v1");
  if (!start) fail(dlerror());
  napi_value exports = start(addon, new_value((struct napi_value__){.type = napi_object}));

  check_vendors(property(exports, "vendors"), arguments[2]);
  send_text(property(property(exports, "simd"), "level"));
  for (struct request request; fread(&request, sizeof request, 1, stdin) == 1;) {
    serve(exports, &request);
  }
}
