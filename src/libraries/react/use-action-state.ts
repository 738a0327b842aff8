import React from "react";
import { AsyncContext } from "../../entries/index.js";

type Action = (state: unknown, payload: unknown) => unknown;

interface Dispatched {
  snapshot: AsyncContext.Snapshot;
  payload: unknown;
}

/**
 * React's `useActionState`, except that an action runs in the context of the code that dispatched it. React queues an
 * action while an earlier one is pending, and would start it in the context of that one.
 */
export function useActionState<State>(
  action: (state: Awaited<State>) => State | Promise<State>,
  initialState: Awaited<State>,
  permalink?: string,
): [state: Awaited<State>, dispatch: () => void, isPending: boolean];
export function useActionState<State, Payload>(
  action: (state: Awaited<State>, payload: Payload) => State | Promise<State>,
  initialState: Awaited<State>,
  permalink?: string,
): [state: Awaited<State>, dispatch: (payload: Payload) => void, isPending: boolean];
export function useActionState(action: Action, initialState: unknown, permalink?: string): unknown {
  if (!React.useActionState) throw new Error(`useActionState needs React 19, and this is React ${React.version}`);
  // On a server React needs a Server Function itself, to write a form that works before the page's scripts have loaded.
  const isServer = typeof document != "object";

  const inSnapshot = React.useCallback(
    (state: unknown, { snapshot, payload }: Dispatched) => snapshot.run(action, state, payload),
    [action],
  );
  const [state, dispatch, isPending] = React.useActionState(isServer ? action : inSnapshot, initialState, permalink);
  const withSnapshot = React.useCallback(
    (payload: unknown) => dispatch({ snapshot: new AsyncContext.Snapshot(), payload }),
    [dispatch],
  );
  return [state, isServer ? dispatch : withSnapshot, isPending];
}
