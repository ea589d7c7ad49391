// The stand-in host's values, which take the place of JavaScript's.
#pragma once

#include "../../../node_modules/node-api-headers/include/node_api.h"

struct property {
  const char* name;
  napi_value value;
  struct property* next;
};

struct napi_value__ {
  napi_valuetype type;
  double number;
  void* data;  // a string's or an error's text, an array's memory, or a function's context
  size_t length;
  napi_callback callback;
  struct property* properties;
};

napi_value new_value(struct napi_value__ contents);
napi_value property(napi_value object, const char* name);

// Gives what the function returns or throws.
napi_value call(napi_value function, size_t count, const napi_value* arguments);
