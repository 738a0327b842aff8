import { TRACKER_PATCHES } from "../../backings/tracker/index.js";
import { COMMON_PATCHES } from "../../patches/common/index.js";
import type { PatchDeclaration } from "../../patches/declaration.js";
import { htmlRewriter } from "../../patches/workerd/html-rewriter.js";

/**
 * What every build starts with. A build is a list of patches, in the order of installation. Each has a file of its
 * own, so that its bundle imports no patch that it lacks.
 */
export const SHARED_PATCHES: PatchDeclaration[] = [
  {
    name: "promise",
    /** @covers `then`, and the methods that call it. The `await` patch needs this one. */
    apply: TRACKER_PATCHES.promise,
  },
  {
    name: "await",
    /** @covers Native `await` and `for await`. */
    apply: TRACKER_PATCHES.await,
  },
  ...COMMON_PATCHES,
  htmlRewriter,
];
