{
  'targets': [{
    'target_name': 'blas_ec',
    'sources': ['<!@(node native/sources.mjs platform kernels vendor consistent addon)'],
    'include_dirs': ['native', '<!(node -p "require(\'node-addon-api\').include_dir")'],
    # A worker that is being terminated cannot be thrown to, which must not abort the process.
    'defines': ['NAPI_VERSION=8', 'NAPI_CPP_EXCEPTIONS', 'NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS'],
    'cflags!': ['-fno-exceptions'],
    'cflags_cc!': ['-fno-exceptions'],
    # Contraction is off so that a product is fused only where the source asks for it.
    'cflags_cc': ['-std=c++20', '-O3', '-ffp-contract=off', '-fno-math-errno', '-fvisibility=hidden',
                  '-Wno-psabi'],
    'conditions': [
      # Worker threads unload addons, but our threads and the hooks in vendor libraries outlive them.
      ['OS=="linux"', {'ldflags': ['-Wl,-z,nodelete'], 'libraries': ['-ldl']}],
    ],
    'xcode_settings': {
      'GCC_ENABLE_CPP_EXCEPTIONS': 'YES',
      'CLANG_CXX_LANGUAGE_STANDARD': 'c++20',
      'MACOSX_DEPLOYMENT_TARGET': '11.0',
      'OTHER_CPLUSPLUSFLAGS': ['-O3', '-ffp-contract=off', '-fvisibility=hidden'],
    },
  }],
}
