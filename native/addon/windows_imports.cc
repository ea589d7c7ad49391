// A DLL's import table names the file that each function comes from, but Node-API comes from
// whichever program loads the addon: node.exe, electron.exe or an application's own. So the addon
// has no such imports, and fills their slots itself as it loads.
#if defined(__MINGW32__)

#include <windows.h>

extern "C" {

// A call of an imported function goes through the pointer of this name.
#define BLAS_EC_IMPORT(name) \
  FARPROC __imp_##name = GetProcAddress(GetModuleHandleW(nullptr), #name);
#include <node_api_functions.inc>
#undef BLAS_EC_IMPORT
}

#endif
