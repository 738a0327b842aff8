/** Turns options into an installation: the engine's own, an earlier copy's, or a new one. */
import { findAsyncLocalStorage } from "../backings/engine.js";
import { hasOwn } from "../base/intrinsics.js";
import { type Installation, type Registration, registrationOf } from "../base/registry.js";
import { joinAncestor } from "../patches/dom/frames.js";
import { type Build, DEFAULT_SETTINGS, DISABLED_BY_BUILD, existingNamespace, installPatches } from "./core.js";
import { checkOptions, type InstallOptions, refuse } from "./options.js";

function installFirst(build: Build, options: InstallOptions, disable: string[]): Installation {
  const {
    backing: name,
    awaitDepth = DEFAULT_SETTINGS.awaitDepth,
    listeners = DEFAULT_SETTINGS.listeners,
    loads = DEFAULT_SETTINGS.loads,
    preserve = DEFAULT_SETTINGS.preserve,
  } = options;
  const native = existingNamespace();
  if (native && (name ?? "native") == "native") return { AsyncContext: native, backing: "native", uninstall() {} };

  // Of what the polyfill needs, this came to each engine last. An engine that is older still cannot parse the code.
  if (!hasOwn) refuse("this engine is too old; it needs Chrome 93, Firefox 92, Safari 15.4 or later");

  const Storage = name == "patched" ? undefined : (options.AsyncLocalStorage ?? findAsyncLocalStorage());
  if (name == "native") refuse("this runtime has no native AsyncContext");
  if (name == "engine" && !Storage) refuse("no AsyncLocalStorage found; pass the class as an option");

  const settings = { awaitDepth, listeners, loads, preserve, disable };
  const hasLoads = build.some((patch) => patch.name == "loads" && patch.when?.(settings));
  if (!hasLoads && !Storage && !disable.includes("loads")) refuse("thorough loads need async-context.full.min.js");
  return installPatches(build, settings, Storage);
}

/** An option that an earlier copy's installation would override in silence is an error. */
function join(registration: Registration, wanted: Record<string, unknown>): Installation {
  // A copy from before the option `preserve` existed keeps the order.
  const inForce: Record<string, unknown> = {
    preserve: "order",
    ...registration.settings,
    backing: registration.backing,
  };
  for (const key in inForce) {
    if (wanted[key] !== undefined && `${wanted[key]}` != `${inForce[key]}`) {
      refuse(`already installed with ${key} "${inForce[key]}"; install with options first`);
    }
  }
  // Released versions took this call, so it is not refused. The oldest of them do not say which class they use.
  const { AsyncLocalStorage = registration.backing == "engine" && wanted.AsyncLocalStorage } = registration;
  if (wanted.AsyncLocalStorage && wanted.AsyncLocalStorage !== AsyncLocalStorage) {
    console.warn(
      "async-context-polyfill: already installed without that AsyncLocalStorage; install with options first",
    );
  }
  return registration;
}

export function installBuild(build: Build, options: InstallOptions): Installation {
  checkOptions(options, [...new Set(build.map(({ name }) => name))]);
  const disable = options.disable && [...new Set([...options.disable, ...DISABLED_BY_BUILD])].sort();
  joinAncestor();
  const earlier = registrationOf(globalThis);
  const { AsyncContext, backing, uninstall } = earlier
    ? join(earlier, { ...options, disable })
    : installFirst(build, options, disable ?? DISABLED_BY_BUILD);
  return { AsyncContext, backing, uninstall };
}
