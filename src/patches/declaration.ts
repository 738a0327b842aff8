/**
 * Each patch is declared once, and listed in the `index.ts` of its folder. The list decides which builds have it: see
 * src/install/builds. `node scripts/patch-table.mjs` derives the type `PatchName` and the table in docs/install.md from
 * the declarations, and takes the table's text from a `@covers` comment inside each one.
 */
import type { Realm } from "../base/realm.js";
import type { Registration } from "../base/registry.js";
import type { WrapsLate } from "./common/handlers.js";
import type { TaskKind } from "./common/tasks.js";

/** The options in force, with their defaults filled in. */
export interface Settings {
  awaitDepth: number;
  listeners: string;
  loads: string;
  preserve: "order" | "stacks";
  disable: readonly string[];
}

/** What one installation applies to each of its realms. */
export interface Plan {
  patches: PatchDeclaration[];
  registration: Registration;
}

export interface PatchDeclaration {
  /** The name that the option `disable` takes. Several declarations may share one. */
  name: string;
  /** Set where the engine's `AsyncLocalStorage` does not follow the proposal's rule, so that its backing needs the patch too. */
  onEngineToo?: boolean;
  /** For a patch that only some value of an option selects. */
  when?(settings: Settings): boolean;
  /** The events that the patch gives a context. Their listeners are wrapped only while it is applied. */
  events?: TaskKind[];
  /** The interfaces, besides the global object, that have `on…` handlers for those events. */
  owners?: string[];
  /** For the `events` patch: says whether the host may call the page's own listeners in a realm, until one needs a wrapper. */
  wrapsLate?(realm: Realm): WrapsLate | undefined;
  /** Patches one realm. */
  apply?(realm: Realm, plan: Plan): void;
}
