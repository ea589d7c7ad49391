# The WebAssembly engine: the kernels and the table of routines, behind door.cc.
# scripts/build-wasm.mjs runs this with Emscripten's compiler.
cmake_minimum_required(VERSION 3.18)
project(blas_ec_wasm CXX)

set(CMAKE_CXX_STANDARD 20)
get_filename_component(root ${PROJECT_SOURCE_DIR}/../.. ABSOLUTE)
list(TRANSFORM BLAS_EC_SOURCES PREPEND ${root}/)

add_executable(blas_ec ${BLAS_EC_SOURCES} ../platform/wasm.cc)
set_target_properties(blas_ec PROPERTIES SUFFIX .wasm)
target_include_directories(blas_ec PRIVATE ..)

set(features -msimd128 -fwasm-exceptions)
# Users download this, so only the inner loops and the way of a small problem are compiled for speed.
target_compile_options(blas_ec PRIVATE ${features} -Os -ffp-contract=off -fno-math-errno -Wall -Wextra)
set(quick ${BLAS_EC_SOURCES})
list(FILTER quick INCLUDE REGEX "(baseline|consistent|everyday|runtime|door)\\.cc$")
set_source_files_properties(${quick} PROPERTIES COMPILE_OPTIONS -O2)
# The LAPACK routines' readers run once for each step, and are the largest part.
set(small ${BLAS_EC_SOURCES})
list(FILTER small INCLUDE REGEX "consistent-lapack\\.cc$")
set_source_files_properties(${small} PROPERTIES COMPILE_OPTIONS -Oz)

# Above -O1 the link would need a newer Binaryen than conda-forge pairs with Emscripten.
# Memory that grows detaches a buffer, after which V8 checks every typed array of the program for
# that. So there is room from the start for the kernels' working space; untouched, it costs nothing.
# With the stack first, one that overflows traps, and overwrites nothing.
target_link_options(blas_ec PRIVATE ${features} -O1 --no-entry -sSTANDALONE_WASM
  -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=4GB -sINITIAL_HEAP=60MB -sSTACK_SIZE=2MB
  -sAUTO_NATIVE_LIBRARIES=0
  -sEXPORTED_FUNCTIONS=_emscripten_stack_get_current,__emscripten_stack_restore
  --profiling-funcs LINKER:--stack-first LINKER:--no-demangle)

# In order of their names, a function's four precisions lie together, and compress an eighth better.
add_custom_command(TARGET blas_ec POST_BUILD
  COMMAND wasm-opt --enable-simd --enable-exception-handling --enable-bulk-memory
    --enable-nontrapping-float-to-int --enable-reference-types --enable-multivalue
    --precompute --rse --simplify-locals --vacuum --remove-unused-names --merge-blocks
    --duplicate-function-elimination --reorder-functions-by-name --strip-debug
    $<TARGET_FILE:blas_ec> -o $<TARGET_FILE:blas_ec>)
