import { patchAwait, patchPromise } from "../../backings/tracker/index.js";
import { COMMON_PATCHES } from "../../patches/common/index.js";
import { libraryPromise } from "../../patches/common/library-promise.js";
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
    apply: patchPromise,
  },
  {
    name: "await",
    /** @covers Native `await` and `for await`. */
    apply: patchAwait,
  },
  libraryPromise,
  ...COMMON_PATCHES,
  htmlRewriter,
];
