/**
 * Finds each React root as it is made, whichever copy of React DOM makes it. Next.js has a copy of its own.
 *
 * `createRoot` and `hydrateRoot` store the root's fiber on the container, under a key with a random ending, and then
 * listen there for every event that React knows. One of those events, which few pages use, serves as the signal.
 */
import type { Fiber, Root } from "./internals.js";
import { warnOnce } from "./warn.js";

const SIGNAL = "encrypted";
const CONTAINER_KEY = "__reactContainer$";
const LISTENING_KEY = "_reactListening";

type Found = (root: Partial<Root>) => void;

const keyOf = (target: object, prefix: string) => Object.keys(target).find((key) => key.startsWith(prefix));

function inspect(container: object, found: Found): void {
  const key = keyOf(container, CONTAINER_KEY);
  if (!key) return;
  const descriptor = Object.getOwnPropertyDescriptor(container, key)!;
  if (descriptor.set) return;

  let fiber: Fiber | null;
  function set(value: Fiber | null): void {
    fiber = value;
    if (value) found(value.stateNode ?? {});
  }
  // React listens on a container only once, so a later root in the same container gives no signal.
  Object.defineProperty(container, key, { get: () => fiber, set });
  set(descriptor.value as Fiber | null);
}

export function watchForRoots(found: Found): void {
  // Under jsdom the global `EventTarget` may be Node's, so the prototype is taken from the document.
  let prototype: EventTarget = document;
  while (!Object.hasOwn(prototype, "addEventListener")) prototype = Object.getPrototypeOf(prototype) as EventTarget;

  const addEventListener = new Proxy(prototype.addEventListener, {
    apply(original, self: object | undefined, args: unknown[]) {
      if (args[0] === SIGNAL && self) inspect(self, found);
      return Reflect.apply(original, self, args) as unknown;
    },
  });
  if (!Reflect.set(prototype, "addEventListener", addEventListener)) {
    warnOnce("EventTarget is frozen, so React is not followed. Import this entry before the freeze.", "warnings");
  }

  if (!keyOf(document, LISTENING_KEY)) return;
  const containers = [document, ...document.querySelectorAll("*")].filter((node) => keyOf(node, CONTAINER_KEY));
  for (const container of containers) inspect(container, found);
  if (containers.length) {
    warnOnce("A root was made before this entry was imported, so its earlier updates lost their context.", "set-up");
  }
}
