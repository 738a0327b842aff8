// META: title=WebRTC
// META: timeout=long
// META: script=../resources/helpers.js

// https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#objects-responsible-for-one-task
/* global elsewhere, needs, propagation_test, readOn, readOnHandler */
"use strict";

/** It has no ICE server and no peer, so it contacts nobody. */
function connection(t) {
  needs("RTCPeerConnection");
  const peer = elsewhere(() => new RTCPeerConnection({ iceTransportPolicy: "relay" }));
  t.add_cleanup(() => peer.close());
  return peer;
}

async function offering(t) {
  const peer = connection(t);
  elsewhere(() => peer.createDataChannel("channel"));
  return { peer, offer: await elsewhere(() => peer.createOffer()) };
}

propagation_test(async (t) => {
  const { peer, offer } = await offering(t);
  peer.setLocalDescription(offer);
  return readOn(peer, "signalingstatechange", "icegatheringstatechange");
}, "Signalling and gathering run in the context of setLocalDescription()");

propagation_test(async (t) => {
  const { offer } = await offering(t);
  const peer = connection(t);
  peer.setRemoteDescription(offer);
  return Promise.all([readOn(peer, "signalingstatechange"), readOnHandler(peer, "signalingstatechange")]);
}, "signalingstatechange runs in the context of setRemoteDescription()");

propagation_test(async (t) => {
  const sender = connection(t);
  sender.addTransceiver("audio");
  const offer = await sender.createOffer();
  const peer = connection(t);
  peer.setRemoteDescription(offer);
  return readOn(peer, "track");
}, "track runs in the context of setRemoteDescription()");

propagation_test((t) => {
  const peer = connection(t);
  peer.createDataChannel("channel");
  return readOn(peer, "negotiationneeded");
}, "negotiationneeded runs in the context of createDataChannel()");

propagation_test((t) => {
  const channel = connection(t).createDataChannel("channel");
  channel.close();
  return readOn(channel, "close");
}, "close of a data channel runs in the context that made and closed it");
