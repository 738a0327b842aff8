import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

const testharness = `
  test async_test promise_test promise_setup setup done step_timeout step_wait fetch_tests_from_worker GLOBAL
  promise_rejects_js promise_rejects_dom promise_rejects_exactly EventWatcher format_value test_driver gc garbageCollect
  add_start_callback add_test_state_callback add_result_callback add_completion_callback
  assert_true assert_false assert_equals assert_not_equals assert_in_array assert_array_equals assert_object_equals
  assert_less_than assert_greater_than assert_greater_than_equal assert_less_than_equal assert_class_string
  assert_own_property assert_not_own_property assert_throws_js assert_throws_dom assert_throws_exactly
  assert_unreached assert_implements assert_implements_optional`;

/** From the bottom up. A layer may import only those before it. */
const LAYERS = ["base", "proposal", "patches", "backings", "install", "entries"];
const ON_TOP = ["libraries", "plugin", "conformance"];

/** `banned` are patterns for the start of an import's path, after the steps that lead up and out of its own folder. */
const forbid = (folder, banned, message) => ({
  files: [`src/${folder}/**`],
  rules: {
    "no-restricted-imports": ["error", { patterns: [{ regex: `^(\\.\\./)+(${banned.join("|")})`, message }] }],
  },
});

const above = (layer) => [...LAYERS.slice(LAYERS.indexOf(layer) + 1), ...ON_TOP].map((name) => `${name}/`);
const ONE_WAY = "Imports point one way: see docs/architecture.md.";

const layers = [
  ...LAYERS.map((layer) => forbid(layer, above(layer), ONE_WAY)),
  forbid("patches/common", [...above("patches"), "dom/", "workerd/"], ONE_WAY),
  forbid("patches/dom", [...above("patches"), "workerd/"], ONE_WAY),
  forbid("patches/workerd", [...above("patches"), "dom/"], ONE_WAY),
  forbid(
    "libraries",
    ["base/(mapping|registry)", "(proposal|patches|backings|install|plugin|conformance)/", "entries/(?!index)"],
    "A library reaches the context through the proposal's public API alone, so that it runs on a native one.",
  ),
  // These two look into the polyfill's installation, which they find through the registry. On a native one they do less.
  forbid(
    "libraries/{errors,debug}",
    ["(proposal|patches|backings|install|plugin|conformance)/", "entries/(?!index)"],
    "The installation may be another copy's, so reach it through the registry.",
  ),
  forbid("plugin", above("base"), ONE_WAY),
  forbid("conformance", above("base"), ONE_WAY),
];

export default defineConfig(
  globalIgnores(["dist", ".cache"]),
  js.configs.recommended,
  { files: ["**/*.{ts,mts,cts,tsx}"], extends: [ts.configs.recommended] },
  layers,
  {
    files: ["**/*.{js,mjs,cjs,jsx}"],
    languageOptions: {
      parserOptions: { ecmaFeatures: { jsx: true } },
      globals: { ...globals.browser, ...globals.serviceworker, ...globals.node, AsyncContext: "readonly" },
    },
  },
  { files: ["test/**/*.browser.test.js"], languageOptions: { globals: globals.mocha } },
  {
    files: ["wpt-style-tests/**/*.js"],
    ignores: ["**/*.module.js"],
    languageOptions: { sourceType: "script" },
  },
  {
    files: ["wpt-style-tests/**"],
    languageOptions: {
      globals: Object.fromEntries(
        testharness
          .trim()
          .split(/\s+/)
          .map((name) => [name, "readonly"]),
      ),
    },
  },
);
