// As much of Node-API as the addon needs to start, to be called and to throw. Nothing is ever
// freed.
#include "node-api.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct napi_callback_info__ {
  size_t count;
  const napi_value* arguments;
  void* data;
};

static struct napi_value__ undefined = {.type = napi_undefined};
static void* instance_data;
static napi_value thrown;

napi_value new_value(struct napi_value__ contents) {
  napi_value value = malloc(sizeof contents);
  *value = contents;
  return value;
}

napi_value property(napi_value object, const char* name) {
  for (const struct property* each = object->properties; each; each = each->next) {
    if (strcmp(each->name, name) == 0) return each->value;
  }
  return &undefined;
}

napi_value call(napi_value function, size_t count, const napi_value* arguments) {
  struct napi_callback_info__ info = {count, arguments, function->data};
  thrown = NULL;
  napi_value result = function->callback((napi_env)&instance_data, &info);
  if (thrown) return thrown;
  return result ? result : &undefined;
}

// The linker makes every other function of Node-API lead here.
void not_in_this_host(void) {
  fputs("The addon called a function of Node-API that the stand-in host lacks.\n", stderr);
  abort();
}

// NOLINTBEGIN(misc-unused-parameters): the signatures are Node's.

#define CREATE(...)                                        \
  *result = new_value((struct napi_value__){__VA_ARGS__}); \
  return napi_ok

napi_status napi_create_object(napi_env env, napi_value* result) { CREATE(.type = napi_object); }

napi_status napi_create_array(napi_env env, napi_value* result) { CREATE(.type = napi_object); }

napi_status napi_create_double(napi_env env, double number, napi_value* result) {
  CREATE(.type = napi_number, .number = number);
}

napi_status napi_create_string_utf8(napi_env env, const char* text, size_t length,
                                    napi_value* result) {
  CREATE(.type = napi_string, .data = strndup(text, length));
}

napi_status napi_create_error(napi_env env, napi_value code, napi_value message,
                              napi_value* result) {
  CREATE(.type = napi_object, .data = message->data);
}

napi_status napi_create_function(napi_env env, const char* name, size_t length,
                                 napi_callback callback, void* data, napi_value* result) {
  CREATE(.type = napi_function, .callback = callback, .data = data);
}

napi_status napi_create_arraybuffer(napi_env env, size_t bytes, void** data, napi_value* result) {
  *data = calloc(bytes, 1);
  CREATE(.type = napi_object, .data = *data, .length = bytes);
}

napi_status napi_create_typedarray(napi_env env, napi_typedarray_type type, size_t length,
                                   napi_value buffer, size_t offset, napi_value* result) {
  CREATE(.type = napi_object, .data = (char*)buffer->data + offset, .length = length);
}

napi_status napi_get_arraybuffer_info(napi_env env, napi_value buffer, void** data, size_t* bytes) {
  if (data) *data = buffer->data;
  if (bytes) *bytes = buffer->length;
  return napi_ok;
}

napi_status napi_get_typedarray_info(napi_env env, napi_value array, napi_typedarray_type* type,
                                     size_t* length, void** data, napi_value* buffer,
                                     size_t* offset) {
  *data = array->data;
  return napi_ok;
}

napi_status napi_get_value_string_utf8(napi_env env, napi_value string, char* text, size_t room,
                                       size_t* length) {
  const int written = snprintf(text, room, "%s", (const char*)string->data);
  if (length) *length = written;
  return napi_ok;
}

napi_status napi_get_undefined(napi_env env, napi_value* result) {
  *result = &undefined;
  return napi_ok;
}

napi_status napi_typeof(napi_env env, napi_value value, napi_valuetype* result) {
  *result = value->type;
  return napi_ok;
}

napi_status napi_set_named_property(napi_env env, napi_value object, const char* name,
                                    napi_value value) {
  struct property* added = malloc(sizeof *added);
  *added = (struct property){strdup(name), value, object->properties};
  object->properties = added;
  return napi_ok;
}

// Only the number of an array's elements is kept.
napi_status napi_set_element(napi_env env, napi_value array, uint32_t index, napi_value value) {
  array->length = index + 1;
  return napi_ok;
}

napi_status napi_get_array_length(napi_env env, napi_value array, uint32_t* result) {
  *result = array->length;
  return napi_ok;
}

napi_status napi_get_cb_info(napi_env env, napi_callback_info info, size_t* count,
                             napi_value* arguments, napi_value* self, void** data) {
  const size_t room = count ? *count : 0;
  for (size_t i = 0; i < room; ++i) {
    arguments[i] = i < info->count ? info->arguments[i] : &undefined;
  }
  if (count) *count = info->count;
  if (self) *self = &undefined;
  if (data) *data = info->data;
  return napi_ok;
}

napi_status napi_create_reference(napi_env env, napi_value value, uint32_t count,
                                  napi_ref* result) {
  *result = (napi_ref)value;
  return napi_ok;
}

napi_status napi_get_reference_value(napi_env env, napi_ref reference, napi_value* result) {
  *result = (napi_value)reference;
  return napi_ok;
}

napi_status napi_set_instance_data(napi_env env, void* data, napi_finalize finalize, void* hint) {
  instance_data = data;
  return napi_ok;
}

napi_status napi_get_instance_data(napi_env env, void** data) {
  *data = instance_data;
  return napi_ok;
}

napi_status napi_throw(napi_env env, napi_value error) {
  thrown = error;
  return napi_ok;
}

napi_status napi_is_exception_pending(napi_env env, bool* result) {
  *result = thrown != NULL;
  return napi_ok;
}

napi_status napi_has_property(napi_env env, napi_value object, napi_value key, bool* result) {
  *result = property(object, key->data) != &undefined;
  return napi_ok;
}

// These have nothing to do where nothing is freed.

napi_status napi_delete_reference(napi_env env, napi_ref reference) { return napi_ok; }

napi_status napi_open_handle_scope(napi_env env, napi_handle_scope* result) { return napi_ok; }

napi_status napi_close_handle_scope(napi_env env, napi_handle_scope scope) { return napi_ok; }

napi_status napi_add_env_cleanup_hook(napi_env env, napi_cleanup_hook hook, void* argument) {
  return napi_ok;
}

napi_status napi_add_finalizer(napi_env env, napi_value object, void* data, napi_finalize finalize,
                               void* hint, napi_ref* result) {
  return napi_ok;
}

// NOLINTEND(misc-unused-parameters)
