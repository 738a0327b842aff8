/** Browsers talk to loopback alone, can be asked to collect garbage, and show no prompt. */

export const VIEWPORT = { width: 1024, height: 768 };

/** A kiosk has no toolbar to draw again for each page. */
const KIOSK = "--kiosk";

/** These double the cost of a page: an address bar that is itself a web page, spare processes, and pages kept for later. */
const COSTLY_FEATURES = [
  "InitialWebUI",
  "WebUIOmniboxPopup",
  "WebUIOmniboxAimPopup",
  "SpareRendererForSitePerProcess",
  "BackForwardCache",
  "RenderDocument",
];

export const CHROMIUM_ARGS = [
  // Chromium refuses to start its sandbox as root.
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
  "--disable-gpu",
  KIOSK,
  `--disable-features=${COSTLY_FEATURES.join()}`,
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
  "--js-flags=--expose-gc",
  "--deny-permission-prompts",
  "--autoplay-policy=no-user-gesture-required",
];

export const FIREFOX_ARGS = [KIOSK];

const DENY = 2;

export const FIREFOX_PREFERENCES = {
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
  "dom.push.connection.enabled": false,
  "dom.testing.testutils.enabled": true,
  // A driver turns these on, which slows every promise.
  "javascript.options.asyncstack": false,
  // Work that no page can see: spare processes, bundled extensions, history and thumbnails.
  "dom.ipc.processPrelaunch.enabled": false,
  "browser.newtab.preload": false,
  "extensions.enabledScopes": 0,
  "places.history.enabled": false,
  "browser.pagethumbnails.capturing_disabled": true,
  "browser.translations.enable": false,
  "browser.chrome.site_icons": false,
  "media.autoplay.default": 0,
  "permissions.default.geo": DENY,
  "permissions.default.desktop-notification": DENY,
};
