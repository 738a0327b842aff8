/**
 * What this integration knows of Sentry's SDK, in versions 8 to 11. It imports no copy of the SDK, so the types are
 * written out here.
 *
 * https://github.com/getsentry/sentry-javascript/tree/develop/packages/core/src
 */

export interface Span {
  end(...args: unknown[]): void;
  /** Absent on a root span. */
  _sentryRootSpan?: Span;
}

/** Sentry calls this the propagation context. */
export interface Trace {
  traceId: string;
}

export interface Scope {
  clone(): Scope;
  getClient(): Client | undefined;
  _propagationContext: Trace;
  /** The active span, up to version 10. */
  _sentrySpan?: SpanSlot;
  /** The active span, from version 11. */
  refs?: { span?: SpanSlot };
}

export interface Hint {
  originalException?: unknown;
  mechanism?: { handled?: boolean };
}

export interface Frame {
  filename?: string;
  lineno?: number;
  colno?: number;
}

/** Gives the frames of a stack trace, the outermost first. */
export type StackParser = (stack: string, ...options: unknown[]) => Frame[];

export interface Client {
  getOptions(): {
    parentSpanIsAlwaysRootSpan?: boolean;
    maxBreadcrumbs?: number;
    stackParser?: StackParser;
    _metadata?: { optionsSetByUser?: string[] };
  };
  on(hook: "spanStart" | "spanEnd", listener: (span: Span) => void): unknown;
  emit(hook: string, ...args: unknown[]): void;
  captureEvent(event: unknown, hint?: Hint, scope?: Scope): string;
  captureException(error: unknown, hint?: Hint, scope?: Scope): string;
}

export type Callback = (scope: Scope) => unknown;

/** What the SDK asks for its scopes. */
export interface Strategy {
  getCurrentScope(): Scope;
  getIsolationScope(): Scope;
  withScope(callback: Callback): unknown;
  withSetScope(scope: Scope, callback: Callback): unknown;
  withIsolationScope(callback: Callback): unknown;
  withSetIsolationScope(scope: Scope, callback: Callback): unknown;
}

/** Where an SDK keeps its state. */
export interface Carrier {
  acs?: Strategy;
  defaultCurrentScope: Scope;
  defaultIsolationScope: Scope;
}

/**
 * The carrier of the SDK whose `init` made `client`. Each exact version of `@sentry/core` has a carrier of its own, so
 * if we imported `setAsyncContextStrategy`, it would have no effect on an SDK that depends on another version.
 */
export function carrierOf(client: Client): Carrier | undefined {
  const { __SENTRY__: versions = {} } = globalThis as { __SENTRY__?: object };
  // The first releases of version 8 have one carrier for all versions.
  const carriers = [versions, ...Object.values(versions)] as (Partial<Carrier> | undefined)[];
  return carriers.find((carrier): carrier is Carrier => carrier?.defaultCurrentScope?.getClient() === client);
}

/** A scope holds its active span directly up to version 9, and weakly from version 10. */
type SpanSlot = Span | WeakRef<Span>;

const slotOf = (scope: Scope): SpanSlot | undefined => scope.refs?.span ?? scope._sentrySpan;

export function activeSpanOf(scope: Scope): Span | undefined {
  const slot = slotOf(scope);
  return slot && "deref" in slot ? slot.deref() : slot;
}

/** Gives `scope` the active span that `source` has, or none. */
export function copyActiveSpan(scope: Scope, source: Scope | undefined): void {
  if (scope.refs) scope.refs.span = source?.refs?.span;
  Object.defineProperty(scope, "_sentrySpan", { value: source?._sentrySpan, writable: true, configurable: true });
}

export const rootOf = (span: Span): Span => span._sentryRootSpan ?? span;
