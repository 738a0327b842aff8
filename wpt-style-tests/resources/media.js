// Media made on the spot, so that no test depends on a licensed codec.
(() => {
  "use strict";

  /** A WAV file with 0.25 seconds of silence: one channel, 16 bits, 8 kHz. */
  function silence() {
    const size = 4000;
    const header = [
      ["RIFF", Uint32Array.of(36 + size), "WAVE"],
      ["fmt ", Uint32Array.of(16), Uint16Array.of(1, 1), Uint32Array.of(8000, 16000), Uint16Array.of(2, 16)],
      ["data", Uint32Array.of(size)],
    ];
    return new Blob([...header.flat(), new Uint8Array(size)], { type: "audio/wav" });
  }

  function needsWav() {
    assert_implements_optional(document.createElement("audio").canPlayType("audio/wav"), "WAV cannot be played");
  }

  function silenceURL() {
    needsWav();
    return URL.createObjectURL(silence());
  }

  Object.assign(globalThis, { needsWav, silence, silenceURL });
})();
