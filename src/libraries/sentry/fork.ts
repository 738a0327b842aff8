/**
 * A fork is a scope that one task has to itself, as `withScope`, `withIsolationScope` and `startSpan` make.
 *
 * Sentry's own strategy drops a fork when its callback is done. Here the fork lives on in the timers and listeners that
 * the callback left behind, perhaps for as long as the page. That work keeps the fork's tags, but must follow the page
 * to its next route, and must not hang spans on a trace that has already been sent.
 */
import { Inheritance } from "./inheritance.js";
import { activeSpanOf, copyActiveSpan, rootOf, type Scope, type Span, type Trace } from "./sdk.js";

/** The spans that have started and not ended. A span that the SDK makes while tracing is off is never among them. */
export const openSpans = new WeakSet<Span>();
/** The spans of page loads and navigations. */
export const routeSpans = new WeakSet<Span>();

/**
 * A loop that starts each round inside the last would make a chain of forks that grows for ever. Beyond this depth, a
 * new fork is put beside its parent instead of under it. It starts with the same data, but misses that parent's later
 * changes.
 */
const MAX_DEPTH = 16;

/** The span that the SDK made active in a fork. `span` is absent after `withActiveSpan(null)`. */
interface OwnSpan {
  span: Span | undefined;
  /** Whether the span is part of a page load or a navigation that was still open. */
  endsWithRoute?: boolean;
}

/** What all the forks of one SDK share. */
export interface Family {
  /** The prototype of their scopes, whose setters decide where a write goes. */
  prototype: object;
  maxBreadcrumbs(): number;
}

const forks = new WeakMap<Scope, Fork>();

export const forkOf = (scope: Scope): Fork | undefined => forks.get(scope);

export class Fork {
  scope: Scope;
  /** Absent on the page's own scope. */
  readonly parent: Fork | undefined;
  /** Absent on the page's own scope, and on a scope of the user's that must not be changed. */
  inheritance: Inheritance | undefined;
  /** Whether the callback has yet to return, or its promise to settle. */
  isRunning = true;
  /** Whether this task has started a navigation. The route that it sets from then on is the page's. */
  hasNavigated = false;

  readonly #depth: number;
  readonly #family: Family;
  #parentTrace: Trace | undefined;
  /** The scope's active span at the last `update`. If it differs at the next, the SDK has set one. */
  #activeSpan: Span | undefined;
  #ownSpan: OwnSpan | undefined;
  #hadSpan = false;

  /** `origin` is the parent. One of the page's own two scopes has none, and founds a family. */
  constructor(scope: Scope, origin: Fork | Family, inheritance?: Inheritance) {
    const parent = origin instanceof Fork ? origin : undefined;
    this.scope = scope;
    this.parent = parent;
    this.inheritance = inheritance;
    this.#depth = parent ? parent.#depth + 1 : 0;
    this.#family = origin instanceof Fork ? origin.#family : origin;
    this.#parentTrace = parent?.scope._propagationContext;
    this.#activeSpan = parent && activeSpanOf(parent.scope);
    if (inheritance) this.#take(scope);
    else if (!parent) forks.set(scope, this);
  }

  /** A new fork that starts with this one's data. */
  branch(): Fork {
    const scope = this.update().clone();
    if (this.#depth < MAX_DEPTH || !this.inheritance) return new Fork(scope, this, Inheritance.after(this.scope));
    const sibling = new Fork(scope, this.parent!, this.inheritance.clone());
    sibling.#parentTrace = this.#parentTrace;
    sibling.#activeSpan = this.#activeSpan;
    sibling.#ownSpan = this.#ownSpan;
    return sibling;
  }

  /** A fork that runs in the user's `scope`, and leaves that as it is. */
  borrow(scope: Scope): Fork {
    return new Fork(
      scope,
      this.chain.find((fork) => fork.#depth < MAX_DEPTH)!,
    );
  }

  finish(): void {
    // What a borrowed scope leaves behind follows the page in a copy, unless the scope reports to another client.
    if (!this.inheritance && this.scope.getClient() === this.parent!.update().getClient()) {
      this.inheritance = Inheritance.after(this.parent!.scope);
      this.#switchToCopy();
    }
    this.isRunning = false;
  }

  /** This fork and its ancestors. The page's is the last. */
  get chain(): Fork[] {
    return [this, ...(this.parent?.chain ?? [])];
  }

  /** Whether this fork was made for a span, and both its callback and the span have ended. */
  get outlivesSpan(): boolean {
    const span = this.#ownSpan?.span;
    return this.#hadSpan && !this.isRunning && !(span && openSpans.has(span));
  }

  get hasOwnTrace(): boolean {
    return this.scope._propagationContext.traceId != this.#parentTrace?.traceId;
  }

  /** Brings the scope up to date with its ancestors, and returns it. */
  update(): Scope {
    if (!this.inheritance) return this.scope;
    const parent = this.parent!.update();
    this.#reviewOwnSpan();
    // The SDK keeps the route's URL under this key, and a span is sent with the URL at which it started.
    this.inheritance.catchUp(this.scope, parent, this.#family.maxBreadcrumbs(), this.#ownSpan && "normalizedRequest");
    if (!this.#ownSpan) this.#followTrace(parent);
    return this.scope;
  }

  /** Notices a span that the SDK has made active, and lets go of one under which no more spans would be sent. */
  #reviewOwnSpan(): void {
    const active = activeSpanOf(this.scope);
    if (active !== this.#activeSpan) {
      this.#ownSpan = { span: (this.#activeSpan = active) };
      this.#hadSpan ||= !!active;
    }
    const own = this.#ownSpan;
    if (!own) return;
    const root = own.span && rootOf(own.span);
    if (root && openSpans.has(root)) {
      own.endsWithRoute = routeSpans.has(root);
    } else if (!this.isRunning || own.endsWithRoute) {
      this.#ownSpan = undefined;
      // The span holds the scope, and may have yet to be sent with it.
      if (root) this.#switchToCopy();
    }
  }

  /** Takes the parent's trace and span. A trace from `startNewTrace` or `continueTrace` lasts until a later navigation. */
  #followTrace(parent: Scope): void {
    const trace = parent._propagationContext;
    if (trace !== this.#parentTrace) {
      const isNew = trace.traceId != this.#parentTrace?.traceId;
      if (!this.hasOwnTrace || (isNew && !this.isRunning)) this.scope._propagationContext = { ...trace };
      this.#parentTrace = trace;
    }
    const source = this.hasOwnTrace ? undefined : parent;
    const span = source && activeSpanOf(source);
    if (span === this.#activeSpan) return;
    copyActiveSpan(this.scope, source);
    this.#activeSpan = span;
  }

  #switchToCopy(): void {
    if (forks.get(this.scope) === this) forks.delete(this.scope);
    this.#take(this.scope.clone());
  }

  #take(scope: Scope): void {
    this.scope = scope;
    forks.set(scope, this);
    // A scope of the user's own subclass keeps its methods.
    if (Object.getPrototypeOf(scope) === Object.getPrototypeOf(this.#family.prototype)) {
      Reflect.setPrototypeOf(scope, this.#family.prototype);
    }
  }
}
