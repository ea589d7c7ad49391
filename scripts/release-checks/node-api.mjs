import headers from 'node-api-headers';

const { js_native_api_symbols: values, node_api_symbols: runtime } = headers.symbols.v8;

/** The functions of Node-API 8, which is the version that the addon asks for. */
export const nodeApiFunctions = [...values, ...runtime];
