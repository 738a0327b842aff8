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

export default defineConfig(
  globalIgnores(["dist", ".cache"]),
  js.configs.recommended,
  { files: ["**/*.{ts,mts,cts,tsx}"], extends: [ts.configs.recommended] },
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
