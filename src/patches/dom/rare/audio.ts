import { apply } from "../../../base/intrinsics.js";
import { afterCall, type Patch, patchMethods, type Trap } from "../../../base/patch.js";
import { capture } from "../../../base/realm.js";
import { startTask, taskKind } from "../../common/tasks.js";
import type { PatchDeclaration } from "../../declaration.js";
import { expectEvent, SOON } from "./expectations.js";

const SOURCE = taskKind(["ended"]);

const patchWebAudio: Patch = (realm) => {
  const stateOf = capture<AudioContextState>("BaseAudioContext", "state", realm);

  const leadsTo =
    (state: AudioContextState): Trap =>
    (native, context, args) => {
      const before = stateOf(context);
      if (before && before != state && before != "closed") {
        expectEvent(context, "statechange", { isOwn: () => stateOf(context) == state, lifetime: SOON });
      }
      return apply(native, context, args);
    };

  patchMethods(realm, { AudioContext: ["resume"] }, leadsTo("running"));
  patchMethods(realm, { AudioContext: ["suspend"] }, leadsTo("suspended"));
  patchMethods(realm, { AudioContext: ["close"] }, leadsTo("closed"));
  // A source can be started once, and a second call throws.
  patchMethods(
    realm,
    { AudioScheduledSourceNode: ["start"], AudioBufferSourceNode: ["start"] },
    afterCall((_, source: object) => startTask(source, SOURCE)),
  );
};

export const webAudio: PatchDeclaration = {
  name: "web-audio",
  /** @covers The `ended` event of an audio source, and the `statechange` of an `AudioContext`. */
  events: [SOURCE, taskKind(["statechange"])],
  owners: ["AudioScheduledSourceNode", "BaseAudioContext"],
  apply: patchWebAudio,
};
