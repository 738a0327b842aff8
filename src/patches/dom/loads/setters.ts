/** Claims the load that a change of an element's source starts, through a property or through `setAttribute`. */
import { apply, bare } from "../../../base/intrinsics.js";
import {
  afterCall,
  eachMember,
  type Members,
  type Patch,
  patchAccessor,
  patchConstructor,
  patchMethods,
  type Trap,
} from "../../../base/patch.js";
import { capture } from "../../../base/realm.js";
import { tasks } from "../../common/tasks.js";
import { matches } from "../nodes.js";
import { claimLoad, LOADERS } from "./claims.js";
import { noteSource } from "./waiting.js";

const SOURCES: Members = {
  HTMLImageElement: ["src", "srcset", "crossOrigin"],
  HTMLInputElement: ["src"],
  HTMLScriptElement: ["src"],
  HTMLLinkElement: ["href", "rel"],
  HTMLIFrameElement: ["src", "srcdoc"],
  HTMLFrameElement: ["src"],
  HTMLObjectElement: ["data"],
  HTMLTrackElement: ["src"],
  HTMLMediaElement: ["src", "srcObject"],
};

/** The attributes that hold a source, each with the elements that heed it. */
const ATTRIBUTES: Record<string, string | undefined> = bare({
  src: ":not(link,object)",
  srcset: "img",
  srcdoc: "iframe",
  href: "link,image",
  rel: "link",
  data: "object",
});

const attributeOf = capture("Element", "getAttribute");
const { toLowerCase } = String.prototype;

/**
 * A trap for a call that changes the source that `read` gives. To assign what is there already starts no load, except for
 * `src`; and even then the engine may go on with the load that is pending.
 */
const changesSource =
  (key: string, read: (element: object, key: string) => unknown): Trap =>
  (native, element, args) => {
    const isFirst = !matches(element, LOADERS);
    const before = read(element, key);
    apply(native, element, args);
    if (read(element, key) !== before || (key == "src" && !tasks.get(element))) noteSource(element, isFirst);
  };

export const setsAttribute =
  (namePosition: number): Trap =>
  (native, element, args) => {
    const name = namePosition < args.length && args[namePosition];
    const selector = typeof name == "string" && ATTRIBUTES[apply(toLowerCase, name, [])];
    return (selector && matches(element, selector) ? changesSource(name, attributeOf) : apply)(native, element, args);
  };

export const patchSetters: Patch = (realm) => {
  patchMethods(realm, { Element: ["setAttribute"] }, setsAttribute(0));
  eachMember(realm, SOURCES, (prototype, key, name) =>
    patchAccessor(prototype, key, "set", changesSource(key as string, capture(name, key as string, realm))),
  );
  patchMethods(
    realm,
    { HTMLMediaElement: ["load"] },
    afterCall((_, media: object) => claimLoad(media, false)),
  );
  patchConstructor(realm, "Audio", (args) => (args.length ? (audio) => claimLoad(audio, true) : undefined));
};
