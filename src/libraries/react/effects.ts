/**
 * React runs the `useEffect` callbacks of a commit in a later task, or earlier if another render is about to start. In
 * that case they would read the values of the other render. So each effect is wrapped, to run in its commit's cause.
 */
import { type Cause, snapshotOf } from "./causes.js";
import type { Fiber } from "./internals.js";
import type { Ledger } from "./ledger.js";

/** https://github.com/facebook/react/blob/main/packages/react-reconciler/src/ReactFiberFlags.js */
const UPDATE = 1 << 2;
const CHILD_DELETION = 1 << 4;
const PASSIVE = 1 << 11;
const VISIBILITY = 1 << 13;
const HAS_EFFECTS = UPDATE | PASSIVE;
const CHANGES = HAS_EFFECTS | CHILD_DELETION | VISIBILITY;

/** The bits of an effect's `tag` for `useLayoutEffect` and `useEffect`. */
const LAYOUT_HOOK = 1 << 2;
const PASSIVE_HOOK = 1 << 3;

/** The `tag` of the fiber of an `<Activity>`. */
const ACTIVITY = 31;

/**
 * Why a fiber is visited. Its flags tell whether it has changed. They do not tell that it is in a subtree that is
 * deleted, or that `<Suspense>` or `<Activity>` hides or shows, although its effects run then too.
 */
type Scope = "changed" | "deleted" | "suspense" | "activity";

function scopeBelow(fiber: Fiber, scope: Scope): Scope {
  if (!(fiber.flags & VISIBILITY) || scope == "deleted" || scope == "activity") return scope;
  return fiber.return?.tag == ACTIVITY ? "activity" : "suspense";
}

interface Commit {
  /** Dropped once the effects have run, so that an idle root keeps no task's values alive. */
  cause: Cause | undefined;
  hasEffects: boolean;
  /** Whether it has effects that run after the commit, and none of them has begun. */
  awaitsEffects: boolean;
}

const releaseSoon = (commit: Commit): void => queueMicrotask(() => (commit.cause = undefined));

/** Binds the effects of one root. */
export class Effects {
  readonly #ledger: Ledger;
  readonly #wrappers = new WeakSet<object>();
  /** React runs all the effects of a commit before it makes the next. */
  #commit: Commit = { cause: undefined, hasEffects: false, awaitsEffects: false };

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
  }

  /** The cause of the effects that React has yet to run. The next render runs them first, and takes in their updates. */
  get waitingCause(): Cause | undefined {
    return this.#commit.awaitsEffects ? this.#commit.cause : undefined;
  }

  /** Called at each commit, with its tree. */
  bind(tree: Fiber): void {
    this.#commit = { cause: this.#ledger.takeCommitted(), hasEffects: false, awaitsEffects: false };
    this.#visit(tree, "changed");
    if (!this.#commit.hasEffects) this.#commit.cause = undefined;
    else if (!this.#commit.awaitsEffects) releaseSoon(this.#commit);
  }

  #visit(fiber: Fiber, scope: Scope): void {
    const { flags, subtreeFlags } = fiber;
    if (scope != "changed" || flags & HAS_EFFECTS) this.#wrapEffects(fiber, scope);
    if (flags & CHILD_DELETION) fiber.deletions?.forEach((deleted) => this.#visit(deleted, "deleted"));
    const below = scopeBelow(fiber, scope);
    if (below == "changed" && !(subtreeFlags & CHANGES)) return;
    for (let child = fiber.child; child; child = child.sibling) {
      if (below != "changed" || (child.flags | child.subtreeFlags) & CHANGES) this.#visit(child, below);
    }
  }

  #wrapEffects(fiber: Fiber, scope: Scope): void {
    const last = fiber.updateQueue?.lastEffect;
    if (!last) return;
    this.#commit.hasEffects = true;
    let effect = last;
    do {
      effect = effect.next;
      if (effect.tag & PASSIVE_HOOK) {
        const holder = effect.inst ?? effect;
        effect.create = this.#wrap(effect.create, true);
        holder.destroy = this.#wrap(holder.destroy, true);
        const willRun = scope == "deleted" ? holder.destroy : scope == "activity" || fiber.flags & PASSIVE;
        if (willRun) this.#commit.awaitsEffects = true;
      } else if (effect.tag & LAYOUT_HOOK) {
        // Its clean-up function is left alone, because React calls that before a commit can be seen.
        effect.create = this.#wrap(effect.create, false);
      }
    } while (effect !== last);
  }

  /** A wrapper looks its cause up when it is called, because `<Activity>` calls an old effect again in a new commit. */
  #wrap(callback: unknown, isPassive: boolean): unknown {
    if (typeof callback != "function" || this.#wrappers.has(callback)) return callback;
    const wrapper = () => this.#run(callback as () => unknown, isPassive);
    this.#wrappers.add(wrapper);
    return wrapper;
  }

  #run(callback: () => unknown, isPassive: boolean): unknown {
    const commit = this.#commit;
    const { cause } = commit;
    if (!cause) return callback();
    if (isPassive && commit.awaitsEffects) {
      commit.awaitsEffects = false;
      releaseSoon(commit);
    }
    let hasThrown = true;
    try {
      const cleanUp = snapshotOf(cause).run(callback);
      hasThrown = false;
      // StrictMode calls a clean-up function before there is another commit to wrap it.
      return isPassive ? this.#wrap(cleanUp, true) : cleanUp;
    } finally {
      // React answers an error with an update of the nearest error boundary, which it makes outside the wrapper.
      if (hasThrown) this.#ledger.attributeNextUpdate(cause);
    }
  }
}
