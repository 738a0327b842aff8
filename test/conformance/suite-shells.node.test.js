import { join } from "node:path";
import { it } from "node:test";
import { ROOT } from "../support/bundle.js";
import { CURRENT_DATE } from "../support/workerd.js";
import { SHELLS } from "./bin.js";
import { assertConforms, reportPath } from "./suite.js";

for (const runtime of [...SHELLS, "workerd+nodejs_als", "workerd+nodejs_compat", `workerd+${CURRENT_DATE}`])
  it(`the classic script conforms in ${runtime}`, (t) => assertConforms(t, runtime));

it("the edge build conforms in workerd", (t) =>
  assertConforms(t, "workerd", { script: join(ROOT, "dist/edge/index.js"), json: reportPath("edge-build") }));
