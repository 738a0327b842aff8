/** The events of WebRTC that a local call causes. Those that the other peer or the network causes come from outside. */
import { AsyncContextSnapshot, EMPTY, type Mapping } from "../../../base/mapping.js";
import { SideTable } from "../../../base/intrinsics.js";
import { afterCall, type Patch, patchMethods } from "../../../base/patch.js";
import { capture } from "../../../base/realm.js";
import { startTask, taskKind } from "../../common/tasks.js";
import type { PatchDeclaration } from "../../declaration.js";
import { answerEvents, expectEvent, expectsIf } from "./expectations.js";

const OPENING = taskKind(["open", "close"], ["error"]);

/** The mapping of a connection's first gathering of candidates. A description from another context may restart it. */
const gatherers = new SideTable<Mapping>();

const patchWebRtc: Patch = (realm) => {
  const signalingStateOf = capture<string>("RTCPeerConnection", "signalingState", realm);
  const gatheringStateOf = capture<string>("RTCPeerConnection", "iceGatheringState", realm);
  const stateOfChannel = capture<string>("RTCDataChannel", "readyState", realm);
  const candidateOf = capture<object>("RTCPeerConnectionIceEvent", "candidate", realm);

  function noteGathering(connection: object): void {
    const mapping = AsyncContextSnapshot();
    const earlier = gatherers.get(connection) ?? (gatheringStateOf(connection) == "new" && mapping);
    gatherers.set(connection, earlier === mapping ? mapping : EMPTY);
    answerEvents(connection, "icegatheringstatechange", () => gatherers.get(connection));
    answerEvents(connection, "icecandidate", (event) => {
      const gatherer = gatherers.get(connection);
      if (!candidateOf(event)) gatherers.set(connection, EMPTY);
      return gatherer;
    });
  }

  // A call with a wrong receiver gives a rejected promise, and does not throw.
  const describes = (isLocal: boolean) =>
    afterCall((_, connection: object) => {
      if (!signalingStateOf(connection)) return;
      expectEvent(connection, "signalingstatechange", { isOwn: () => signalingStateOf(connection) != "closed" });
      if (isLocal) noteGathering(connection);
    });

  patchMethods(realm, { RTCPeerConnection: ["setLocalDescription"] }, describes(true));
  patchMethods(realm, { RTCPeerConnection: ["setRemoteDescription"] }, describes(false));
  patchMethods(
    realm,
    { RTCPeerConnection: ["createDataChannel"] },
    afterCall((channel: object) => startTask(channel, OPENING)),
  );
  patchMethods(
    realm,
    { RTCDataChannel: ["close"] },
    expectsIf("close", (channel) => stateOfChannel(channel) == "open"),
  );
};

export const webRtc: PatchDeclaration = {
  name: "webrtc",
  /** @covers The signalling and the first gathering of an `RTCPeerConnection`, and a data channel's opening and closing. */
  events: [OPENING, taskKind(["signalingstatechange", "icegatheringstatechange", "icecandidate"])],
  owners: ["RTCPeerConnection", "RTCDataChannel"],
  apply: patchWebRtc,
};
