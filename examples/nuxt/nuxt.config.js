// The polyfill needs no setting.
export default { compatibilityDate: "2026-12-01", telemetry: false, devtools: { enabled: false } };
