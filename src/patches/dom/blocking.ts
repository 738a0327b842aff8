/**
 * While a dialog or a synchronous request blocks a script, Firefox runs other tasks on top of it. They would read the
 * blocked script's context, so there the blocking call itself runs in the empty one.
 */
import { AsyncContextSnapshot, EMPTY, runInMapping } from "../../base/mapping.js";
import { apply, SideTable } from "../../base/intrinsics.js";
import { afterCall, type Patch, patchFunction, patchMethods, type Trap } from "../../base/patch.js";
import { IN_SPIDERMONKEY } from "../../base/probes.js";
import { endTask, tasks } from "../common/tasks.js";
import type { PatchDeclaration } from "../declaration.js";

const blocks: Trap = (native, self, args) => runInMapping(EMPTY, native, self, args);

const isSynchronous = new SideTable<boolean>();

const opens = afterCall((_, request: object, args) => isSynchronous.set(request, args.length > 2 && !args[2]));

/** The request's own events still get the sender's context. */
const sends: Trap = (native, request, args) => {
  if (!isSynchronous.get(request)) return apply(native, request, args);
  const mapping = AsyncContextSnapshot();
  tasks.set(request, () => mapping);
  try {
    return blocks(native, request, args);
  } finally {
    endTask(request);
  }
};

const patchBlockingCalls: Patch = (realm) => {
  if (!(IN_SPIDERMONKEY && realm.document)) return;
  for (const name of ["alert", "confirm", "prompt", "print", "open"]) patchFunction(realm, name, blocks);
  patchMethods(realm, { XMLHttpRequest: ["open"] }, opens);
  patchMethods(realm, { XMLHttpRequest: ["send"] }, sends);
};

export const blockingCalls: PatchDeclaration = {
  name: "events",
  /** @covers The tasks that Firefox runs during a dialog or a synchronous request, which get the empty context. */
  apply: patchBlockingCalls,
};
