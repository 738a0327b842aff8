import { type Activation, enter, resume } from "./activation.js";
import { claimStep, expectGenerator } from "./engine.js";

/** Runs among a generator's parameters: the only part of it that runs when it is called. */
export function create(): Activation {
  const activation = enter();
  activation.outer = undefined;
  if (activation.store && !activation.store.swap) expectGenerator(activation.store);
  return activation;
}

/** The first statement of a generator's body. */
export function start(activation: Activation): void {
  if (activation.store && !activation.store.swap) claimStep(activation.store, activation);
  resume(activation);
}

/** The value of a rest parameter, whose place `create` has taken. */
export function rest(args: IArguments, from: number): unknown[] {
  return Array.prototype.slice.call(args, from);
}

/** Gives a function that had to be declared under another name its own back. */
export function named(fn: object, name: string): object {
  return Object.defineProperty(fn, "name", { value: name });
}
