/**
 * Hermes's shell has no phone around it, so this script stands in for React Native's native side: a clock, a network
 * that answers `{}`, and the log. All of React Native's JavaScript is the real one. The test defines `setUp` first.
 * Hermes runs this file as it is, so it keeps to the syntax of Hermes 0.12.
 */
/* global setUp, HermesInternal, __fbBatchedBridge */
(function (global) {
  const nextTurn = global.setTimeout;
  const timers = new Map();
  let now = 0;

  /** The shell's own `setTimeout` ignores its delay, so each turn runs whichever timer is due first. */
  function startTimer(id, delay, callback) {
    timers.set(id, { id, callback, due: now + (delay || 0) });
    nextTurn(() => {
      const first = Array.from(timers.values()).sort((a, b) => a.due - b.due)[0];
      if (!first) return;
      timers.delete(first.id);
      now = first.due;
      first.callback();
    });
    return id;
  }
  const stopTimer = (id) => void timers.delete(id);

  const callableModules = {};
  function callJavaScript(name, method, ...args) {
    if (setUp.bridgeless) callableModules[name]()[method](...args);
    else __fbBatchedBridge.callFunctionReturnFlushedQueue(name, method, args);
  }
  const emit = (event, ...data) => callJavaScript("RCTDeviceEventEmitter", "emit", event, data);

  global.nativeLoggingHook = (message) => print(message);
  global.nativeModuleProxy = {
    ExceptionsManager: { reportException: (error) => print(error.message) },
    NativePerformanceCxx: { now: () => now, timeOrigin: () => 0, getSupportedPerformanceEntryTypes: () => [] },
    PlatformConstants: { getConstants: () => ({}) },
    NativeReactNativeFeatureFlagsCxx: new Proxy({}, { get: () => () => false }),
    // These are loaded with the globals that the polyfill patches, and are never called.
    FileReaderModule: {},
    WebSocketModule: {},
    NativeIdleCallbacksCxx: {},
    NativeMicrotasksCxx: { queueMicrotask: (callback) => HermesInternal.enqueueJob(callback) },
    Timing: {
      createTimer: (id, delay) => startTimer(id, delay, () => callJavaScript("JSTimers", "callTimers", [id])),
      deleteTimer: stopTimer,
    },
    Networking: {
      sendRequest(method, url, id, headers, body, responseType) {
        startTimer("request " + id, 5, () => {
          emit("didReceiveNetworkResponse", id, 200, {}, url);
          emit("didReceiveNetworkData", id, responseType == "base64" ? "e30=" : "{}");
          emit("didCompleteNetworkResponse", id, null);
        });
      },
    },
  };

  // React Native refers to `Promise` once before it puts its own there.
  if (!HermesInternal.hasPromise()) global.Promise = function () {};

  if (setUp.bridgeless) {
    // Without the bridge, the native side defines the timers itself.
    let lastId = 0;
    global.RN$Bridgeless = true;
    global.RN$registerCallableModule = (name, load) => (callableModules[name] = load);
    global.setTimeout = (callback, delay) => startTimer(++lastId, delay, callback);
    global.requestAnimationFrame = (callback) => startTimer(++lastId, 16, callback);
    global.clearTimeout = global.cancelAnimationFrame = stopTimer;
  } else {
    // The bridge runs React Native's own microtasks when it asks for the calls that the bundle has queued.
    nextTurn(() => __fbBatchedBridge.flushedQueue());
  }
})(globalThis);
