# The developers' targets, and a release's addons. binding.gyp builds what users compile.
# scripts/build-cmake.mjs runs this through cmake-js.
cmake_minimum_required(VERSION 3.18)
project(blas_ec CXX)

option(BLAS_EC_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(BLAS_EC_FORTRAN_REF "Also build the Fortran reference, which needs gfortran" OFF)
option(BLAS_EC_ZIG "The compiler is zig's Clang" OFF)
set(BLAS_EC_OBJECTS "" CACHE PATH "Link the objects that node-gyp left here instead of compiling again")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_program(NODE node REQUIRED)

# The sources in some folders of native/, as binding.gyp lists them.
function(native_sources result)
  execute_process(COMMAND ${NODE} native/sources.mjs ${ARGN}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE files OUTPUT_STRIP_TRAILING_WHITESPACE
    RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "native/sources.mjs failed")
  endif()
  string(REPLACE "\n" ";" files "${files}")
  set(${result} ${files} PARENT_SCOPE)
endfunction()

add_library(settings INTERFACE)
target_include_directories(settings INTERFACE native)
target_compile_options(settings INTERFACE -ffp-contract=off -fno-math-errno -Wall -Wextra -Wno-psabi)
target_link_libraries(settings INTERFACE ${CMAKE_DL_LIBS})
target_compile_options(settings INTERFACE -pthread)
target_link_options(settings INTERFACE -pthread)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # Our threads outlive a dlclose.
  target_link_options(settings INTERFACE LINKER:-z,nodelete)
endif()
if(MINGW)
  # GCC does not align the Windows stack for the AVX registers that it spills.
  target_compile_options(settings INTERFACE -Wa,-muse-unaligned-vector-move -Wa,-mbig-obj)
  target_link_options(settings INTERFACE -static)
endif()
if(BLAS_EC_ZIG)
  # Left to itself, zig adds debugging information, and may add checks that trap.
  target_compile_options(settings INTERFACE -g0 -fno-sanitize=undefined)
  target_compile_definitions(settings INTERFACE BLAS_EC_ZIG)
endif()
if(BLAS_EC_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1")
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize=vptr)
  target_compile_options(settings INTERFACE ${sanitizers} -fno-sanitize-recover=all)
  target_link_options(settings INTERFACE ${sanitizers})
  # Checked inline, each access would make the unrolled kernels several times slower to compile.
  set(core_options -fno-sanitize=null,alignment,object-size,pointer-overflow
    $<$<CXX_COMPILER_ID:GNU>:--param=asan-instrumentation-with-call-threshold=0>)
endif()

native_sources(core platform kernels vendor consistent)
native_sources(glue addon)
if(BLAS_EC_OBJECTS)
  list(TRANSFORM core REPLACE "(.+)\\.cc$" "${BLAS_EC_OBJECTS}/\\1.o")
  list(TRANSFORM glue REPLACE "(.+)\\.cc$" "${BLAS_EC_OBJECTS}/\\1.o")
else()
  add_library(core OBJECT ${core})
  target_link_libraries(core PRIVATE settings)
  set_source_files_properties(${core} PROPERTIES COMPILE_OPTIONS "${core_options}")
  set(core $<TARGET_OBJECTS:core>)
endif()

# cmake-js names the folders of Node-API's headers.
if(CMAKE_JS_INC)
  add_library(addon SHARED ${glue} ${core})
  set_target_properties(addon PROPERTIES OUTPUT_NAME blas_ec PREFIX "" SUFFIX .node NO_SONAME ON
    LINKER_LANGUAGE CXX LIBRARY_OUTPUT_DIRECTORY Release RUNTIME_OUTPUT_DIRECTORY Release)
  target_include_directories(addon SYSTEM PRIVATE ${CMAKE_JS_INC})
  target_compile_definitions(addon PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS
    NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
  target_link_libraries(addon PRIVATE settings)
  if(APPLE)
    target_link_options(addon PRIVATE "SHELL:-undefined dynamic_lookup")
  elseif(MINGW)
    # The list that addon/windows_imports.cc reads.
    file(STRINGS node_modules/node-api-headers/def/node_api.def functions REGEX "^(napi|node_api)_")
    list(TRANSFORM functions REPLACE ".+" "BLAS_EC_IMPORT(\\0)\n")
    string(JOIN "" functions ${functions})
    file(GENERATE OUTPUT node_api_functions.inc CONTENT "${functions}")
    target_include_directories(addon PRIVATE ${PROJECT_BINARY_DIR})
  elseif(NOT BLAS_EC_SANITIZE)
    target_link_options(addon PRIVATE
      LINKER:--version-script,${PROJECT_SOURCE_DIR}/native/addon/exports.map)
  endif()
endif()

# scripts/generate/NAME.ts writes a library's exported functions, from the catalog.
file(GLOB catalog lib/catalog/blas.ts lib/blas/options.ts lib/catalog/lapack/*.def)
# native/generated follows the catalog too, and native/sources.mjs renews it.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${catalog})
foreach(name libblas liblapack)
  add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/${name}.cc
    COMMAND ${NODE} --import tsx scripts/generate/${name}.ts ${PROJECT_BINARY_DIR}/${name}.cc
    DEPENDS scripts/generate/${name}.ts ${catalog}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()
native_sources(abi libblas)
add_library(blas_exports OBJECT ${abi} ${PROJECT_BINARY_DIR}/libblas.cc)
target_link_libraries(blas_exports PRIVATE settings)

add_library(libblas SHARED $<TARGET_OBJECTS:blas_exports> ${core})
set_target_properties(libblas PROPERTIES OUTPUT_NAME blas SOVERSION 3)
# It holds the BLAS too, so that a program has one pool of threads.
add_library(lapack_ec SHARED ${PROJECT_BINARY_DIR}/liblapack.cc $<TARGET_OBJECTS:blas_exports> ${core})
foreach(library libblas lapack_ec)
  set_target_properties(${library} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_link_libraries(${library} PRIVATE settings)
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(${library} PRIVATE LINKER:--no-undefined
      LINKER:--version-script=${PROJECT_SOURCE_DIR}/native/libblas/exports.map)
  endif()
endforeach()

if(BLAS_EC_FORTRAN_REF)
  add_subdirectory(fortran-ref)
endif()
