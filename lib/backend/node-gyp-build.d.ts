declare module 'node-gyp-build' {
  /** The addon that suits this platform, among those compiled here and those that came prebuilt. */
  export function resolve(packageRoot: string): string;
}
