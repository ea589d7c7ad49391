// What lets the signatures be said once for `blas-ec` and `blas-ec/promises`, and in any precision.
import type { StackOptions } from '../engine/options';

export type Mode = 'now' | 'later';
export type Out<M extends Mode, Result> = M extends 'now' ? Result : Promise<Result>;

type Abortable<M extends Mode, Given> = M extends 'now' ? Given : Given & { signal?: AbortSignal };

/** A function's options. The second member only lets the compiler learn `P` from `precision`. */
export type In<M extends Mode, Given, P = never> = Abortable<M, Given> &
  ({ precision?: P } | { precision?: unknown });

/** The same, for a function that takes stacks. */
export type With<M extends Mode, Given, P = never> = In<M, Given & StackOptions, P>;

/** Lets the compiler learn `Value` from one more option, in the same way. */
export type Learning<Name extends string, Value> = Partial<
  Record<Name, Value> | Record<Name, unknown>
>;
